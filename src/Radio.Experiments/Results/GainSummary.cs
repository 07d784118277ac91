namespace Radio.Experiments;

/// <summary>An arm's gain over the baseline; null where the points do not bracket the target.</summary>
internal sealed record GainSummary(
    string Mode,
    double TargetFer,
    double? GainDb,
    double? LowDb,
    double? HighDb,
    double? IdealGainDb,
    double? IdealLowDb,
    double? IdealHighDb
)
{
    /// <summary>The gain less the ideal receiver's: what the channel does not explain.</summary>
    public double? DistortionGainDb { get; init; }

    public double? DistortionLowDb { get; init; }

    public double? DistortionHighDb { get; init; }

    /// <summary>The ideal receiver's gain without fading; null if the channel has none.</summary>
    public double? WhiteNoiseGainDb { get; init; }

    /// <summary>The gain less the difference in the amplifier's back-off.</summary>
    public double? NetGainDb { get; init; }

    public double? NetLowDb { get; init; }

    public double? NetHighDb { get; init; }

    public double? IdealNetGainDb { get; init; }

    /// <summary>Where the gain comes from, in words.</summary>
    public string? Explanation { get; init; }

    /// <summary>The sentences that go under the gain.</summary>
    public IEnumerable<string> Notes() => new[] { Explanation, NetGain.Text(this) }.OfType<string>();

    public string Text() =>
        GainDb is null ? "not reached" : $"{GainDb:0.00} dB (95 % interval {LowDb:0.00} to {HighDb:0.00})";

    public string IdealText() =>
        IdealGainDb is null ? "not reached" : $"{IdealGainDb:0.00} dB ({IdealLowDb:0.00} to {IdealHighDb:0.00})";
}
