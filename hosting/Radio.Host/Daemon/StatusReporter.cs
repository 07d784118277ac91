using System.Diagnostics;
using Radio.Link;
using Radio.Phy;
using Radio.Transports.Soapy;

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
        link.Radio is SoapyRadio radio ? $"radio {radio.Hardware} ({radio.Driver})"
        : settings.Demo is DemoSettings demo
            ? $"built-in channel {demo.Description}{(settings.Link.PacketsIn is null ? " with demo traffic" : "")}"
        : $"IQ {string.Join(", ", new[] { Side("from", settings.Link.IqIn), Side("to", settings.Link.IqOut) }.OfType<string>())}";

    public DaemonStatus Read()
    {
        RadioSettings? tuned = link.Radio?.Actual;
        (ReceiveTotals received, FrameOutputs outputs) = (link.Received, link.Outputs);
        ReceiverCounters frames = received.Receiver;
        return new(
            Version,
            Math.Round(Stopwatch.GetElapsedTime(started).TotalSeconds, 3),
            tuned is not null ? LinkKind.Radio
                : settings.Demo is null ? LinkKind.Iq
                : LinkKind.BuiltIn,
            Description,
            health.Problems,
            experiments.Running?.Id,
            link.Transmitter.Mode.ToString(),
            tuned?.SampleRate ?? settings.Link.Receiver.SampleRate,
            outputs.Frequency,
            tuned?.RxGain,
            tuned?.TxGain,
            link.Transmitter.BackOffDb,
            link.CanTransmit,
            new(
                link.SamplesRead,
                received.DroppedSamples.Value,
                received.DroppedBlocks.Value,
                received.LostSamples.Value,
                received.Gaps.Value,
                frames.Detections,
                frames.Frames,
                frames.BadFcs,
                frames.BadHeaders,
                frames.Truncated,
                frames.MultiStream,
                frames.Vht,
                frames.OtherUnsupported
            ),
            new(link.Sent.DroppedPackets.Value, link.RejectedPackets, link.Sent.Modes),
            new(
                outputs.Packets?.Delivered.Value ?? 0,
                outputs.Packets?.Dropped.Value ?? 0,
                outputs.DroppedCaptures,
                outputs.Recorder?.DroppedSamples.Value ?? 0
            ),
            link.Radio?.Counters,
            new(
                Environment.WorkingSet,
                GC.CollectionCount(GC.MaxGeneration),
                Math.Round(Environment.CpuUsage.TotalTime.TotalSeconds, 3)
            )
        );
    }

    private static string? Side(string direction, NamedAddress? address) =>
        address is null ? null : $"{direction} {address.Text}";
}
