using System.ComponentModel.DataAnnotations;
using Radio.Adaptation.Turns;
using Radio.Settings;

namespace Radio.Host.Daemon;

/// <summary>The daemon's settings as given: its own, and those of the link.</summary>
internal sealed class DaemonOptions : SharedOptions
{
    public const int MostThreads = 64;
    public const int LongestGap = 1_000_000;

    private static readonly string[] LiveKeys =
    [
        nameof(Mode),
        nameof(BackOff),
        nameof(Transmit),
        nameof(Frequency),
        nameof(RxGain),
        nameof(TxGain),
    ];

    public static IReadOnlyList<Setting> All => Setting.Of<DaemonOptions>();

    /// <summary>The settings that can change while the daemon runs.</summary>
    public static IEnumerable<Setting> Live => LiveKeys.Select(key => All.Single(setting => setting.Key == key));

    [Setting("ADDR", "Where packets to send come from: a ZeroMQ address, udp:// or tap://NAME.")]
    public string? PacketsIn { get; set; }

    [Setting("ADDR", "Where received packets go.")]
    public string? PacketsOut { get; set; }

    [Setting("MODE", "The mode of packets that name none, or auto to adapt to a peer. Default: pas.")]
    public string? Mode { get; set; }

    [Setting(null, "Switch transmission on. Default: off for a radio, on otherwise.")]
    public bool? Transmit { get; set; }

    [Setting("SAMPLES", "Zeros after each frame. Default: 400.")]
    [Range(0, LongestGap)]
    public int? Gap { get; set; }

    [Setting(null, "Send zeros between frames instead of bursts.")]
    public bool? Continuous { get; set; }

    [Setting("drop|wait", "What to do when samples or packets come too fast. Default: drop, or wait for a file.")]
    [AllowedValues("drop", "wait")]
    public string? Overload { get; set; }

    [Setting("HZ,...|all", "Further channels to receive: their centres above that of the samples, or all.")]
    [MaxLength(1000)]
    public string? AlsoReceive { get; set; }

    [Setting(null, "Also deliver frames whose FCS is wrong.")]
    public bool? BadFcs { get; set; }

    [Setting(null, "Add the equalised points to each packet's metadata.")]
    public bool? Constellation { get; set; }

    [Setting("FILE", "Record the received samples, as SigMF or a raw IQ file.")]
    public string? Record { get; set; }

    [Setting("FILE", "Write received frames as pcapng to a file, a named pipe, or - for standard output.")]
    public string? Pcap { get; set; }

    [Setting("DB", "The built-in channel's SNR at the starting back-off. Default: 32.")]
    [Range(-20, 100)]
    public double? Snr { get; set; }

    [Setting("URL", "Where the dashboard and API listen, or off. Default: http://127.0.0.1:8211.")]
    public string? Http { get; set; }

    [Setting("NAMES", "Further DNS names by which browsers reach this machine, separated by commas.")]
    public string? HttpHosts { get; set; }

    [Setting("TEXT", "The secret that HTTP requests must carry. Required off loopback.")]
    public string? Token { get; set; }

    [Setting("DIR", "The folder for experiments started over HTTP. Default: results.")]
    public string? Results { get; set; }

    [Setting("N", "Decoder threads. Default: one a core, at most 8.")]
    [Range(1, MostThreads)]
    public int? Threads { get; set; }

    [Setting("LEVEL", "debug, information, warning or error. Default: information.")]
    [AllowedValues("debug", "information", "warning", "error")]
    public string? LogLevel { get; set; }

    /// <summary>With no radio and no IQ address, the built-in channel stands in.</summary>
    public bool IsDemo => this is { Device: null, IqIn: null, IqOut: null };

    /// <summary>Null unless the mode is auto.</summary>
    public AutoMode? ParseAuto() => Mode is null ? null : Named(nameof(Mode), () => AutoMode.Parse(Mode));

    /// <summary>For the mode auto, that of its control frames if it names a layout.</summary>
    public Phy.Mode? ParseMode()
    {
        if (ParseAuto() is AutoMode auto)
        {
            return auto.Robust;
        }

        return Mode is null ? null : Named(nameof(Mode), () => Phy.Mode.Parse(Mode));
    }
}
