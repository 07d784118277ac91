namespace Radio.Soapy;

/// <summary>Every driver that we know, as its source says that it behaves. docs/radios.md gives the versions.</summary>
internal static class DriverTable
{
    private static readonly DriverTraits Unknown = new();

    private static readonly DriverTraits Known = new() { WholeBuffer = _ => 0 };

    // SoapyHackRF: HackRF_Streaming.cpp, HackRF_Settings.cpp. libhackrf keeps four more buffers in flight.
    private static readonly DriverTraits HackRf = new()
    {
        HighestRate = _ => new(20e6, "USB 2 carries no more"),
        Gains = channel => new HackRfGain(channel),

        // The driver cuts floats towards zero, which with 8 bits shrinks weak signals more than strong ones.
        NeedsNativeFormat = true,
        ReadsDirectly = true,
        WholeBuffer = _ => 131072,
        TransmitQueue = (_, stream) => (stream.Count("buffers", 15, 2, 1024) + 5) * 131072,
        BurstEnd = BurstEndSign.Underflows,
    };

    // SoapyBladeRF: bladeRF_Streaming.cpp. libbladeRF: sync.c. The driver's own buffers hold 6.5 ms at 20 MS/s.
    private static readonly DriverTraits BladeRf = Known with
    {
        StreamArguments = "buffers=128,buflen=16384",
        RateResetsClock = true,
        Gains = channel => new GainControl(channel, step: 1),
        HidesOverflows = true,
        TimeoutsLoseSamples = true,
        TransmitQueue = (_, stream) =>
            stream.Count("buffers", 32, 2, 1024) * stream.Count("buflen", 4096, 1024, 131072) + 16384,
        ReportsUnderflows = false,
        StatusIsSlow = true,
        Clock = ClockUse.Always,
        BurstEnd = BurstEndSign.RadioClock,
    };

    private static readonly DriverTraits BladeRf2 = BladeRf with
    {
        Gains = channel =>
            channel.Direction == Direction.Transmit ? new BladeRfTransmitGain(channel) : BladeRf.Gains(channel),
    };

    // SoapyUHD: SoapyUHDDevice.cpp.
    private static readonly DriverTraits Usrp = Known with
    {
        SerialKey = "mboard_serial",
        Clock = ClockUse.Always,
        BurstEnd = BurstEndSign.Acknowledgement,
    };

    // UHD: b200_impl.cpp, b200_io_impl.cpp, ad936x_manager.cpp.
    private static readonly DriverTraits UsrpB200 = Usrp with
    {
        HighestRate = _ => new(61.44e6, "its master clock runs no faster"),
        FastestMasterClock = 61.44e6,
        TransmitQueue = (device, _) => (device.Count("num_send_frames", 16, 1, 65536) + 2) * 2040,
    };

    // UHD: usrp2_impl.cpp. It lists rates that its link cannot carry, and queues in 1 MiB of its own memory.
    private static readonly DriverTraits UsrpN200 = Usrp with
    {
        HighestRate = stream =>
            stream["WIRE"] == "sc8"
                ? new(50e6, "gigabit Ethernet carries no more")
                : new(25e6, "gigabit Ethernet carries no more at 16 bits; the stream argument WIRE=sc8 doubles that"),
        TransmitQueue = (_, _) => 1 << 18,
    };

    // LimeSuite: SoapyLMS7/Settings.cpp and Streaming.cpp, Streamer.cpp, fifo.h.
    private static readonly DriverTraits Lime = Known with
    {
        SerialKey = "boardSerialNumber",
        RateResetsClock = true,
        TunesByComponent = true,

        // Between whole decibels the stages disagree: 30.2 dB gives 39.
        Gains = channel => new GainControl(channel, step: 1),
        HidesOverflows = true,
        TransmitQueue = (device, stream) =>
            stream.Count("bufferLength", device.Count("txBufferLength", 4 << 20, 4096, 1 << 26), 4096, 1 << 26)
            + (1 << 17),

        // It reports one after every pause of 100 ms, and none for a shorter one.
        ReportsUnderflows = false,

        // Its time is that of the last packet received.
        Clock = ClockUse.WhileReceiving,
    };

    private static readonly DriverTraits LimeUsb = Lime with
    {
        SuitableAntenna = (direction, hertz) =>
            (direction, hertz) switch
            {
                (_, < 2e9) => null,
                (Direction.Receive, _) => "LNAH",
                _ => "BAND2",
            },
    };

    // SoapyPlutoSDR: PlutoSDR_Settings.cpp, PlutoSDR_Streaming.cpp.
    private static readonly DriverTraits Pluto = Known with
    {
        SerialKey = "hw_serial",
        HighestRate = _ => new(5e6, "USB 2 carries no more, and its driver would drop samples in silence"),
        Gains = channel => new GainControl(channel, step: 1),
        TransmitQueue = (_, _) => 5 * 4096,
        ReportsUnderflows = false,
    };

    /// <summary>The arguments that a device needs when it is opened, from what the search for it found.</summary>
    public static string DeviceArguments(IReadOnlyDictionary<string, string> found) =>
        // A B2xx takes its buffer sizes only here. Its own 16 frames hold 1.6 ms at 20 MS/s.
        found.GetValueOrDefault("type") == "b200"
            ? "num_recv_frames=256,num_send_frames=256"
            : "";

    /// <param name="named">The driver that the user named.</param>
    /// <param name="driver">The driver key that the device reports. UHD's is the family, and Lime's the kind of link.</param>
    /// <param name="hardware">Its hardware key.</param>
    public static DriverTraits For(string named, string driver, string hardware) =>
        (named, driver, hardware) switch
        {
            // It reports the far radio's keys, but streams in its own way.
            ("remote", _, _) => Unknown,
            (_, "HackRF", _) => HackRf,
            (_, "bladeRF", "bladerf2") => BladeRf2,
            (_, "bladeRF", _) => BladeRf,
            (_, "b200", _) => UsrpB200,
            (_, "usrp2", _) => UsrpN200,
            (_, "x300", _) => Usrp,
            (_, _, "LimeSDR-USB") => LimeUsb,
            ("lime", _, _) => Lime,
            (_, "PlutoSDR", _) => Pluto,
            _ => Unknown,
        };
}
