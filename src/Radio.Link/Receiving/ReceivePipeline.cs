using System.Diagnostics;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>
/// The receiver spread over the cores: source → bounded queue → frame search → decoders → frames in order.
/// It starts at once, and calls <c>deliver</c> for one frame at a time. The source stays its owner's to dispose.
/// </summary>
internal sealed class ReceivePipeline : IDisposable
{
    private readonly ReceiverOptions receiverOptions;
    private readonly ReceivePipelineOptions options;
    private readonly ReceiveTotals totals;
    private readonly SampleQueue queue;
    private readonly DecoderPool decoders;
    private TimeSpan graceLeft;
    private long queuedTo;
    private volatile bool stopping;

    public ReceivePipeline(
        ISampleSource source,
        ReceiverOptions receiverOptions,
        Action<ReceivedFrame> deliver,
        ReceivePipelineOptions? options = null
    )
    {
        this.receiverOptions = receiverOptions;
        this.options = options ??= new();
        totals = options.Totals ?? new();
        queue = new(options.QueueBlocks, reserve: options.DropWhenFull);
        decoders = new(options.Monitor is null ? deliver : deliver + options.Monitor.OnFrame);
        var search = new FrameSearch(receiverOptions, Counters, decoders.Add);
        Completion = Task.WhenAll([
            Worker.Start("radio read", () => Read(source)),
            StartStage("radio search", () => Search(search)),
            .. Enumerable
                .Range(0, options.Threads)
                .Select(_ => StartStage("radio decode", () => decoders.Work(NewDecoder()))),
        ]);
    }

    /// <summary>Completes when the stream has ended or been stopped and every frame is delivered; faults if a stage does.</summary>
    public Task Completion { get; }

    public ReceiverCounters Counters => totals.Receiver;

    /// <summary>Every frame that ends before this sample has been delivered. Dropped and lost samples count towards it.</summary>
    public long SamplesProcessed => decoders.SamplesProcessed;

    public long SamplesQueued => Volatile.Read(ref queuedTo);

    public bool HasBacklog => SamplesProcessed < SamplesQueued;

    /// <summary>Samples dropped here because the receiver fell behind.</summary>
    public long DroppedSamples => totals.DroppedSamples.Value;

    /// <summary>Samples that the source says it lost.</summary>
    public long LostSamples => totals.LostSamples.Value;

    public long Gaps => totals.Gaps.Value;

    /// <summary>Stops reading. What was read is still decoded and delivered.</summary>
    public void Stop() => stopping = true;

    /// <summary>Stops, forgets what is queued, and waits for the threads.</summary>
    public void Dispose()
    {
        Abandon();
        Completion.Join();
    }

    private void Read(ISampleSource source)
    {
        try
        {
            var lead = new SampleClockLead(receiverOptions.SampleRate);
            long position = options.FirstSample;
            for (SampleRead read = default; !read.EndOfStream && !stopping; )
            {
                read = source.Read(queue.Space, Worker.PollInterval);
                position += read.LostBefore + read.Count;
                if (read.Gap || read.LostBefore > 0)
                {
                    totals.Gaps.Add();
                    totals.LostSamples.Add(read.LostBefore);
                    queue.MarkGap(read.LostBefore);
                }

                if (read.Count > 0 && !TryQueue(read.Count, lead))
                {
                    totals.DroppedBlocks.Add();
                    totals.DroppedSamples.Add(read.Count);
                }
                else if (read.Count > 0)
                {
                    Volatile.Write(ref queuedTo, position);
                }
            }
        }
        finally
        {
            // Even when the source fails, what it gave is decoded.
            queue.Complete();
        }
    }

    private bool TryQueue(int count, SampleClockLead lead)
    {
        if (!options.DropWhenFull)
        {
            return queue.Commit(count, Timeout.InfiniteTimeSpan);
        }

        graceLeft = queue.IsEmpty ? options.Grace : graceLeft;
        long before = Stopwatch.GetTimestamp();
        bool queued = queue.Commit(count, lead.Advance(count) + graceLeft);
        TimeSpan waited = Stopwatch.GetElapsedTime(before);
        graceLeft = waited < graceLeft ? graceLeft - waited : TimeSpan.Zero;
        return queued;
    }

    private void Search(FrameSearch search)
    {
        long position = options.FirstSample;
        if (position > 0)
        {
            search.Skip(position);
        }

        while (queue.Take() is SampleBlock block)
        {
            options.Tap?.Invoke(block.Samples, block.LostBefore, block.Gap);
            options.Monitor?.OnSamples(block.Samples);
            if (block.Gap)
            {
                search.Skip(block.LostBefore);
            }

            search.Push(block.Samples);
            position += block.LostBefore + block.Count;
            decoders.MarkSearched(position, moreIsWaiting: !queue.IsEmpty);
        }

        search.Flush();
        decoders.Complete();
    }

    private JobDecoder NewDecoder()
    {
        var decoder = new FrameDecoder(Counters);
        return (job, collect) =>
            ReceiveChain.Decode(
                decoder,
                job,
                receiverOptions.IncludeBadFcs,
                receiverOptions.MeasureDetail || options.Monitor?.WantsDetail(job.SampleCount) == true,
                collect
            );
    }

    // A stage that fails must release the others, which would wait for it for ever.
    private Task StartStage(string name, Action stage) => Worker.Start(name, stage, onFailure: Abandon);

    private void Abandon()
    {
        stopping = true;
        queue.Abandon();
        decoders.Abandon();
    }
}
