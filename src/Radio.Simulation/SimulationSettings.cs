using System.Globalization;
using Radio.Channels;
using Radio.Phy;

namespace Radio.Simulation;

/// <summary>One error-rate curve over a channel that the receiver knows. The defaults are those of <c>radio simulate</c>.</summary>
public sealed record SimulationSettings
{
    internal const long MostFrames = 1_000_000_000_000;
    internal const int MostThreads = 1024;
    internal const double LowestSnrDb = -30;
    internal const double HighestSnrDb = 100;

    /// <summary>The mode to send.</summary>
    public required Mode Mode { get; init; }

    /// <summary>The points of the curve, from -30 to 100 dB: E[X²] / σ² for each real dimension, before fading.</summary>
    public IReadOnlyList<double> SnrsDb { get; init; } = [];

    /// <summary>awgn, or a fading model such as rayleigh or hiperlan2-a. Each frame fades anew.</summary>
    public string Channel { get; init; } = "awgn";

    /// <summary>A point ends with the frame that brings this many errors; 0 for no such end.</summary>
    public long Errors { get; init; } = 100;

    /// <summary>The most frames of a point.</summary>
    public long MaxFrames { get; init; } = 1_000_000;

    /// <summary>Decides every random draw.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The radio's faster demapper and layered decoder, in place of exact LLRs and sum-product.</summary>
    public bool Fast { get; init; }

    /// <summary>Bytes in each frame, FCS included; null for the paper's frames of one codeword, or about 2304 coded bits.</summary>
    public int? Payload { get; init; }

    /// <summary>The threads to use, by default one for each core. The counts do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Shards divide <see cref="Errors"/> and <see cref="MaxFrames"/> among them.</summary>
    internal Shard Shard { get; init; } = Shard.Whole;

    /// <summary>The user's own channel, whose name <see cref="Channel"/> then is.</summary>
    internal FadingModel? ChannelOfFile { get; init; }

    internal long FramesOfShard => Shard.FramesAmong(MaxFrames);

    internal long ErrorsOfShard => Errors == 0 ? long.MaxValue : (Errors + Shard.Count - 1) / Shard.Count;

    internal bool IsFinished(in SimulationPoint point) =>
        point.Frames >= FramesOfShard || point.Errors >= ErrorsOfShard;

    internal SimulationSettings Validate()
    {
        if (SnrsDb.Count == 0)
        {
            throw new BadInputException($"{nameof(SnrsDb)} is empty. Give at least one SNR.");
        }

        foreach (double snrDb in SnrsDb)
        {
            Require(nameof(SnrsDb), snrDb, LowestSnrDb, HighestSnrDb);
        }

        Require(nameof(Errors), Errors, 0, MostFrames);
        Require(nameof(MaxFrames), MaxFrames, 1, MostFrames);
        Require(nameof(Threads), Threads, 1, MostThreads);
        Require(nameof(Payload), Payload ?? Fcs.Length, Fcs.Length, Mode.MaxPsduLength);
        return this;
    }

    private static void Require(string name, double value, double lowest, double highest)
    {
        if (!(value >= lowest && value <= highest))
        {
            throw new BadInputException(
                string.Create(CultureInfo.InvariantCulture, $"{name} must be from {lowest} to {highest}, not {value}.")
            );
        }
    }
}
