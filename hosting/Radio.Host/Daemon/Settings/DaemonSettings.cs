using Radio.Channels;
using Radio.Link;
using Radio.Phy;
using Radio.Transports;
using Radio.Transports.Files;
using Radio.Transports.Soapy;
using Serilog.Events;

namespace Radio.Host.Daemon;

/// <summary>The channel that stands in when there is no radio and no IQ address.</summary>
internal sealed record DemoSettings(string Description, ChannelSettings Channel, double SnrDb);

/// <summary>Every setting, read and checked against the others before anything is opened.</summary>
internal sealed record DaemonSettings(
    LinkSettings Link,
    DemoSettings? Demo,
    HttpSettings? Http,
    string ResultsFolder,
    LogEventLevel LogLevel
)
{
    public const int MostThreads = 64;
    public const int LongestGap = 1_000_000;
    private const string DemoChannel = "hiperlan2-a,cfo=20k";

    private static readonly Setting[] RadioOnly =
    [
        Setting.RxGain,
        Setting.TxGain,
        Setting.RxAntenna,
        Setting.TxAntenna,
        Setting.ClockSource,
        Setting.LoOffset,
        Setting.FilterBandwidth,
        Setting.NativeFormat,
    ];

    /// <summary>The settings that <see cref="ReadChange"/> reads.</summary>
    public static IReadOnlyList<Setting> Live { get; } =
    [Setting.Mode, Setting.BackOff, Setting.Transmit, Setting.Frequency, Setting.RxGain, Setting.TxGain];

    public static DaemonSettings From(SettingValues values)
    {
        LinkSettings link = ReadLink(values);
        bool demo = link is { Radio: null, IqIn: null, IqOut: null };
        Require(
            values,
            demo,
            "it sets up the built-in channel, which a radio or an IQ address replaces.",
            Setting.Channel,
            Setting.Snr
        );
        Require(
            values,
            link.IqIn is not null || link.IqOut is null,
            $"nothing is received without {Setting.IqIn.Flag} or {Setting.Device.Flag}.",
            Setting.PacketsOut,
            Setting.Record,
            Setting.Pcap
        );
        Require(
            values,
            link.IqOut is not null || link.IqIn is null,
            $"nothing can be sent without {Setting.IqOut.Flag} or {Setting.Device.Flag}.",
            Setting.PacketsIn
        );
        Require(
            values,
            !link.Continuous
                || link.Radio is not null
                || (link.IqOut is not null && !IsFile(link.IqOut, standardStream: false)),
            "it needs a radio, a socket or a pipe to keep fed.",
            Setting.Continuous
        );
        RefuseSharedFiles(link);

        return new(
            link,
            demo
                ? new(
                    values.Text(Setting.Channel) ?? DemoChannel,
                    values.Parse(Setting.Channel, ChannelSettings.Parse) ?? ChannelSettings.Parse(DemoChannel),
                    values.Number(Setting.Snr, -20, 100) ?? 32
                )
                : null,
            HttpSettings.From(values),
            values.Text(Setting.Results) is string folder && File.Exists(folder)
                ? throw values.Refuse(Setting.Results, $"'{folder}' is a file, not a folder.")
                : values.Text(Setting.Results) ?? "results",
            Enum.Parse<LogEventLevel>(
                values.Choice(Setting.LogLevel, "debug", "information", "warning", "error") ?? "information",
                ignoreCase: true
            )
        );
    }

    public static LinkChange ReadChange(SettingValues values) =>
        new(
            values.Parse(Setting.Mode, Mode.Parse),
            values.Number(Setting.BackOff, 0, 100),
            values.Switch(Setting.Transmit),
            values.Number(Setting.Frequency, 100e3, 100e9),
            values.Number(Setting.RxGain, -100, 100),
            values.Number(Setting.TxGain, -100, 100)
        );

    private static LinkSettings ReadLink(SettingValues values)
    {
        LinkChange live = ReadChange(values);
        Mode mode = live.Mode ?? Mode.Parse("pas");
        double? bandwidth = values.Number(Setting.Bandwidth, 5e6, 40e6);
        double sampleRate = values.Number(Setting.SampleRate, 1e6, 1e9) ?? bandwidth ?? mode.Bandwidth;
        mode = live.Mode is null && sampleRate == ReceiverOptions.WideChannel ? Mode.Parse("pas,layout=ht40") : mode;
        var receiver = new ReceiverOptions
        {
            SampleRate = sampleRate,

            // At 40 MS/s the receiver would search for 20 MHz frames as well, at a cost, although the mode says what is expected.
            Bandwidth = bandwidth
                ?? (live.Mode?.Bandwidth == ReceiverOptions.WideChannel ? ReceiverOptions.WideChannel : null),
            IncludeBadFcs = values.Switch(Setting.BadFcs) ?? false,
            MeasureDetail = values.Switch(Setting.Constellation) ?? false,
        };
        values.Check(bandwidth is null ? Setting.SampleRate : Setting.Bandwidth, () => receiver.Bandwidths());

        NamedAddress? iqIn = Address(values, Setting.IqIn, Endpoints.CheckSampleSource);
        RadioSettings? radio = ReadRadio(values, live, sampleRate);
        var link = new LinkSettings(
            receiver,
            new(mode, sampleRate, live.BackOffDb ?? 12, values.Integer(Setting.Gap, 0, LongestGap) ?? 400)
        )
        {
            IqIn = iqIn,
            IqOut = Address(values, Setting.IqOut, Endpoints.CheckSampleSink),
            PacketsIn = Address(values, Setting.PacketsIn, Endpoints.CheckPacketSource),
            PacketsOut = Address(values, Setting.PacketsOut, Endpoints.CheckPacketSink),
            Record = Address(values, Setting.Record, (path, _) =>
                values.Check(Setting.Record, () => IqFileWriter.ChooseFormat(path, null))
            ),
            Pcap = Address(values, Setting.Pcap, (path, _) =>
                values.Check(Setting.Pcap, () => UserFiles.CheckWritable(path, "capture"))
            ),
            Radio = radio,
            Frequency = live.Frequency,
            Transmit = live.Transmit ?? radio is null,
            Continuous = values.Switch(Setting.Continuous) ?? false,
            DropWhenFull =
                (
                    values.Choice(Setting.Overload, "drop", "wait")
                    ?? (iqIn is not null && Endpoints.IsFile(iqIn.Text) ? "wait" : "drop")
                ) == "drop",
        };
        if (link.Transmit && (link.IqOut is not null || link.IqIn is null))
        {
            values.Check(Setting.SampleRate, () => link.Transmitter.Check(mode));
        }

        return link with
        {
            Threads = values.Integer(Setting.Threads, 1, MostThreads) ?? link.Threads,
        };
    }

    private static RadioSettings? ReadRadio(SettingValues values, LinkChange live, double sampleRate)
    {
        string? device = values.Text(Setting.Device);
        Require(
            values,
            device is not null,
            $"it is a setting of a radio, and no {Setting.Device.Flag} is given.",
            RadioOnly
        );
        if (device is null)
        {
            return null;
        }

        values.Check(Setting.Device, () => RadioSettings.DriverOf(device));
        Require(
            values,
            false,
            $"give a radio or IQ addresses, not both ({values.NameOf(Setting.Device)} is set).",
            Setting.IqIn,
            Setting.IqOut
        );
        Require(
            values,
            live.Transmit != true || live.Frequency is not null,
            $"a radio transmits only once you give it a {Setting.Frequency.Flag}.",
            Setting.Transmit
        );
        return new()
        {
            Device = device,
            Frequency = live.Frequency,
            SampleRate = sampleRate,
            Bandwidth = values.Number(Setting.FilterBandwidth, 100e3, 1e9),
            RxGain = live.RxGain,
            TxGain = live.TxGain,
            LoOffset = values.Number(Setting.LoOffset, -1e9, 1e9),
            RxAntenna = values.Text(Setting.RxAntenna),
            TxAntenna = values.Text(Setting.TxAntenna),
            ClockSource = values.Text(Setting.ClockSource),
            Transmit = live.Transmit ?? false,
            NativeFormat = values.Switch(Setting.NativeFormat) ?? false,
        };
    }

    private static NamedAddress? Address(SettingValues values, Setting setting, Action<string, string> check)
    {
        if (values.Text(setting) is not string text)
        {
            return null;
        }

        check(text, values.NameOf(setting));
        return new(text, values.NameOf(setting));
    }

    // A setting that would have no effect is a mistake, which is better found now than after a night's run. A switch that is off is none.
    private static void Require(SettingValues values, bool condition, string reason, params Setting[] settings)
    {
        if (
            !condition
            && Array.Find(settings, setting =>
                setting.Placeholder is null ? values.Switch(setting) == true : values.Has(setting)
            )
                is Setting idle
        )
        {
            throw values.Refuse(idle, reason);
        }
    }

    private static bool IsFile(NamedAddress address, bool standardStream) =>
        Endpoints.IsFile(address.Text) && standardStream == (address.Text == UserFiles.StandardStream);

    private static void RefuseSharedFiles(LinkSettings link)
    {
        var taken = new Dictionary<string, string>();
        NamedAddress? input = link.IqIn is not null && IsFile(link.IqIn, standardStream: false) ? link.IqIn : null;
        foreach (
            NamedAddress file in new[] { input, link.IqOut, link.Record, link.Pcap }
                .OfType<NamedAddress>()
                .Where(address => Endpoints.IsFile(address.Text))
        )
        {
            string path = Path.GetFullPath(EndpointAddress.Parse(file.Text, file.SettingName).Target);
            path = SigMfRecording.IsPair(path) ? SigMfRecording.Sibling(path, SigMfRecording.DataExtension) : path;
            if (!taken.TryAdd(path, file.SettingName))
            {
                throw new BadInputException($"{file.SettingName}: '{file.Text}' is already used by {taken[path]}.");
            }
        }
    }
}
