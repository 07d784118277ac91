using Microsoft.Extensions.Logging;
using Radio.Files;
using Radio.Files.Capture;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>Everywhere that received frames go: the packet sink, the capture and the recording's annotations.</summary>
internal sealed class FrameOutputs : IDisposable
{
    private readonly LiveCapture? capture;
    private readonly ReceiverOptions receiver;
    private readonly RecordingTimeline? timeline;

    public FrameOutputs(LinkSettings settings, IPacketSink? packetSink, double? frequency, ILogger logger)
    {
        (receiver, Frequency) = (settings.Receiver, frequency);
        if (settings.IqIn is not null && Endpoints.IsFile(settings.IqIn.Text))
        {
            timeline = new(
                settings.Recorded?.Captures ?? [],
                receiver.SampleRate,
                DateTimeOffset.UtcNow,
                countLost: true
            );
        }

        if (packetSink is not null)
        {
            Packets = new(
                packetSink,
                !settings.DropWhenFull,
                settings.Receiver.MeasureDetail,
                new(logger, settings.PacketsOut!.SettingName)
            );
        }

        if (settings.Pcap is NamedAddress pcap)
        {
            capture = new(pcap.Text, new WarningLog(logger, pcap.SettingName).WarnAlways);
        }

        if (settings.Record is NamedAddress record)
        {
            var log = new WarningLog(logger, record.SettingName);
            Recorder = new(
                new IqFileWriter(
                    record.Text,
                    format: null,
                    receiver.SampleRate,
                    frequency - receiver.Offset,
                    log.WarnAlways
                ),
                settings.DropWhenFull,
                log
            );
        }
    }

    public PacketOutput? Packets { get; }

    public Recorder? Recorder { get; }

    public long DroppedCaptures => capture?.Dropped ?? 0;

    public double? Frequency { get; private set; }

    public void Retuned(double? frequency)
    {
        Frequency = frequency;
        Recorder?.Retuned(frequency - receiver.Offset);
    }

    public void Deliver(ReceivedFrame frame)
    {
        Packets?.Write(frame);
        Note(frame);
    }

    /// <summary>For a frame that is not itself a packet: it goes only to the recording and the capture.</summary>
    public void Note(ReceivedFrame frame)
    {
        double? centre = Frequency - receiver.Offset;
        Recorder?.Annotate(frame, centre);
        if (capture is not null)
        {
            // A stream of bursts has no samples between them, so only a file's frames can be timed by their place in it.
            RecordedMoment? moment = timeline?.At(frame.Sample, frame.SampleCount);
            long timeNs = moment?.TimeNs
                ?? (DateTimeOffset.UtcNow - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;
            capture.TryWrite(FrameRecords.ToCapture(frame, timeNs, centre ?? moment?.Frequency));
        }
    }

    public void Dispose()
    {
        Recorder?.Dispose();
        capture?.Dispose();
    }
}
