using Radio.Phy;

namespace Radio.Host.Speed;

/// <summary>Whether a PC keeps up with a channel that is full of frames.</summary>
internal enum RealTime
{
    No,
    SeveralCores,
    OneCore,
}

/// <summary>How fast one core sends and receives a mode, in samples a CPU-second.</summary>
internal sealed record ModeSpeed(Mode Mode, double TransmitRate, double ReceiveRate, int Sent, int Delivered)
{
    // The rest is left for the driver, the sockets and the operating system.
    private const double UsableShare = 0.8;

    /// <summary>The cores that the slower direction needs at the mode's sample rate.</summary>
    public double CoresNeeded => Mode.Bandwidth / Math.Min(TransmitRate, ReceiveRate);

    public static ModeSpeed Measure(Mode mode, int psduLength, double snrDb, TimeSpan cpuTime, CancellationToken cancel)
    {
        var stream = new FrameStream(mode, psduLength, snrDb);
        int delivered = stream.CountDelivered();
        double transmit = stream.Transmitting().MeasureRate(cpuTime / 3, cancel);
        return new ModeSpeed(
            mode,
            transmit,
            stream.Receiving().MeasureRate(cpuTime * 2 / 3, cancel),
            stream.Frames,
            delivered
        );
    }

    /// <summary>Decoding spreads over the cores; sending does not.</summary>
    public RealTime Verdict(int cores) =>
        CoresNeeded <= UsableShare ? RealTime.OneCore
        : CoresNeeded <= UsableShare * cores && Mode.Bandwidth <= UsableShare * TransmitRate ? RealTime.SeveralCores
        : RealTime.No;
}
