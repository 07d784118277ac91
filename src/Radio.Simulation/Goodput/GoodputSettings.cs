using Radio.Adaptation;
using Radio.Channels;
using Radio.Phy.Formats;

namespace Radio.Simulation.Goodput;

/// <summary>What a goodput measurement sends, and through what. Equal settings give equal counts in a simulation.</summary>
internal sealed record GoodputSettings
{
    /// <summary>An arm that is no link: the fastest standard MCS that each frame would have survived.</summary>
    public const string Hindsight = "hindsight";
    public const double DefaultDopplerHz = 2;
    public const int MostArms = 8;
    public const int MostPoints = 100;
    public const int MostFrames = 1_000_000;
    public const int MostDelay = 100;

    /// <summary>Their file stays under 100 MB.</summary>
    public const int MostTallies = 500_000;

    // A second of channel time by default, in which 2 Hz fading comes and goes several times.
    private const int LongestRun = 200;

    // Fewer would give too rough an interval.
    private const int FewestRuns = 10;

    /// <summary>The first is the baseline.</summary>
    public IReadOnlyList<string> Arms { get; init; } = [.. AdaptiveArm.All.Select(arm => arm.Name)];

    /// <summary>Mean SNRs, ascending.</summary>
    public IReadOnlyList<double> SnrsDb { get; init; } = [12, 14, 16, 18, 20, 22, 24, 26, 28];

    public ChannelSettings Channel { get; init; } =
        ChannelSettings.Parse("hiperlan2-a") with
        {
            DopplerHz = DefaultDopplerHz,
        };

    public Layout Layout { get; init; } = AdaptiveFormat.Default.Layout;

    public int CodeLength { get; init; } = AdaptiveFormat.Default.CodeLength;

    /// <summary>Bytes in a frame, its FCS included.</summary>
    public int Payload { get; init; } = 4000;

    /// <summary>Counted for each arm at each SNR.</summary>
    public int Frames { get; init; } = 2000;

    /// <summary>Channel time from one frame to the next, in seconds.</summary>
    public double Interval { get; init; } = 5e-3;

    /// <summary>In frames: 1 is feedback from the frame before.</summary>
    public int FeedbackDelay { get; init; } = 1;

    /// <summary>The chance that a report does not arrive.</summary>
    public double FeedbackLoss { get; init; }

    public long Seed { get; init; } = 1;

    /// <summary>Each has a fading draw and a controller of its own, so they are independent.</summary>
    public int Runs => Math.Max(Math.Min(FewestRuns, Frames), (Frames + LongestRun - 1) / LongestRun);

    /// <summary>Sent before each run's counted frames, for its controller to settle.</summary>
    public int WarmUpFrames => 10 + 2 * FeedbackDelay;

    public int FramesOf(int run) => Frames / Runs + (run < Frames % Runs ? 1 : 0);
}
