using Microsoft.Extensions.Logging;
using Radio.Soapy;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>
/// A running link: packets in → <see cref="TransmitPipeline"/> → samples out, and samples in → <see cref="ReceivePipeline"/> →
/// <see cref="FrameOutputs"/>. Any thread may change it, read it or borrow its streams.
/// </summary>
internal sealed partial class Transceiver : IDisposable
{
    // A ZeroMQ sender queues what is not read: GNU Radio's PUB sink keeps about 200 ms at 40 MS/s before it drops unseen.
    private static readonly TimeSpan SocketGrace = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private readonly LinkSettings settings;
    private readonly IReceiveMonitor? monitor;
    private readonly WarningLog transmitLog;
    private readonly LinkEndpoints endpoints;
    private readonly RecordedSource? source;
    private readonly TaskCompletionSource completion = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private volatile ReceivePipeline? receiving;
    private SendingPipeline? transmitting;
    private bool lent;
    private bool closed;

    /// <summary>Warms up, opens everything and starts.</summary>
    public Transceiver(LinkSettings settings, StandIns? standIns, IReceiveMonitor? monitor, ILogger logger)
    {
        (this.settings, this.monitor, loopsBack) = (settings, monitor, standIns is not null);
        (Transmitter, Transmit) = (settings.Transmitter, settings.Transmit);
        transmitLog = new(logger, settings.PacketsIn?.SettingName ?? "transmitter");
        ReceiverWarmUp.Run(settings.Receiver, [Transmitter.Mode, .. ReceiverWarmUp.CommonModes(settings.Receiver)]);
        Follow(Transmitter);
        if (ReadsLiveSocket)
        {
            SocketWarmUp.Run();
        }

        endpoints = new(settings, standIns, logger);
        try
        {
            Outputs = new(settings, endpoints.PacketSink, Radio?.Frequency ?? settings.Frequency, logger);
        }
        catch
        {
            endpoints.Dispose();
            throw;
        }

        source = endpoints.Samples.Source is null ? null : new(endpoints.Samples.Source, Outputs.Recorder);
        StartPipelines();
    }

    /// <summary>Faults when a pipeline does. Completes when the samples have ended and there is nothing to transmit.</summary>
    public Task Completion => completion.Task;

    public ReceiveTotals Received { get; } = new();

    public TransmitTotals Sent { get; } = new();

    public FrameOutputs Outputs { get; }

    public LinkRadio? Radio => endpoints.Samples.Radio;

    public TransmitSettings Transmitter { get; private set; }

    public bool Transmit { get; private set; }

    public bool CanTransmit => Transmit && endpoints.Samples.Sink is not null;

    public bool CanReceive => source is not null;

    public long SamplesRead => source?.Samples.Value ?? 0;

    public long RejectedPackets => endpoints.PacketSource?.Rejected ?? 0;

    /// <summary>How far the receiver has got, if samples are waiting for it. A figure that stands still shows a stall.</summary>
    public long? ProgressOfBacklog => receiving is { HasBacklog: true } busy ? busy.SamplesProcessed : null;

    private bool ReadsLiveSocket =>
        settings is { DropWhenFull: true, IqIn: NamedAddress input } && !Endpoints.IsFile(input.Text);

    /// <summary>Applies all of the change or none of it, except that a radio is switched off even if the rest fails.</summary>
    public void Change(LinkChange change)
    {
        lock (gate)
        {
            RefuseIfBusy();
            TransmitSettings transmitter = WithMode(change) with
            {
                BackOffDb = change.BackOffDb ?? Transmitter.BackOffDb,
            };
            bool transmit = change.Transmit ?? Transmit;
            if (change.Mode is not null || change.Auto is not null || change.Transmit == true)
            {
                transmitter.SamplingOf(transmitter.Mode);
            }

            RadioSettings? tuning = Tuning(change, transmit);
            bool changesStation = transmitter.Auto != Transmitter.Auto;
            if (transmit != Transmit || changesStation)
            {
                StopTransmitting();
            }

            try
            {
                Retune(tuning);
                if (changesStation)
                {
                    Follow(transmitter);
                }

                (Transmitter, Transmit) = (transmitter, transmit);
                transmitting?.Settings = transmitter;
            }
            finally
            {
                StartPipelines();
            }
        }
    }

    private void RefuseIfBusy()
    {
        if (lent || closed)
        {
            throw new RunFailedException(lent ? "An experiment is using the link." : "The daemon is stopping.");
        }
    }

    private RadioSettings? Tuning(LinkChange change, bool transmit)
    {
        if (Radio?.Wanted is not RadioSettings now)
        {
            return change is { Frequency: null, RxGain: null, TxGain: null }
                ? null
                : throw new BadInputException(
                    "Frequency and gain are settings of a radio, and this daemon has none. The back-off sets the transmit level."
                );
        }

        RadioSettings tuning = now.WithRxGain(change.RxGain).WithTxGain(change.TxGain) with
        {
            Frequency = change.Frequency ?? now.Frequency,
            Transmit = transmit,
        };
        return tuning is { Transmit: true, Frequency: null }
            ? throw new BadInputException("Give a frequency before switching transmission on.")
            : tuning;
    }

    private void Retune(RadioSettings? tuning)
    {
        if (tuning is null || tuning == Radio!.Wanted)
        {
            return;
        }

        // Switching off must work whatever the radio says to the rest, even while it is unplugged.
        if (!tuning.Transmit)
        {
            endpoints.Samples.KeyRadio(false);
            Transmit = false;
            Radio.SwitchOff();
        }

        if (tuning != Radio.Wanted || Radio.Device.Counters.Connected)
        {
            Radio.Retune(tuning);
            Outputs.Retuned(Radio.Frequency);
            endpoints.Samples.KeyRadio(tuning.Transmit);
        }
    }

    private void StartPipelines()
    {
        if (receiving is null && source is { HasEnded: false })
        {
            var options = new ReceivePipelineOptions
            {
                DropWhenFull = settings.DropWhenFull,
                Grace = ReadsLiveSocket ? SocketGrace : TimeSpan.Zero,
                Threads = settings.Threads,
                Monitor = monitor,
                Totals = Received,
                FirstSample = source.Position,
            };
            receiving = new(source, settings.Receiver with { Maps = maps }, Deliver, options);
            Watch(receiving.Completion, isTheEnd: () => source.HasEnded && endpoints.PacketSource is null);
        }

        if (transmitting is null && (transmitting = NewTransmitPipeline()) is not null)
        {
            Watch(transmitting.Completion, isTheEnd: () => false);
        }
    }

    private void Watch(Task pipeline, Func<bool> isTheEnd) =>
        pipeline.ContinueWith(
            ended =>
                ended.Exception is AggregateException error
                    ? completion.TrySetException(error.InnerExceptions)
                    : isTheEnd() && completion.TrySetResult(),
            TaskScheduler.Default
        );

    private void StopTransmitting()
    {
        transmitting?.Stop(drain: false);
        transmitting?.Completion.Join(Moment);
        transmitting?.Dispose();
        transmitting = null;
    }

    private void StopReceiving()
    {
        receiving?.Stop();
        receiving?.Completion.Join(Moment);
        Outputs.Packets?.Hurry = true;
        receiving?.Dispose();
        Outputs.Packets?.Hurry = false;
        receiving = null;
    }
}
