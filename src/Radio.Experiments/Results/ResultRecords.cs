using System.Text.Json;
using System.Text.Json.Serialization;
using Radio.Input;
using Radio.Results;
using Radio.Simulation;
using Radio.Soapy;

namespace Radio.Experiments;

// The lines of results.jsonl. Fields may be added; none may change its meaning.

/// <summary>The first line: the plan as given, and what was measured on each arm before sending.</summary>
internal sealed record ExperimentHeader(ExperimentRole Role, JsonElement Plan, IReadOnlyList<ArmRecord> Arms);

/// <summary><paramref name="ScaleDb"/> is the gain that brings the arm's frames to unit mean power.</summary>
internal sealed record ArmRecord(string Mode, double AirtimeUs, double ScaleDb)
{
    /// <summary>How hard it drives the amplifier, in a run for the net gain.</summary>
    public DriveLimit? Drive { get; init; }
}

/// <summary>Each later line holds one of these.</summary>
internal sealed record ResultLine
{
    public SessionRecord? Session { get; init; }

    public SweepRecord? Sweep { get; init; }

    /// <summary>A later point at the same level takes the place of an earlier one.</summary>
    public PointRecord? Point { get; init; }

    /// <summary>Goes with <see cref="Point"/>.</summary>
    public Observation? Seen { get; init; }

    /// <summary>A short block at the highest level, before the sweep. It is never scored.</summary>
    public ObservedPoint? Survey { get; init; }

    public IReadOnlyList<PointRecord>? Ideal { get; init; }

    /// <summary>Goes with <see cref="Ideal"/>.</summary>
    public IdealBasis? IdealBasis { get; init; }

    public static ResultLine Of(ExperimentPlan settled) =>
        new() { Sweep = new(settled.SweepLevels!, settled.FramesPerPoint) };
}

internal sealed record ObservedPoint(PointRecord Counts, Observation Seen)
{
    [JsonIgnore]
    public double HeardShare => Math.Min(1, (double)Seen.Heard / (Counts.Sent * Counts.Arms.Count));
}

/// <summary>What the ideal receiver ran on.</summary>
internal sealed record IdealBasis
{
    /// <summary>SNR minus level, if the channel and the noise were measured.</summary>
    public double? SnrOffsetDb { get; init; }

    /// <summary>How many measured responses it ran on.</summary>
    public int? Responses { get; init; }

    /// <summary>Its points in white noise, unless the channel is just that.</summary>
    public IReadOnlyList<PointRecord>? White { get; init; }
}

/// <summary>A start or a resumption.</summary>
internal sealed record SessionRecord(DateTimeOffset Started, string RadioVersion)
{
    public string? IqIn { get; init; }

    public string? IqOut { get; init; }

    /// <summary>The recording's path, as given.</summary>
    public string? Record { get; init; }

    public RadioSettings? Device { get; init; }

    /// <summary>The ends of the link that this run knows, if any has a radio or is a peer.</summary>
    public IReadOnlyList<StationRecord>? Stations { get; init; }
}

internal sealed record SweepRecord(IReadOnlyList<double> LevelsDb, int Frames)
{
    public static bool IsLevel(double levelDb) => Math.Abs(levelDb) <= -ExperimentPlan.LowestLevelDb;

    public bool IsSound() =>
        Frames is > 0 and <= ExperimentPlan.MaxFrames
        && LevelsDb.Count is > 0 and <= Quantity.MaxListLength
        && LevelsDb.All(IsLevel);
}

/// <summary>One level, at which each arm sent <paramref name="Sent"/> frames.</summary>
internal sealed record PointRecord(double LevelDb, long Sent, IReadOnlyList<ArmCounts> Arms)
{
    public long DroppedSamples { get; init; }

    public long Gaps { get; init; }

    /// <summary>Times that the transmitting radio ran out of samples; known only on its side.</summary>
    public long Underflows { get; init; }

    /// <summary>The link was down for some of it. Its frames count as lost, but it says nothing about the waterfall.</summary>
    public bool Cut { get; init; }

    public bool IsSound(int arms) =>
        Sent is >= 0 and <= ExperimentPlan.MaxFrames
        && new[] { DroppedSamples, Gaps, Underflows }.All(count => count is >= 0 and < 1L << 50)
        && SweepRecord.IsLevel(LevelDb)
        && Arms.Count == arms
        && Arms.All(arm => arm?.IsSound(Sent) == true);

    /// <summary>An arm's errors, against the level plus <paramref name="offsetDb"/>.</summary>
    public ErrorCount Count(int arm, double offsetDb = 0) =>
        new(LevelDb + offsetDb, Sent - (Arms[arm].Delivered ?? 0), Sent);
}

internal sealed record ArmCounts
{
    /// <summary>Null on the transmitting side.</summary>
    public long? Delivered { get; init; }

    /// <summary>Turns in which this arm and the baseline both lost their frame.</summary>
    public long? LostWithBaseline { get; init; }

    /// <summary>The mean, in power, of the receiver's estimates for the delivered frames.</summary>
    public double? EstimatedSnrDb { get; init; }

    public SentPower? Power { get; init; }

    public bool IsSound(long sent) =>
        (ulong)(Delivered ?? 0) <= (ulong)sent
        && (ulong)(LostWithBaseline ?? 0) <= (ulong)sent
        && Math.Abs(EstimatedSnrDb ?? 0) < 1000
        && Power?.IsSound() != false;
}

/// <summary>What the transmitter measured on an arm's samples.</summary>
/// <param name="MeanDb">Mean power over the level.</param>
/// <param name="PaprDb">A frame's peak power over the mean power, averaged over the frames in dB.</param>
/// <param name="PeakDb">The highest peak of any frame over the mean power.</param>
/// <param name="ClippedSamples">Samples that were limited to full scale.</param>
internal sealed record SentPower(float MeanDb, float PaprDb, float PeakDb, long ClippedSamples)
{
    public bool IsSound() =>
        Math.Abs(MeanDb) + Math.Abs(PaprDb) + Math.Abs(PeakDb) < 300 && ClippedSamples is >= 0 and < 1L << 48;
}
