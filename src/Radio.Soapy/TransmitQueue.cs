using Radio.Streaming;

namespace Radio.Soapy;

/// <summary>The samples between the thread that builds frames and the one that writes to the driver, with the ends of bursts.</summary>
internal sealed class TransmitQueue(int capacity)
{
    private static readonly TimeSpan CancelInterval = TimeSpan.FromMilliseconds(20);

    private readonly object gate = new();
    private readonly Iq[] ring = new Iq[capacity];
    private readonly Queue<long> burstEnds = [];
    private long added;
    private long taken;
    private bool burstIsOpen;
    private volatile bool discarded;
    private volatile bool busy;

    /// <summary>From the first sample added until the writer finds that the radio has sent everything.</summary>
    public bool IsBusy => busy;

    /// <summary>From <see cref="Discard"/> until the writer has silenced the radio.</summary>
    public bool IsDiscarded => discarded;

    private long Waiting => added - taken;

    /// <summary>Adds as many as fit, after a short wait for room if few do. Returns how many.</summary>
    public int Add(ReadOnlySpan<Iq> samples)
    {
        lock (gate)
        {
            if (ring.Length - Waiting < Math.Min(samples.Length, ring.Length / 8))
            {
                Monitor.Wait(gate, CancelInterval);
            }

            int count = (int)Math.Min(samples.Length, ring.Length - Waiting);
            int at = (int)(added % ring.Length);
            int beforeWrap = Math.Min(count, ring.Length - at);
            samples[..beforeWrap].CopyTo(ring.AsSpan(at));
            samples[beforeWrap..count].CopyTo(ring);
            added += count;
            burstIsOpen = busy = true;
            Monitor.PulseAll(gate);
            return count;
        }
    }

    public void EndBurst()
    {
        lock (gate)
        {
            if (burstIsOpen)
            {
                burstIsOpen = false;
                burstEnds.Enqueue(added);
                Monitor.PulseAll(gate);
            }
        }
    }

    /// <summary>Drops what is waiting, and tells the writer to drop what it has.</summary>
    public void Discard()
    {
        lock (gate)
        {
            (taken, burstIsOpen, discarded) = (added, false, true);
            burstEnds.Clear();
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Waits a moment. Returns whether the writer is still at work.</summary>
    public bool AwaitIdle() => !Await(() => !busy, CancelInterval);

    /// <summary>Waits a moment. Returns whether the writer has yet to act on <see cref="Discard"/>.</summary>
    public bool AwaitSilence() => !Await(() => !discarded, CancelInterval);

    /// <summary>For the writer: waits until that many samples or the end of a burst are waiting.</summary>
    public bool AwaitSamples(int least, TimeSpan timeout)
    {
        var deadline = new Deadline(timeout);
        lock (gate)
        {
            while (Waiting < least && burstEnds.Count == 0 && !discarded && !deadline.HasPassed)
            {
                Monitor.Wait(gate, deadline.NextWait(timeout));
            }

            return Waiting >= least || burstEnds.Count > 0;
        }
    }

    /// <summary>For the writer: takes samples of one burst, a multiple of <paramref name="unit"/> unless they end it.</summary>
    public (int Count, bool EndsBurst) Take(Span<Iq> piece, int unit)
    {
        lock (gate)
        {
            if (discarded)
            {
                return (0, false);
            }

            bool ends = burstEnds.TryPeek(out long end) && end - taken <= piece.Length;
            int count = (int)(ends ? burstEnds.Dequeue() - taken : Math.Min(Waiting, piece.Length) / unit * unit);
            int at = (int)(taken % ring.Length);
            int beforeWrap = Math.Min(count, ring.Length - at);
            ring.AsSpan(at, beforeWrap).CopyTo(piece);
            ring.AsSpan(0, count - beforeWrap).CopyTo(piece[beforeWrap..]);
            taken += count;
            Monitor.PulseAll(gate);
            return (count, ends);
        }
    }

    /// <summary>For the writer: the radio has nothing left to send.</summary>
    public void MarkSent()
    {
        lock (gate)
        {
            busy = burstIsOpen || Waiting > 0 || burstEnds.Count > 0;
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>For the writer: it has acted on <see cref="Discard"/>.</summary>
    public void MarkSilenced()
    {
        lock (gate)
        {
            discarded = false;
            Monitor.PulseAll(gate);
        }
    }

    private bool Await(Func<bool> condition, TimeSpan timeout)
    {
        lock (gate)
        {
            return condition() || (Monitor.Wait(gate, timeout) && condition());
        }
    }
}
