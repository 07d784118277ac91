using System.Globalization;
using Radio.Link;
using Radio.Transports.Soapy;

namespace Radio.Host.Daemon;

internal enum LinkKind
{
    BuiltIn,
    Iq,
    Radio,
}

/// <summary>The settings in force, a radio's as read back from it, and the totals since the start.</summary>
internal sealed record DaemonStatus(
    string Version,
    double UptimeS,
    LinkKind Link,
    string Description,
    IReadOnlyList<string> Problems,
    string? Experiment,
    string Mode,
    double SampleRate,
    double? Frequency,
    double? RxGain,
    double? TxGain,
    double BackOff,
    bool Transmit,
    ReceiverStatus Receiver,
    TransmitterStatus Transmitter,
    OutputStatus Outputs,
    RadioCounters? Radio,
    ProcessStatus Process
)
{
    public string Summary() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"sent {Transmitter.Modes.Sum(mode => mode.Frames)} frames and dropped {Transmitter.DroppedPackets}; received {Receiver.Frames} good frames and {Receiver.BadFcs} bad; "
                + $"dropped {Receiver.DroppedSamples} samples and {Outputs.DroppedPackets} received packets"
        );
}

internal sealed record ReceiverStatus(
    long Samples,
    long DroppedSamples,
    long DroppedBlocks,
    long LostSamples,
    long Gaps,
    long Detections,
    long Frames,
    long BadFcs,
    long BadHeaders,
    long Truncated,
    long MultiStream,
    long Vht,
    long OtherUnsupported
);

internal sealed record TransmitterStatus(long DroppedPackets, long RejectedMessages, IReadOnlyList<ModeTotal> Modes);

internal sealed record OutputStatus(
    long Packets,
    long DroppedPackets,
    long DroppedCaptureFrames,
    long DroppedRecordingSamples
);

internal sealed record ProcessStatus(long MemoryBytes, int FullCollections, double CpuS);
