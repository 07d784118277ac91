using Radio.Phy;

namespace Radio.Experiments;

/// <summary>One turn of adaptive arms, between two boundaries: a frame of each, in a mode that it has just chosen.</summary>
/// <param name="Block">From <see cref="BlockOf"/>. The boundary after the frames has the next number.</param>
/// <param name="LevelDb">The frames' mean power, in dBFS.</param>
/// <param name="Length">Of each frame, in bytes.</param>
/// <param name="Modes">By arm.</param>
internal sealed record BurstOrder(long Block, double LevelDb, int Length, IReadOnlyList<string> Modes)
{
    /// <summary>Above every other probe's, so a recording's scorer passes bursts over. It is even.</summary>
    public const long FirstBlock = FrameId.FirstProbe + (1L << 33);

    private const int BurstBits = 12;

    // 15 sets of 8 arms fit the scrambler's 127 states.
    private const int ScramblerSets = 15;

    /// <summary>The number of a stretch's burst. It decides the frames' bytes and their order.</summary>
    public static long BlockOf(int stretch, int burst) =>
        FirstBlock + 2 * (((long)stretch << BurstBits) + burst % (1 << BurstBits));

    public static bool IsPossible(long block, int length, int arms) =>
        block is >= FirstBlock and < 2 * FrameId.FirstProbe - 2
        && long.IsEvenInteger(block)
        && length is >= FrameSchedule.ShortestPayload and <= Mode.MaxPsduLength
        && arms is > 0 and <= ExperimentPlan.MaxArms;

    /// <summary>It is in the signal field, so it names the arm even of a frame whose bytes are lost.</summary>
    public static int ScramblerState(long block, int arm) =>
        1 + arm + ExperimentPlan.MaxArms * (int)(block / 2 % ScramblerSets);

    public BlockOrder AsBlock() => new(Block, LevelDb, Turns: 1);
}

/// <param name="Powers">Of each arm's samples, over the level.</param>
internal sealed record SentBurst(IReadOnlyList<double> Powers);

/// <summary>Asks what became of a burst. It names no mode, since the receiver has only the samples.</summary>
/// <param name="Block">The burst's.</param>
/// <param name="Length">Of each frame, for scoring.</param>
/// <param name="Arms">How many frames it held.</param>
/// <param name="Stretch">Each has controllers of its own, so the receiver's memory of the arms starts anew with it.</param>
internal sealed record BurstQuery(long Block, int Length, int Arms, int Stretch);

internal enum BurstState
{
    UnderWay,
    Whole,

    /// <summary>Samples were lost or put in between its boundaries, or the first of those was not heard.</summary>
    Spoiled,
}

/// <summary>Only a whole burst has arms.</summary>
internal sealed record HeardBurst(BurstState State, IReadOnlyList<HeardArm> Arms);

/// <param name="Delivered">Whether every byte of the arm's frame is right.</param>
internal sealed record HeardArm(bool Delivered)
{
    /// <summary>The bytes of a <see cref="Adaptation.ChannelReport"/>; null if no header was read.</summary>
    public byte[]? Report { get; init; }

    /// <summary>The receiver's estimate, for a delivered frame.</summary>
    public double? SnrDb { get; init; }
}
