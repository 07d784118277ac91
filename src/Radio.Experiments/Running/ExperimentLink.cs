using Radio.Files;
using Radio.Link;
using Radio.Soapy;
using Radio.Streaming;

namespace Radio.Experiments;

/// <summary>The streams of one run: opened from its plan, or lent by a daemon.</summary>
internal sealed class ExperimentLink : IDisposable
{
    private readonly SampleLink? owned;
    private long underflows;

    public ExperimentLink(ExperimentPlan plan, ExperimentOptions options, ExperimentRole role)
    {
        Lossless = IsLoopback(plan, options);
        if (Lossless)
        {
            owned = SampleLink.OpenLoopback(plan.Sampling.SampleRate, options.Logger);
        }
        else if (!options.IsLent)
        {
            owned = SampleLink.Open(
                SettingsOf(options.Peer is null ? plan : OwnShare(plan, role), role),
                options.Logger
            );
        }

        Sink = owned?.Sink ?? options.Sink;
        Source = owned?.Source ?? options.Source;
        Radio = owned?.Radio ?? options.Radio;
        (Received, Sent) = (options.Received ?? new(), options.Sent);
        underflows = Radio?.Device.Counters.Underflows ?? 0;
        SourceRate = (Source as IqFileReader)?.Layout.SampleRate ?? plan.Sampling.SampleRate;
        HalfDuplex = plan is { IqIn: null, IqOut: null } && Radio is { Device.FullDuplex: false };
    }

    public ISampleSink? Sink { get; }

    public ISampleSource? Source { get; }

    public LinkRadio? Radio { get; }

    public bool HalfDuplex { get; }

    public ReceiveTotals Received { get; }

    public TransmitTotals? Sent { get; }

    public RunRecording? Recording { get; private set; }

    /// <summary>Whether every sample written is sure to be read: our own sockets on loopback.</summary>
    public bool Lossless { get; }

    /// <summary>The source's sample rate, which for a recording made by other means is not the plan's.</summary>
    public double SourceRate { get; }

    public static bool IsLoopback(ExperimentPlan plan, ExperimentOptions options) =>
        !plan.NamesTransport && options is { IsLent: false, Peer: null };

    public static bool IsFile(string? address) => address is not null && Endpoints.IsFile(address);

    /// <summary>Starts the recording. It comes after the results folder, which may hold it.</summary>
    public void StartRecording(ExperimentOptions options)
    {
        if (options.Record is string path)
        {
            var log = new WarningLog(options.Logger, "--record");
            double? centre = Radio?.Device.Actual.Frequency;
            Recording = new(new(path, null, SourceRate, centre, log.WarnAlways, append: options.Resume), log);
        }
    }

    /// <summary>How often the transmitting radio has run dry since the last call.</summary>
    public long TakeUnderflows()
    {
        long before = underflows;
        underflows = Radio?.Device.Counters.Underflows ?? 0;
        return underflows - before;
    }

    public void Dispose()
    {
        try
        {
            Recording?.Dispose();
        }
        finally
        {
            owned?.Dispose();
        }
    }

    // With a peer, the gain of the other role is meant for its radio.
    private static ExperimentPlan OwnShare(ExperimentPlan plan, ExperimentRole role)
    {
        var none = new RadioGain(null);
        return plan with
        {
            Radio = role == ExperimentRole.Transmit ? plan.Radio.WithRxGain(none) : plan.Radio.WithTxGain(none),
        };
    }

    private static SampleLinkSettings SettingsOf(ExperimentPlan plan, ExperimentRole role)
    {
        bool sends = role != ExperimentRole.Receive;
        bool receives = role != ExperimentRole.Transmit;
        bool radioSends = sends && plan.IqOut is null;
        bool radioReceives = receives && plan.IqIn is null;
        return new(plan.Sampling.SampleRate)
        {
            IqOut = sends && plan.IqOut is string output ? new(output, "--iq-out") : null,
            IqIn = receives && plan.IqIn is string input ? new(input, "--iq-in") : null,
            Radio = radioSends || radioReceives ? plan.Radio with { Transmit = radioSends } : null,
            Receive = radioReceives,
            Offset = plan.Offset,
            MaxTxGain = radioSends ? plan.MaxTxGain : null,
        };
    }
}
