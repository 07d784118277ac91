using System.Globalization;
using Radio.Link;
using Radio.Phy.Search;
using Radio.Soapy;

namespace Radio.Host.Daemon;

internal enum LinkKind
{
    BuiltIn,
    Iq,
    Radio,
}

/// <summary>The settings in force, a radio's as read back from it, and the totals since the start.</summary>
internal sealed record DaemonStatus
{
    public required string Version { get; init; }

    public required double UptimeS { get; init; }

    public required LinkKind Link { get; init; }

    public required string Description { get; init; }

    public required IReadOnlyList<string> Problems { get; init; }

    public required string? Experiment { get; init; }

    public required string Mode { get; init; }

    public required double SampleRate { get; init; }

    public required double? Frequency { get; init; }

    public required double Offset { get; init; }

    public required double? RxGain { get; init; }

    public required double? TxGain { get; init; }

    public required string? RxGainStages { get; init; }

    public required string? TxGainStages { get; init; }

    public required double BackOff { get; init; }

    public required bool Transmit { get; init; }

    public required ReceiverStatus Receiver { get; init; }

    public required TransmitterStatus Transmitter { get; init; }

    /// <summary>Null unless the mode is auto.</summary>
    public required AutoStatus? Auto { get; init; }

    public required OutputStatus Outputs { get; init; }

    public required RadioCounters? Radio { get; init; }

    public required ProcessStatus Process { get; init; }

    public string Summary() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"sent {Transmitter.Modes.Sum(mode => mode.Frames)} frames "
                + $"and dropped {Transmitter.DroppedPackets + (Auto?.Totals.AbandonedPackets ?? 0)}; "
                + $"received {Receiver.Frames} good frames and {Receiver.BadFcs} bad; "
                + $"dropped {Receiver.DroppedSamples} samples and {Outputs.DroppedPackets} received packets"
        );
}

internal sealed record ReceiverStatus
{
    public required long Samples { get; init; }

    public required long DroppedSamples { get; init; }

    public required long DroppedBlocks { get; init; }

    public required long LostSamples { get; init; }

    public required long Gaps { get; init; }

    public required long Detections { get; init; }

    public required long Frames { get; init; }

    public required long BadFcs { get; init; }

    public required long BadHeaders { get; init; }

    public required long Truncated { get; init; }

    public required long MissingMap { get; init; }

    public required long MultiStream { get; init; }

    public required long Vht { get; init; }

    public required long OtherUnsupported { get; init; }

    /// <summary>Every kind of frame that is not decoded, by name.</summary>
    public required IReadOnlyDictionary<string, long> Skipped { get; init; }

    public static ReceiverStatus Of(long samples, ReceiveTotals totals) =>
        new()
        {
            Samples = samples,
            DroppedSamples = totals.DroppedSamples.Value,
            DroppedBlocks = totals.DroppedBlocks.Value,
            LostSamples = totals.LostSamples.Value,
            Gaps = totals.Gaps.Value,
            Detections = totals.Receiver.Detections,
            Frames = totals.Receiver.Frames,
            BadFcs = totals.Receiver.BadFcs,
            BadHeaders = totals.Receiver.BadHeaders,
            Truncated = totals.Receiver.Truncated,
            MissingMap = totals.Receiver.MissingMap,
            MultiStream = totals.Receiver.MultiStream,
            Vht = totals.Receiver.Vht,
            OtherUnsupported = totals.Receiver.OtherUnsupported,
            Skipped = SkippedKind.All.ToDictionary(kind => kind.Key, kind => totals.Receiver.Total(kind.Outcome)),
        };
}

internal sealed record TransmitterStatus(long DroppedPackets, long RejectedMessages, IReadOnlyList<ModeTotal> Modes);

internal sealed record OutputStatus(
    long Packets,
    long DroppedPackets,
    long DroppedCaptureFrames,
    long DroppedRecordingSamples
);

internal sealed record ProcessStatus(long MemoryBytes, int FullCollections, double CpuS);
