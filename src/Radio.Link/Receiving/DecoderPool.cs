using Radio.Phy;

namespace Radio.Link;

internal delegate void JobDecoder(FrameJob job, Action<ReceivedFrame> collect);

/// <summary>
/// Decodes frames on several threads and delivers them in the order they were added. Jobs sit in a ring;
/// whichever thread finishes the oldest one delivers it and any finished ones behind it.
/// </summary>
internal sealed class DecoderPool
{
    // No more than the shared array pool keeps for one core, so that a backlog leaves no garbage.
    private const int SlotCount = 32;

    // Each job holds a copy of its samples, so a run of very long frames must not fill every slot.
    private const long MostSamplesHeld = 1 << 20;

    // Waking a thread costs about as much as decoding a short frame, so in a backlog jobs gather for so many blocks.
    private const int MostBlocksHeld = 4;

    private readonly object gate = new();
    private readonly Slot[] slots = [.. Enumerable.Range(0, SlotCount).Select(_ => new Slot())];
    private readonly Action<ReceivedFrame> deliver;
    private long added;
    private long started;
    private long delivered;
    private long samplesHeld;
    private long samplesProcessed;
    private int idleDecoders;
    private int blocksHeld;
    private bool inBacklog;
    private bool delivering;
    private bool searchWaits;
    private bool closed;
    private bool abandoned;

    public DecoderPool(Action<ReceivedFrame> deliver) => this.deliver = deliver;

    /// <summary>Every frame that ends before this sample has been delivered.</summary>
    public long SamplesProcessed => Volatile.Read(ref samplesProcessed);

    /// <summary>Takes over a job, waiting while the ring is full. In a backlog it may rest for a few blocks.</summary>
    public void Add(FrameJob job)
    {
        lock (gate)
        {
            while ((added - delivered == SlotCount || samplesHeld > MostSamplesHeld) && !abandoned)
            {
                WakeDecoders();
                searchWaits = true;
                Monitor.Wait(gate);
            }

            searchWaits = false;
            if (abandoned)
            {
                job.Dispose();
                return;
            }

            Slot slot = slots[added++ % SlotCount];
            (slot.Job, slot.SampleCount, slot.SearchedTo, slot.Decoded) = (job, job.SampleCount, 0, false);
            samplesHeld += job.SampleCount;
            if (!inBacklog || added - started >= SlotCount / 2)
            {
                WakeDecoders();
            }
        }
    }

    /// <summary>Every job that ends before <paramref name="sample"/> has been added.</summary>
    public void MarkSearched(long sample, bool moreIsWaiting)
    {
        lock (gate)
        {
            inBacklog = moreIsWaiting;
            if (started < added && (!inBacklog || ++blocksHeld >= MostBlocksHeld))
            {
                WakeDecoders();
            }

            if (added == delivered)
            {
                Volatile.Write(ref samplesProcessed, sample);
            }
            else
            {
                slots[(added - 1) % SlotCount].SearchedTo = sample;
            }
        }
    }

    /// <summary>The loop of one decoder thread. It returns when the pool is complete and empty, or abandoned.</summary>
    public void Work(JobDecoder decode)
    {
        while (NextSlot() is Slot slot)
        {
            Process(slot, decode);
        }
    }

    public void Complete()
    {
        lock (gate)
        {
            closed = true;
            Monitor.PulseAll(gate);
        }
    }

    public void Abandon()
    {
        lock (gate)
        {
            abandoned = true;
            while (started < added)
            {
                slots[started++ % SlotCount].Job!.Dispose();
            }

            Complete();
        }
    }

    private void WakeDecoders()
    {
        blocksHeld = 0;
        for (long jobs = Math.Min(added - started, idleDecoders); jobs > 0; jobs--)
        {
            Monitor.Pulse(gate);
        }
    }

    private void Process(Slot slot, JobDecoder decode)
    {
        using (FrameJob job = slot.Job!)
        {
            slot.Job = null;
            decode(job, slot.Collect);
        }

        for (Slot? oldest = Finish(slot); oldest is not null; oldest = Retire(oldest))
        {
            oldest.Frames.ForEach(deliver);
            oldest.Frames.Clear();
        }
    }

    private Slot? NextSlot()
    {
        lock (gate)
        {
            while (started == added && !closed)
            {
                idleDecoders++;
                Monitor.Wait(gate);
                idleDecoders--;
            }

            return started < added ? slots[started++ % SlotCount] : null;
        }
    }

    private Slot? Finish(Slot slot)
    {
        lock (gate)
        {
            slot.Decoded = true;
            return delivering ? null : ClaimOldest();
        }
    }

    private Slot? Retire(Slot oldest)
    {
        lock (gate)
        {
            delivered++;
            samplesHeld -= oldest.SampleCount;
            Volatile.Write(ref samplesProcessed, Math.Max(samplesProcessed, oldest.SearchedTo));

            // Waking the search for half a ring at a time saves a context switch on every frame under load.
            if (searchWaits && added - delivered <= SlotCount / 2)
            {
                Monitor.PulseAll(gate);
            }

            return ClaimOldest();
        }
    }

    private Slot? ClaimOldest()
    {
        Slot oldest = slots[delivered % SlotCount];
        delivering = delivered < added && oldest.Decoded && !abandoned;
        return delivering ? oldest : null;
    }

    private sealed class Slot
    {
        public Slot() => Collect = Frames.Add;

        public List<ReceivedFrame> Frames { get; } = [];

        public Action<ReceivedFrame> Collect { get; }

        public FrameJob? Job { get; set; }

        public int SampleCount { get; set; }

        public long SearchedTo { get; set; }

        public bool Decoded { get; set; }
    }
}
