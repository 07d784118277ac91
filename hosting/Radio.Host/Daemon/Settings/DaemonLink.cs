using Radio.Adaptation.Turns;
using Radio.Files;
using Radio.Host.Cli;
using Radio.Link;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Soapy;
using Radio.Transports;

namespace Radio.Host.Daemon;

/// <summary>Turns the daemon's options into the settings of its link.</summary>
internal static class DaemonLink
{
    private const double UsualBackOffDb = 12;
    private const int UsualGap = 400;

    public static LinkSettings From(DaemonOptions options)
    {
        Mode? givenMode = options.ParseMode();
        NamedAddress? input = Address(options, nameof(options.IqIn), options.IqIn, Endpoints.CheckSampleSource);
        RecordingLayout? recorded = input is null ? null : FileAddress.Describe(input);
        ReceiverOptions receiver = ReceiverOf(options, givenMode, recorded?.SampleRate);
        var link = new LinkSettings(receiver, TransmitterOf(options, givenMode, receiver))
        {
            IqIn = input,
            Recorded = recorded,
            IqOut = Address(options, nameof(options.IqOut), options.IqOut, Endpoints.CheckSampleSink),
            PacketsIn = Address(options, nameof(options.PacketsIn), options.PacketsIn, Endpoints.CheckPacketSource),
            PacketsOut = Address(options, nameof(options.PacketsOut), options.PacketsOut, Endpoints.CheckPacketSink),
            Record = OutputFile(options, nameof(options.Record), options.Record, path =>
                RecordingNames.ChooseFormat(path, null)
            ),
            Pcap = OutputFile(options, nameof(options.Pcap), options.Pcap, path =>
                UserFiles.CheckWritable(path, "capture")
            ),
            Radio = RadioOf(options, receiver.SampleRate),
            MaxTxGain = options.MaxTxGain,
            Frequency = options.Frequency,
            Transmit = options.Transmit ?? options.Device is null,
            Continuous = options.Continuous ?? false,
        };
        bool adapts = link.Transmitter.Auto is not null;
        if (adapts)
        {
            link.RequireBothDirections();
        }

        if (adapts || (link.Transmit && (link.IqOut is not null || link.IqIn is null)))
        {
            options.Named(nameof(options.SampleRate), () => link.Transmitter.SamplingOf(link.Transmitter.Mode));
        }

        RefuseSharedFiles(link);
        bool readsFile = link.IqIn is not null && Endpoints.IsFile(link.IqIn.Text);
        return link with
        {
            DropWhenFull = options.Overload is null ? !readsFile : options.Overload == "drop",
            Threads = options.Threads ?? link.Threads,
        };
    }

    public static LinkChange ChangeOf(DaemonOptions options) =>
        new(options.ParseMode(), options.BackOff, options.Transmit, options.Frequency, options.RxGain, options.TxGain)
        {
            Auto = options.ParseAuto(),
        };

    private static ReceiverOptions ReceiverOf(DaemonOptions options, Mode? mode, double? recordedRate)
    {
        // At 40 MS/s the receiver would search for 20 MHz frames as well, at a cost, although the mode says what is expected.
        double? wide = mode?.Bandwidth > ReceiverOptions.UsualChannel ? mode.Bandwidth : null;
        var receiver = new ReceiverOptions
        {
            SampleRate = options.SampleRate
                ?? recordedRate
                ?? options.Bandwidth
                ?? wide
                ?? ReceiverOptions.UsualChannel,
            Bandwidth = options.Bandwidth ?? wide,
            Offset = options.Offset ?? 0,
            IncludeBadFcs = options.BadFcs ?? false,
            MeasureDetail = options.Constellation ?? false,
        };
        options.Named(
            options.Bandwidth is null ? nameof(options.SampleRate) : nameof(options.Bandwidth),
            receiver.Bandwidths
        );
        return options.AlsoReceive is string further ? WithFurtherChannels(receiver, further, options) : receiver;
    }

    // The link's own channel stays the first: it is the one to transmit on and to tune a radio by.
    private static ReceiverOptions WithFurtherChannels(ReceiverOptions own, string further, DaemonOptions options)
    {
        const string Key = nameof(options.AlsoReceive);
        own = own with { Offsets = [own.Offset], Frequency = options.Frequency - own.Offset };
        ReceiverOptions receiver = ChannelChoice.Add(own, [further], options.NameOf(Key));
        return options.Named(Key, () =>
        {
            receiver.CheckChannels();
            return receiver;
        });
    }

    private static TransmitSettings TransmitterOf(DaemonOptions options, Mode? mode, ReceiverOptions receiver)
    {
        double widest = receiver.Bandwidths()[^1];
        mode ??= DefaultMode(receiver);
        var transmitter = new TransmitSettings(
            mode,
            receiver.SampleRate,
            options.BackOff ?? UsualBackOffDb,
            options.Gap ?? UsualGap
        )
        {
            NarrowWidth = widest < ReceiverOptions.UsualChannel ? widest : null,
            Offset = receiver.Offset,
            Window = options.Window ?? options.Device is not null,
        };
        return options.ParseAuto() is AutoMode auto ? transmitter.With(auto, receiver) : transmitter;
    }

    // It fills the narrowest channel that the receiver searches, so that a daemon with the same settings hears it. At
    // exactly 40 MS/s it fills the samples.
    private static Mode DefaultMode(ReceiverOptions receiver)
    {
        double[] widths = receiver.Bandwidths();
        bool fillsSamples =
            receiver is { SampleRate: ReceiverOptions.WideChannel, Offset: 0 } && widths[^1] == receiver.SampleRate;
        double width = fillsSamples ? widths[^1] : widths[0];
        return Mode.Parse($"pas,layout={PasFormat.Instance.Layouts.First(layout => layout.Tones.Bandwidth >= width)}");
    }

    private static RadioSettings? RadioOf(DaemonOptions options, double sampleRate)
    {
        if (options.Device is not string device)
        {
            return null;
        }

        options.Named(nameof(options.Device), () => RadioSettings.DriverOf(device));
        return options.Change(new() { SampleRate = sampleRate, Transmit = options.Transmit ?? false });
    }

    private static NamedAddress? Address(DaemonOptions options, string key, string? text, Action<string, string> check)
    {
        if (text is null)
        {
            return null;
        }

        check(text, options.NameOf(key));
        return new(text, options.NameOf(key));
    }

    private static NamedAddress? OutputFile(DaemonOptions options, string key, string? path, Action<string> check) =>
        path is null ? null : options.Named(key, () =>
            {
                check(path);
                return new NamedAddress(path, options.NameOf(key));
            });

    private static void RefuseSharedFiles(LinkSettings link)
    {
        var taken = new Dictionary<string, string>();
        NamedAddress? input = link.IqIn?.Text == UserFiles.StandardStream ? null : link.IqIn;
        NamedAddress?[] addresses = [input, link.IqOut, link.Record, link.Pcap];
        foreach (NamedAddress file in addresses.OfType<NamedAddress>().Where(address => Endpoints.IsFile(address.Text)))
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
