using Prometheus;
using Radio.Host.Daemon;
using Radio.Link;

namespace Radio.Host.Http;

/// <summary>The status as Prometheus metrics. They are filled in when asked for, so they cost nothing otherwise.</summary>
internal sealed class DaemonMetrics
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private static readonly (string Name, string Help, Func<DaemonStatus, long?> Read)[] Totals =
    [
        ("received_samples", "Samples read from the source.", status => status.Receiver.Samples),
        ("dropped_samples", "Samples dropped because the receiver fell behind.", status =>
            status.Receiver.DroppedSamples
        ),
        ("dropped_blocks", "Blocks dropped because the receiver fell behind.", status => status.Receiver.DroppedBlocks),
        ("lost_samples", "Samples that the source reported lost.", status => status.Receiver.LostSamples),
        ("gaps", "Breaks that the source reported.", status => status.Receiver.Gaps),
        ("detections", "Preambles found.", status => status.Receiver.Detections),
        ("received_frames", "Frames with a good FCS.", status => status.Receiver.Frames),
        ("bad_fcs", "Frames with a bad FCS.", status => status.Receiver.BadFcs),
        ("bad_headers", "Frames with a bad signal field.", status => status.Receiver.BadHeaders),
        ("truncated_frames", "Frames cut by a gap.", status => status.Receiver.Truncated),
        ("missing_map_frames", "Loaded frames whose map had not been heard.", status => status.Receiver.MissingMap),
        ("unsupported_frames", "Frames of a kind that is not decoded.", status => status.Receiver.Skipped.Values.Sum()),
        ("unsent_packets", "Packets that could not be sent.", status => status.Transmitter.DroppedPackets),
        ("rejected_messages", "Messages that were not packets.", status => status.Transmitter.RejectedMessages),
        ("delivered_packets", "Received packets handed to their reader.", status => status.Outputs.Packets),
        ("undelivered_packets", "Received packets that their reader did not take.", status =>
            status.Outputs.DroppedPackets
        ),
        ("uncaptured_frames", "Frames left out of the capture.", status => status.Outputs.DroppedCaptureFrames),
        ("unrecorded_samples", "Samples left out of the recording.", status => status.Outputs.DroppedRecordingSamples),
        ("device_overflows", "Receive overflows of the radio.", status => status.Radio?.Overflows),
        ("device_underflows", "Transmit underflows of the radio.", status => status.Radio?.Underflows),
        ("device_restarts", "Streams restarted after a stall.", status => status.Radio?.Restarts),
        ("device_reconnections", "Times the radio came back.", status => status.Radio?.Reconnections),
    ];

    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();

    public DaemonMetrics(StatusReporter reporter)
    {
        MetricFactory factory = Metrics.WithCustomRegistry(registry);
        DotNetStats.Register(registry);
        var auto = new AutoMetrics(factory);
        registry.AddBeforeCollectCallback(() =>
        {
            DaemonStatus status = reporter.Read();
            Fill(factory, status);
            auto.Fill(status.Auto);
        });
    }

    public Task WriteAsync(Stream output) => registry.CollectAndExportAsTextAsync(output);

    // Asking the factory for a metric again returns the same one.
    private static void Fill(MetricFactory factory, DaemonStatus status)
    {
        foreach ((string name, string help, Func<DaemonStatus, long?> read) in Totals)
        {
            if (read(status) is long total)
            {
                factory.CreateCounter($"radio_{name}_total", help).IncTo(total);
            }
        }

        foreach (ModeTotal mode in status.Transmitter.Modes)
        {
            factory
                .CreateCounter("radio_sent_frames_total", "Frames sent.", "mode")
                .WithLabels(mode.Mode)
                .IncTo(mode.Frames);
            factory
                .CreateCounter("radio_sent_samples_total", "Samples of the frames sent.", "mode")
                .WithLabels(mode.Mode)
                .IncTo(mode.Samples);
            factory
                .CreateCounter("radio_clipped_samples_total", "Samples limited to full scale.", "mode")
                .WithLabels(mode.Mode)
                .IncTo(mode.ClippedSamples);
        }

        factory.CreateGauge("radio_transmit", "1 while transmission is switched on.").Set(status.Transmit ? 1 : 0);
        factory.CreateGauge("radio_problems", "How many problems /health lists.").Set(status.Problems.Count);
    }
}
