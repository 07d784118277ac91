using Radio.Phy;

namespace Radio.Link;

/// <summary>
/// Sees each block just before the frame search does. <paramref name="gap"/> marks a break before it, of
/// <paramref name="lostBefore"/> samples if that is known.
/// </summary>
internal delegate void SampleTap(ReadOnlySpan<Iq> samples, long lostBefore, bool gap);

/// <summary>Watches a receiver for a display. Every call is on the receiver's threads, so none may block.</summary>
internal interface IReceiveMonitor
{
    void OnSamples(ReadOnlySpan<Iq> samples);

    /// <summary>Asked before each frame, on any decoder thread: should it carry its constellation and channel response?</summary>
    bool WantsDetail(int sampleCount);

    void OnFrame(ReceivedFrame frame);
}

internal sealed record ReceivePipelineOptions
{
    /// <summary>
    /// For live sources: when the receiver falls behind the sample clock, drop whole blocks. Otherwise the source is
    /// held back.
    /// </summary>
    public bool DropWhenFull { get; init; }

    /// <summary>
    /// For a source with a buffer of its own: how long in all it may be held back in one backlog before blocks are
    /// dropped.
    /// </summary>
    public TimeSpan Grace { get; init; }

    /// <summary>Decoder threads. Reading and searching have one more each.</summary>
    public int Threads { get; init; } = Math.Min(Environment.ProcessorCount, 8);

    /// <summary>Blocks of <see cref="SampleQueue.BlockLength"/> that may wait. The default is 32 MB, or 105 ms at 40 MS/s.</summary>
    public int QueueBlocks { get; init; } = 256;

    public SampleTap? Tap { get; init; }

    public IReceiveMonitor? Monitor { get; init; }

    /// <summary>The number of the first sample, when earlier ones went to another reader.</summary>
    public long FirstSample { get; init; }

    /// <summary>Totals to add to, for an owner that outlives its pipelines.</summary>
    public ReceiveTotals? Totals { get; init; }
}
