namespace Radio.Pas;

/// <summary>The data subcarriers of whole OFDM symbols, after equalisation.</summary>
internal readonly ref struct ReceivedSymbols(ReadOnlySpan<Iq> points, ReadOnlySpan<float> snr, float scale)
{
    public ReadOnlySpan<Iq> Points { get; } = points;

    /// <summary>For each data subcarrier, 1 over the complex noise variance of its points.</summary>
    public ReadOnlySpan<float> Snr { get; } = snr;

    /// <summary>Points were sent as odd integers times this.</summary>
    public float Scale { get; } = scale;
}
