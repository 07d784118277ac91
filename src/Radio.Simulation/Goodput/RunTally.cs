using Radio.Adaptation;

namespace Radio.Simulation.Goodput;

/// <summary>The counted frames of one arm at one SNR in one run. The three are places in the settings' lists.</summary>
internal sealed record RunTally(int Arm, int Point, int Run)
{
    public int Frames { get; init; }

    public int Lost { get; init; }

    /// <summary>Of each delivered frame's bits over its airtime, in bits a second.</summary>
    public double GoodputSum { get; init; }

    /// <summary>Of all frames, headers included.</summary>
    public double AirtimeSeconds { get; init; }

    /// <summary>Of each frame's mean sample power, where 1 is nominal.</summary>
    public double PowerSum { get; init; }

    public RunTally With(in FrameFate frame) =>
        this with
        {
            Frames = Frames + 1,
            Lost = Lost + (frame.Delivered ? 0 : 1),
            GoodputSum = GoodputSum + frame.Goodput,
            AirtimeSeconds = AirtimeSeconds + frame.AirtimeSeconds,
            PowerSum = PowerSum + frame.Power,
        };
}

/// <param name="Delivered">Whether its bytes arrived as they were sent.</param>
/// <param name="Bytes">Of its PSDU.</param>
/// <param name="AirtimeSeconds">From the first sample of its preamble.</param>
/// <param name="Power">The mean of its samples as the transmitter made them.</param>
/// <param name="Report">What the receiver saw of the channel; null if it read no header.</param>
internal readonly record struct FrameFate(
    bool Delivered,
    int Bytes,
    double AirtimeSeconds,
    double Power,
    ChannelReport? Report
)
{
    public double Goodput => Delivered ? 8 * Bytes / AirtimeSeconds : 0;
}
