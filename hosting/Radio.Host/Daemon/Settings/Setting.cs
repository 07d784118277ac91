using System.Text.Json;

namespace Radio.Host.Daemon;

/// <summary>One setting of the daemon, under its three spellings: IqIn in the file, RADIO_IQ_IN in the environment, --iq-in as a flag.</summary>
/// <param name="Key">The name in the settings file.</param>
/// <param name="Placeholder">What the help calls its value; null for a switch.</param>
/// <param name="Description">The line of help.</param>
internal sealed record Setting(string Key, string? Placeholder, string Description)
{
    public const string VariablePrefix = "RADIO_";

    public static readonly Setting IqIn = new(
        nameof(IqIn),
        "ADDR",
        "Where samples come from: tcp://HOST:PORT, ipc://PATH, a file, or - for standard input."
    );
    public static readonly Setting IqOut = new(nameof(IqOut), "ADDR", "Where samples go.");
    public static readonly Setting PacketsIn = new(
        nameof(PacketsIn),
        "ADDR",
        "Where packets to send come from: tcp://, ipc://, udp:// or tap://NAME."
    );
    public static readonly Setting PacketsOut = new(nameof(PacketsOut), "ADDR", "Where received packets go.");
    public static readonly Setting Device = new(
        nameof(Device),
        "ARGS",
        "A SoapySDR radio, such as driver=hackrf, instead of IQ addresses."
    );
    public static readonly Setting Mode = new(
        nameof(Mode),
        "MODE",
        "The mode of packets that name none. Default: pas."
    );
    public static readonly Setting SampleRate = new(
        nameof(SampleRate),
        "HZ",
        "Samples a second. Default: 20M, or 40M for a 40 MHz mode."
    );
    public static readonly Setting Bandwidth = new(
        nameof(Bandwidth),
        "HZ",
        "The channel to receive: 5M, 10M, 20M or 40M. Default: from the sample rate."
    );
    public static readonly Setting Frequency = new(nameof(Frequency), "HZ", "The radio's carrier frequency.");
    public static readonly Setting Transmit = new(
        nameof(Transmit),
        null,
        "Switch transmission on. Default: off for a radio, on otherwise."
    );
    public static readonly Setting RxGain = new(nameof(RxGain), "DB", "The radio's receive gain.");
    public static readonly Setting TxGain = new(nameof(TxGain), "DB", "The radio's transmit gain.");
    public static readonly Setting RxAntenna = new(nameof(RxAntenna), "NAME", "The radio's receive antenna.");
    public static readonly Setting TxAntenna = new(nameof(TxAntenna), "NAME", "The radio's transmit antenna.");
    public static readonly Setting ClockSource = new(nameof(ClockSource), "NAME", "The radio's clock source.");
    public static readonly Setting LoOffset = new(
        nameof(LoOffset),
        "HZ",
        "How far from the carrier the radio tunes its oscillator."
    );
    public static readonly Setting FilterBandwidth = new(
        nameof(FilterBandwidth),
        "HZ",
        "The bandwidth of the radio's analogue filter."
    );
    public static readonly Setting NativeFormat = new(
        nameof(NativeFormat),
        null,
        "Stream in the radio's own sample format instead of floats."
    );
    public static readonly Setting BackOff = new(
        nameof(BackOff),
        "DB",
        "Mean frame power below full scale. Default: 12."
    );
    public static readonly Setting Gap = new(nameof(Gap), "SAMPLES", "Zeros after each frame. Default: 400.");
    public static readonly Setting Continuous = new(
        nameof(Continuous),
        null,
        "Send zeros between frames instead of bursts."
    );
    public static readonly Setting Overload = new(
        nameof(Overload),
        "drop|wait",
        "What to do when samples or packets come too fast. Default: drop, or wait for a file."
    );
    public static readonly Setting BadFcs = new(nameof(BadFcs), null, "Also deliver frames whose FCS is wrong.");
    public static readonly Setting Constellation = new(
        nameof(Constellation),
        null,
        "Add the equalised points to each packet's metadata."
    );
    public static readonly Setting Record = new(
        nameof(Record),
        "FILE",
        "Record the received samples, as SigMF or a raw IQ file."
    );
    public static readonly Setting Pcap = new(
        nameof(Pcap),
        "FILE",
        "Write received frames as pcapng to a file, a named pipe, or - for standard output."
    );
    public static readonly Setting Channel = new(
        nameof(Channel),
        "CHANNEL",
        "The built-in channel, used when there is no radio and no IQ address."
    );
    public static readonly Setting Snr = new(
        nameof(Snr),
        "DB",
        "The built-in channel's SNR at the starting back-off. Default: 32."
    );
    public static readonly Setting Http = new(
        nameof(Http),
        "URL",
        "Where the dashboard and API listen, or off. Default: http://127.0.0.1:8211."
    );
    public static readonly Setting HttpHosts = new(
        nameof(HttpHosts),
        "NAMES",
        "Further DNS names by which browsers reach this machine, separated by commas."
    );
    public static readonly Setting Token = new(
        nameof(Token),
        "TEXT",
        "The secret that HTTP requests must carry. Required off loopback."
    );
    public static readonly Setting Results = new(
        nameof(Results),
        "DIR",
        "The folder for experiments started over HTTP. Default: results."
    );
    public static readonly Setting Threads = new(
        nameof(Threads),
        "N",
        "Decoder threads. Default: one a core, at most 8."
    );
    public static readonly Setting LogLevel = new(
        nameof(LogLevel),
        "LEVEL",
        "debug, information, warning or error. Default: information."
    );

    public static IReadOnlyList<Setting> All { get; } =
    [
        IqIn,
        IqOut,
        PacketsIn,
        PacketsOut,
        Device,
        Mode,
        SampleRate,
        Bandwidth,
        Frequency,
        Transmit,
        RxGain,
        TxGain,
        RxAntenna,
        TxAntenna,
        ClockSource,
        LoOffset,
        FilterBandwidth,
        NativeFormat,
        BackOff,
        Gap,
        Continuous,
        Overload,
        BadFcs,
        Constellation,
        Record,
        Pcap,
        Channel,
        Snr,
        Http,
        HttpHosts,
        Token,
        Results,
        Threads,
        LogLevel,
    ];

    public string Flag => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(Key)}";

    public string Variable => VariablePrefix + JsonNamingPolicy.SnakeCaseUpper.ConvertName(Key);

    /// <summary>The name in the HTTP API.</summary>
    public string Field => JsonNamingPolicy.SnakeCaseLower.ConvertName(Key);
}
