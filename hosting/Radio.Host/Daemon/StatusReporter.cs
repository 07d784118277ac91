using System.Diagnostics;
using Radio.Link;
using Radio.Soapy;

namespace Radio.Host.Daemon;

/// <summary>Gathers the daemon's status from its parts.</summary>
internal sealed class StatusReporter(
    Transceiver link,
    DaemonSettings settings,
    HealthWatch health,
    ExperimentService experiments
)
{
    private readonly long started = Stopwatch.GetTimestamp();

    public static string Version { get; } = typeof(StatusReporter).Assembly.GetName().Version!.ToString(3);

    public string Description =>
        link.Radio?.Device is SoapyRadio radio ? $"radio {radio.Hardware} ({radio.Driver})"
        : settings.Demo is not null && experiments.Running is LiveRun run
            ? $"experiment on the built-in channel {run.Channel}"
        : settings.Demo is DemoSettings demo
            ? $"built-in channel {demo.Description}{(settings.Link.PacketsIn is null ? " with demo traffic" : "")}"
        : $"IQ {string.Join(", ", new[] { Side("from", settings.Link.IqIn), Side("to", settings.Link.IqOut) }.OfType<string>())}";

    // An experiment on the built-in channel has sockets of its own, whose samples only the receiver counts.
    private long SamplesRead => Math.Max(link.SamplesRead, link.Received.Receiver.Samples);

    private LinkKind Kind =>
        link.Radio is not null ? LinkKind.Radio
        : settings.Demo is null ? LinkKind.Iq
        : LinkKind.BuiltIn;

    public DaemonStatus Read()
    {
        RadioSettings? tuned = link.Radio?.Device.Actual;
        FrameOutputs outputs = link.Outputs;
        return new()
        {
            Version = Version,
            UptimeS = Math.Round(Stopwatch.GetElapsedTime(started).TotalSeconds, 3),
            Link = Kind,
            Description = Description,
            Problems = health.Problems,
            Experiment = experiments.Running?.Id,
            Mode = link.Transmitter.ModeName,
            SampleRate = tuned?.SampleRate ?? settings.Link.Receiver.SampleRate,
            Frequency = outputs.Frequency,
            Offset = settings.Link.Receiver.Offset,
            RxGain = tuned?.RxGain,
            TxGain = tuned?.TxGain,
            RxGainStages = tuned?.RxGainStages,
            TxGainStages = tuned?.TxGainStages,
            BackOff = link.Transmitter.BackOffDb,
            Transmit = link.CanTransmit,
            Receiver = ReceiverStatus.Of(SamplesRead, link.Received),
            Transmitter = new(link.Sent.DroppedPackets.Value, link.RejectedPackets, link.Sent.Modes),
            Auto = AutoStatus.Of(link),
            Outputs = new(
                outputs.Packets?.Delivered.Value ?? 0,
                outputs.Packets?.Dropped.Value ?? 0,
                outputs.DroppedCaptures,
                outputs.Recorder?.DroppedSamples.Value ?? 0
            ),
            Radio = link.Radio?.Device.Counters,
            Process = new(
                Environment.WorkingSet,
                GC.CollectionCount(GC.MaxGeneration),
                Math.Round(Environment.CpuUsage.TotalTime.TotalSeconds, 3)
            ),
        };
    }

    private static string? Side(string direction, NamedAddress? address) =>
        address is null ? null : $"{direction} {address.Text}";
}
