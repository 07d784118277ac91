namespace Radio.Link;

internal sealed class SampleBlock
{
    public Iq[] Buffer { get; } = new Iq[SampleQueue.BlockLength];

    public int Count { get; set; }

    /// <summary>The stream is broken just before this block.</summary>
    public bool Gap { get; set; }

    public long LostBefore { get; set; }

    public ReadOnlySpan<Iq> Samples => Buffer.AsSpan(0, Count);
}

/// <summary>
/// A bounded queue of sample blocks from one producer to one consumer. Blocks are reused, the most recent first, as it
/// is still in the cache.
/// </summary>
internal sealed class SampleQueue
{
    public const int BlockLength = 16384;

    private readonly object gate = new();
    private readonly Queue<SampleBlock> waiting;
    private readonly Stack<SampleBlock> free;
    private readonly int capacity;
    private SampleBlock filling = new();
    private SampleBlock? newest;
    private SampleBlock? taken;
    private long lostSinceQueued;
    private bool brokenSinceQueued;
    private bool closed;

    /// <param name="capacity">The most blocks that may wait.</param>
    /// <param name="reserve">Take all the memory now, so that the first backlog costs no page faults and no collection.</param>
    public SampleQueue(int capacity, bool reserve)
    {
        this.capacity = capacity;
        waiting = new(capacity);
        free = new(capacity + 1);
        while (reserve && free.Count <= capacity)
        {
            free.Push(new());
            Array.Clear(free.Peek().Buffer);
        }
    }

    /// <summary>Where the producer puts its next samples.</summary>
    public Span<Iq> Space => filling.Buffer;

    public bool IsEmpty
    {
        get
        {
            lock (gate)
            {
                return waiting.Count == 0;
            }
        }
    }

    /// <summary>Notes a break before the next samples.</summary>
    public void MarkGap(long lostSamples)
    {
        brokenSinceQueued = true;
        lostSinceQueued += lostSamples;
    }

    /// <summary>
    /// Queues the first <paramref name="count"/> samples of <see cref="Space"/>. If no room comes in time they become a
    /// gap, and the result is false.
    /// </summary>
    public bool Commit(int count, TimeSpan patience)
    {
        lock (gate)
        {
            // Short reads share a block while they wait, so that the queue's depth in time does not depend on the sender's message size.
            if (waiting.Count > 0 && !brokenSinceQueued && newest!.Count + count <= BlockLength)
            {
                Space[..count].CopyTo(newest.Buffer.AsSpan(newest.Count));
                newest.Count += count;
                return true;
            }

            while (waiting.Count == capacity && !closed)
            {
                if (patience == TimeSpan.Zero || (!Monitor.Wait(gate, patience) && waiting.Count == capacity))
                {
                    MarkGap(count);
                    return false;
                }
            }

            if (!closed)
            {
                Enqueue(count);
            }

            return true;
        }
    }

    /// <summary>The next block, valid until the next call; null once the queue is closed and empty.</summary>
    public SampleBlock? Take()
    {
        lock (gate)
        {
            if (taken is not null)
            {
                free.Push(taken);
            }

            while (!waiting.TryDequeue(out taken) && !closed)
            {
                Monitor.Wait(gate);
            }

            // A producer that is held back wakes for several blocks at a time, which saves context switches.
            if (capacity - waiting.Count > capacity / 32)
            {
                Monitor.Pulse(gate);
            }

            return taken;
        }
    }

    /// <summary>The producer has finished. A last gap still reaches the consumer, as an empty block.</summary>
    public void Complete()
    {
        lock (gate)
        {
            if (brokenSinceQueued && !closed)
            {
                Enqueue(0);
            }

            closed = true;
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Forgets what is waiting and releases both sides. Any thread may call this.</summary>
    public void Abandon()
    {
        lock (gate)
        {
            closed = true;
            waiting.Clear();
            Monitor.PulseAll(gate);
        }
    }

    private void Enqueue(int count)
    {
        (filling.Count, filling.Gap, filling.LostBefore) = (count, brokenSinceQueued, lostSinceQueued);
        (brokenSinceQueued, lostSinceQueued) = (false, 0);
        waiting.Enqueue(newest = filling);
        filling = free.TryPop(out SampleBlock? reused) ? reused : new();
        Monitor.Pulse(gate);
    }
}
