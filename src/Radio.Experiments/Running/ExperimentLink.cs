using Radio.Transports;
using Radio.Transports.Files;
using Radio.Transports.Soapy;

namespace Radio.Experiments;

/// <summary>The open transports of one run.</summary>
internal sealed class ExperimentLink : IDisposable
{
    private const int BindAttempts = 5;
    private const double RateTolerance = 1e-4;

    private readonly Stack<IDisposable> owned = [];
    private readonly ExperimentPlan plan;
    private readonly ExperimentOptions options;
    private SoapyRadio? radio;
    private long underflows;

    private ExperimentLink(ExperimentPlan plan, ExperimentOptions options)
    {
        this.plan = plan;
        this.options = options;
    }

    public ISampleSink? Sink { get; private set; }

    public ISampleSource? Source { get; private set; }

    public IqFileWriter? Recording { get; private set; }

    /// <summary>Whether every sample written is sure to be read: our own sockets on loopback.</summary>
    public bool Lossless { get; private set; }

    /// <summary>The source's sample rate over the plan's; above 1 for a recording made by other means.</summary>
    public double Oversampling { get; private set; } = 1;

    /// <summary>The radio's settings as read back.</summary>
    public RadioSettings? Device => radio?.Actual ?? options.Device;

    public static bool IsLoopback(ExperimentPlan plan, ExperimentOptions options) =>
        !plan.NamesTransport && options is { Sink: null, Source: null };

    /// <summary>The role that the transports allow. It refuses one that they do not, without opening anything.</summary>
    public static ExperimentRole RoleOf(ExperimentPlan plan, ExperimentOptions options)
    {
        bool lent = options is not { Sink: null, Source: null };
        if (!lent && plan.NamesDevice && options.Role is null && !IsFile(plan.IqIn))
        {
            throw new BadInputException(
                "With a radio, say what this PC does: --role transmit, receive or both. Only transmit and both switch transmission on."
            );
        }

        bool canSend = lent ? options.Sink is not null : plan.IqOut is not null || plan.NamesDevice;
        bool canReceive = lent ? options.Source is not null : plan.IqIn is not null || plan.NamesDevice;
        ExperimentRole role = options.Role
            ?? (canSend, canReceive) switch
            {
                (true, false) => ExperimentRole.Transmit,
                (false, true) => ExperimentRole.Receive,
                _ => !lent && IsFile(plan.IqIn) ? ExperimentRole.Receive : ExperimentRole.Both,
            };
        bool loopback = role == ExperimentRole.Both && IsLoopback(plan, options);
        string? mistake = role switch
        {
            not ExperimentRole.Receive when !canSend && !loopback => "Transmitting needs --iq-out or --device.",
            not ExperimentRole.Transmit when !canReceive && !loopback => "Receiving needs --iq-in or --device.",
            ExperimentRole.Both when !lent && (IsFile(plan.IqIn) || IsFile(plan.IqOut)) =>
                "A file cannot answer a first pass. Write it with --role transmit, then read it with --role receive.",
            ExperimentRole.Transmit when options.Record is not null =>
                "--record keeps received samples, so it belongs on the receiving side.",
            not ExperimentRole.Receive when plan is { Channel: not null, NamesDevice: true, IqOut: null } =>
                "The built-in channel would send its noise over the air. Leave out channel when using a radio.",
            not ExperimentRole.Receive
                when !lent && plan is { NamesDevice: true, IqOut: null, Radio.Frequency: null } =>
                "Nothing is radiated until you give --frequency.",
            not ExperimentRole.Both when plan is { Snr: not null, SweepLevels: null } =>
                "With no back channel the transmitter cannot know the SNR. Give levels in dBFS, or find them with --first-pass.",
            _ => null,
        };
        return mistake is null ? role : throw new BadInputException(mistake);
    }

    public static ExperimentLink Open(ExperimentPlan plan, ExperimentOptions options, ExperimentRole role)
    {
        var link = new ExperimentLink(plan, options);
        try
        {
            link.Open(role);
            return link;
        }
        catch
        {
            link.Dispose();
            throw;
        }
    }

    public static bool IsFile(string? address) => address is not null && Endpoints.IsFile(address);

    /// <summary>Starts the recording. It comes after the results folder, which may hold it.</summary>
    public void StartRecording()
    {
        if (options.Record is string path)
        {
            Recording = Own(
                new IqFileWriter(
                    path,
                    null,
                    plan.Clock * Oversampling,
                    Device?.Frequency,
                    new WarningLog(Context("--record")).WarnAlways
                )
            );
        }
    }

    /// <summary>How often the transmitting radio has run dry since the last call.</summary>
    public long TakeUnderflows()
    {
        long before = underflows;
        underflows = radio?.Counters.Underflows ?? 0;
        return underflows - before;
    }

    public void Dispose()
    {
        while (owned.TryPop(out IDisposable? transport))
        {
            transport.Dispose();
        }
    }

    private void Open(ExperimentRole role)
    {
        if (IsLoopback(plan, options))
        {
            OpenLoopback();
            return;
        }

        if (role != ExperimentRole.Receive)
        {
            Sink = options.Sink
                ?? Own(
                    plan.IqOut is null
                        ? OpenRadio(role).OpenTransmitter()
                        : Endpoints.OpenSampleSink(plan.IqOut, Context("--iq-out"))
                );
        }

        if (role != ExperimentRole.Transmit)
        {
            Source = options.Source
                ?? Own(
                    plan.IqIn is null
                        ? OpenRadio(role).OpenReceiver()
                        : Endpoints.OpenSampleSource(plan.IqIn, Context("--iq-in"))
                );
            Oversampling = Source is IqFileReader { Layout.SampleRate: double recorded } ? recorded / plan.Clock : 1;
        }
    }

    // Another program may take the port between our finding it free and binding it.
    private void OpenLoopback()
    {
        for (int attempt = 1; Sink is null; attempt++)
        {
            string address = Endpoints.FreeLoopbackAddress();
            try
            {
                Sink = Own(Endpoints.OpenSampleSink(address, Context("loopback")));
                Source = Own(Endpoints.OpenSampleSource(address, Context("loopback")));
            }
            catch (RunFailedException) when (Sink is null && attempt < BindAttempts) { }
        }

        Lossless = true;
    }

    private SoapyRadio OpenRadio(ExperimentRole role)
    {
        bool transmit = role != ExperimentRole.Receive && plan.IqOut is null;
        radio ??= Own(
            SoapyRadio.Open(plan.Radio with { SampleRate = plan.Clock, Transmit = transmit }, options.Logger)
        );
        if (transmit && role == ExperimentRole.Both && plan.IqIn is null && !radio.FullDuplex)
        {
            throw new BadInputException(
                "This radio is half duplex and cannot hear itself. Use two radios, with --role transmit and --role receive."
            );
        }

        return Math.Abs(radio.Actual.SampleRate / plan.Clock - 1) <= RateTolerance
            ? radio
            : throw new BadInputException(
                $"The radio runs at {radio.Actual.SampleRate / 1e6:0.####} MS/s when asked for {plan.Clock / 1e6:0.####}. Set sample_rate to a rate that both radios have."
            );
    }

    private EndpointContext Context(string settingName) => new(settingName, plan.Clock, options.Logger);

    private T Own<T>(T transport)
        where T : IDisposable
    {
        owned.Push(transport);
        return transport;
    }
}
