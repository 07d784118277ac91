using Radio.Phy;

namespace Radio.Simulation;

/// <summary>One error-rate curve over a channel that the receiver knows. The counts do not depend on <see cref="Threads"/>.</summary>
internal sealed record SimulationSettings
{
    public const long MostFrames = 1_000_000_000_000;
    public const int MostThreads = 1024;
    public const double LowestSnrDb = -30;
    public const double HighestSnrDb = 100;

    public required Mode Mode { get; init; }

    /// <summary>E[X^2] / sigma^2 for each real dimension, before fading.</summary>
    public IReadOnlyList<double> SnrsDb { get; init; } = [];

    public string Channel { get; init; } = "awgn";

    /// <summary>A point ends with the frame that brings this many errors; 0 for no such end. Shards divide it.</summary>
    public long Errors { get; init; } = 100;

    /// <summary>The most frames of a point, over all shards.</summary>
    public long MaxFrames { get; init; } = 1_000_000;

    public long Seed { get; init; } = 1;

    /// <summary>The radio's faster demapper and layered decoder, in place of exact LLRs and sum-product.</summary>
    public bool Fast { get; init; }

    /// <summary>Bytes with the FCS of the radio's own frames; null for the paper's frames.</summary>
    public int? Payload { get; init; }

    public Shard Shard { get; init; } = Shard.Whole;

    public int Threads { get; init; } = Environment.ProcessorCount;

    public long FramesOfShard => Shard.FramesAmong(MaxFrames);

    public long ErrorsOfShard => Errors == 0 ? long.MaxValue : (Errors + Shard.Count - 1) / Shard.Count;

    public bool IsFinished(in SimulationPoint point) => point.Frames >= FramesOfShard || point.Errors >= ErrorsOfShard;
}
