using Radio.Phy;

namespace Radio.Link;

/// <summary>What a receive pipeline has counted. Readable from any thread.</summary>
internal sealed class ReceiveTotals
{
    public ReceiverCounters Receiver { get; } = new();

    /// <summary>Samples dropped here because the receiver fell behind.</summary>
    public Tally DroppedSamples { get; } = new();

    public Tally DroppedBlocks { get; } = new();

    /// <summary>Samples that the source says it lost.</summary>
    public Tally LostSamples { get; } = new();

    /// <summary>Breaks that the source reported, of known size or not.</summary>
    public Tally Gaps { get; } = new();
}
