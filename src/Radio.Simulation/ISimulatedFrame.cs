namespace Radio.Simulation;

/// <summary>The two ends of a simulated link, with a frame of fixed size between them.</summary>
internal interface ISimulatedFrame
{
    /// <summary>Points in a frame: whole OFDM symbols.</summary>
    int Points { get; }

    int DataBits { get; }

    /// <summary>The data bits that the last <see cref="Receive"/> got wrong.</summary>
    int BitErrors { get; }

    /// <summary>The mean power of a point. It may send frames of its own to find out.</summary>
    double MeasurePower();

    void Send(ref SeededRandom random, Span<Iq> points);

    /// <summary>Whether the data of the last <see cref="Send"/> comes back, every bit of it.</summary>
    bool Receive(ReadOnlySpan<Iq> equalised, ReadOnlySpan<float> snr);
}
