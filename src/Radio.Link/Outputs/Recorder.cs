using System.Collections.Concurrent;
using System.Diagnostics;
using Radio.Files;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>
/// Records a stream while it is being received. The disk has a thread and a bounded queue of its own, so a slow or
/// full one costs only the recording.
/// </summary>
internal sealed class Recorder : IDisposable
{
    private const int QueueBlocks = 192;
    private const int MostWaitingFrames = 4096;

    // Rewriting the metadata takes longer as frames pile up, so it is given a fixed small share of the time.
    private const int FlushSpacing = 200;
    private static readonly TimeSpan ShortestFlushInterval = TimeSpan.FromSeconds(2);

    private readonly IqFileWriter file;
    private readonly TimeSpan patience;
    private readonly WarningLog log;
    private readonly SampleQueue queue = new(QueueBlocks, reserve: false);
    private readonly ConcurrentQueue<FrameAnnotation> frames = new();
    private readonly Task writing;
    private double? frequency;

    public Recorder(IqFileWriter file, bool dropWhenFull, WarningLog log)
    {
        this.file = file;
        this.log = log;
        patience = dropWhenFull ? TimeSpan.Zero : Timeout.InfiniteTimeSpan;
        writing = Worker.Start("radio record", WriteUntilDone);
    }

    public Tally DroppedSamples { get; } = new();

    /// <summary>Why the recording ended early, if it did.</summary>
    public string? Failure { get; private set; }

    /// <summary>One thread at a time.</summary>
    public void Add(ReadOnlySpan<Iq> samples, in SampleRead read)
    {
        if (read.Gap || read.LostBefore > 0)
        {
            queue.MarkGap(read.LostBefore);
        }

        for (int done = 0; done < samples.Length; done += SampleQueue.BlockLength)
        {
            ReadOnlySpan<Iq> block = samples[done..Math.Min(done + SampleQueue.BlockLength, samples.Length)];
            block.CopyTo(queue.Space);
            if (!queue.Commit(block.Length, patience))
            {
                DroppedSamples.Add(block.Length);
                log.Warn(
                    "the disk is too slow, so the recording has a gap. A .cs16 or .cs8 file needs a half or a quarter of the speed."
                );
            }
        }
    }

    public void Annotate(ReceivedFrame frame, double? centre)
    {
        if (frames.Count < MostWaitingFrames)
        {
            frames.Enqueue(FrameRecords.ToAnnotation(frame, centre));
        }
    }

    /// <summary>The radio was retuned. The gap that follows starts a capture segment at the new frequency.</summary>
    public void Retuned(double? newFrequency)
    {
        lock (frames)
        {
            frequency = newFrequency;
        }
    }

    /// <summary>Writes what is queued and completes the file.</summary>
    public void Dispose()
    {
        queue.Complete();
        writing.Join();
    }

    private void WriteUntilDone()
    {
        try
        {
            using (file)
            {
                Write();
            }
        }
        catch (Exception error) when (error is IOException or RunFailedException or UnauthorizedAccessException)
        {
            Failure = $"The recording has stopped: {error.Message}";
            log.WarnAlways(Failure);
        }
        finally
        {
            queue.Abandon();
        }
    }

    private void Write()
    {
        long position = 0;
        var nextFlush = new Deadline(ShortestFlushInterval);
        while (queue.Take() is SampleBlock block)
        {
            if (block.Gap)
            {
                lock (frames)
                {
                    file.MarkGap(block.LostBefore, frequency);
                }
            }

            file.Write(block.Samples);
            position += block.LostBefore + block.Count;
            AnnotateBefore(position);
            if (nextFlush.HasPassed)
            {
                long start = Stopwatch.GetTimestamp();
                file.Flush();
                nextFlush = new(ShortestFlushInterval + Stopwatch.GetElapsedTime(start) * FlushSpacing);
            }
        }

        AnnotateBefore(position);
    }

    // A frame's place in the file is known only once every gap before it is.
    private void AnnotateBefore(long position)
    {
        while (frames.TryPeek(out FrameAnnotation next) && next.Sample < position && frames.TryDequeue(out _))
        {
            file.Annotate(next);
        }
    }
}
