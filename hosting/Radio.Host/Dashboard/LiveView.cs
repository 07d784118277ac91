namespace Radio.Host.Dashboard;

/// <summary>What the dashboard draws. Unlike the rest of the API, this follows the page and may change with it.</summary>
internal sealed record LiveView(
    SpectrumView Spectrum,
    ConstellationView? Uniform,
    ConstellationView? Shaped,
    IReadOnlyList<SubcarrierGain> ChannelDb,
    double? SnrDb,
    double? EvmDb,
    long FrameCount,
    IReadOnlyList<FrameRow> Frames
);

/// <summary>Power in dBFS in each bin, from the lowest frequency to the highest.</summary>
internal sealed record SpectrumView(double SampleRate, double[] AverageDb, double[] PeakDb);

/// <param name="Mode">The mode shown.</param>
/// <param name="Reach">The square spans this far each way, where the points are odd integers.</param>
/// <param name="Density">Brightness of the square's cells, row by row from the top.</param>
/// <param name="Histogram">The share of I and Q values nearest to each of the amplitudes 1, 3, 5...</param>
/// <param name="Pmf">The shares that the shaper sends; empty for a uniform mode.</param>
internal sealed record ConstellationView(
    string Mode,
    int Reach,
    byte[] Density,
    double[] Histogram,
    IReadOnlyList<double> Pmf
);

internal sealed record SubcarrierGain(int Subcarrier, double GainDb);

internal sealed record FrameRow(
    string Mode,
    long Sample,
    int Bytes,
    bool FcsOk,
    double? SnrDb,
    double? EvmDb,
    double? CfoHz,
    double? LevelDb
);
