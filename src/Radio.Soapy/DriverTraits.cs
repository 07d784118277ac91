namespace Radio.Soapy;

/// <summary>What shows that all of a burst has left the radio.</summary>
internal enum BurstEndSign
{
    /// <summary>Nothing does, so our own clock must.</summary>
    None,

    /// <summary>The radio acknowledges each burst.</summary>
    Acknowledgement,

    /// <summary>The radio's clock passes the time of the last sample.</summary>
    RadioClock,

    /// <summary>The driver reports an underflow for each buffer of zeros that it sends afterwards.</summary>
    Underflows,
}

/// <summary>When a radio's clock can be read, and so a burst be timed.</summary>
internal enum ClockUse
{
    Never,
    WhileReceiving,
    Always,
}

/// <summary>The highest sample rate that a radio sustains, and why.</summary>
internal sealed record RateLimit(double Rate, string Reason);

/// <summary>
/// What is peculiar to a driver and cannot be asked of it. The defaults are for one that we do not know, and
/// <see cref="DriverTable"/> has the others.
/// </summary>
internal sealed record DriverTraits
{
    /// <summary>The key of the serial number in the hardware's description.</summary>
    public string SerialKey { get; init; } = "serial";

    public string StreamArguments { get; init; } = "";

    /// <summary>From the stream arguments.</summary>
    public Func<DriverArguments, RateLimit?> HighestRate { get; init; } = _ => null;

    /// <summary>For a master clock that follows the sample rate, the fastest it runs. The digital mixer spans one clock.</summary>
    public double? FastestMasterClock { get; init; }

    /// <summary>Setting a rate in either direction restarts the timestamps of both.</summary>
    public bool RateResetsClock { get; init; }

    /// <summary>The driver passes over OFFSET, so the oscillator and the digital mixer are tuned one by one.</summary>
    public bool TunesByComponent { get; init; }

    /// <summary>The port that suits a frequency, where the driver does not choose it.</summary>
    public Func<Direction, double, string?> SuitableAntenna { get; init; } = (_, _) => null;

    public Func<SoapyChannel, GainControl> Gains { get; init; } = channel => new GainControl(channel);

    /// <summary>The driver's own conversion from floats is too coarse to use.</summary>
    public bool NeedsNativeFormat { get; init; }

    /// <summary>Received buffers are taken through <see cref="DirectReader"/>.</summary>
    public bool ReadsDirectly { get; init; }

    /// <summary>An overflow may show only as a jump in the timestamps.</summary>
    public bool HidesOverflows { get; init; }

    /// <summary>A call that times out may have moved some samples, and does not say how many.</summary>
    public bool TimeoutsLoseSamples { get; init; }

    /// <summary>
    /// From the MTU: the samples in a buffer if the driver sends only whole ones and ignores the end of a burst, or 0.
    /// An unknown driver with very large buffers is taken to be such a one.
    /// </summary>
    public Func<int, int> WholeBuffer { get; init; } = mtu => mtu >= 65536 ? mtu : 0;

    /// <summary>The most samples that can wait between us and the antenna, from the device and stream arguments.</summary>
    public Func<DriverArguments, DriverArguments, long?> TransmitQueue { get; init; } = (_, _) => null;

    /// <summary>Whether an underflow report means that a burst was broken. If not, clocks must tell.</summary>
    public bool ReportsUnderflows { get; init; } = true;

    /// <summary>Asking for the status costs a round trip to the radio, so it is done only between bursts.</summary>
    public bool StatusIsSlow { get; init; }

    public ClockUse Clock { get; init; }

    public BurstEndSign BurstEnd { get; init; }
}
