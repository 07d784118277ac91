namespace Radio.Experiments;

/// <summary>What a receiver saw over a while. Levels are in dBFS and without DC.</summary>
internal sealed record LinkReading
{
    /// <summary>Stands for no power at all, which JSON cannot write.</summary>
    public const double SilenceDb = -150;

    public long Samples { get; init; }

    /// <summary>The level of the quiet stretches.</summary>
    public double NoiseDb { get; init; } = SilenceDb;

    public double StrongestDb { get; init; } = SilenceDb;

    public double DcDb { get; init; } = SilenceDb;

    /// <summary>The share of the strong stretches in which a radio's converter reached full scale.</summary>
    public double ClippedShare { get; init; }

    /// <summary>Where the strong stretches' spectrum is centred, above the channel; null if it has no shape.</summary>
    public double? SignalOffsetHz { get; init; }

    public double? SignalWidthHz { get; init; }

    public long Preambles { get; init; }

    public long Headers { get; init; }

    /// <summary>Frames with a good FCS, ours or not.</summary>
    public long Frames { get; init; }

    /// <summary>The level of our last marker; null if none was heard.</summary>
    public double? MarkerLevelDb { get; init; }

    public double? SnrDb { get; init; }

    public double? CarrierOffsetHz { get; init; }

    public double WithDc(double levelDb) => Decibels.FromPower(Decibels.ToPower(levelDb) + Decibels.ToPower(DcDb));
}
