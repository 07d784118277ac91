namespace Radio.Phy.Search;

/// <summary>The frames of one channel whose headers are read and whose last samples are still to come.</summary>
internal sealed class OpenFrames(ReceiverCounters counters, int tolerance)
{
    // Frames can be open at once through collisions and false headers; this bounds their memory.
    private const int MostOpen = 16;

    // More than fit into the stretch that a channel can go back over.
    private const int MostRemembered = 32;

    private readonly List<FrameJob> open = [];
    private readonly List<(long Start, bool Withdrawn)> recent = [];

    public bool IsEmpty => open.Count == 0;

    /// <summary>Counts and opens a frame, unless that was done before the channel went back over it.</summary>
    public void Open(FrameJob job)
    {
        int known = IndexOf(job.Start);
        if (known < 0)
        {
            counters.Count(HeaderOutcome.Good);
            recent.RemoveRange(0, Math.Max(0, recent.Count + 1 - MostRemembered));
            recent.Add((job.Start, false));
        }
        else if (recent[known].Withdrawn)
        {
            recent[known] = (job.Start, false);
        }
        else
        {
            job.Dispose();
            return;
        }

        if (open.Count == MostOpen)
        {
            Abandon(open[0]);
        }

        open.Add(job);
    }

    /// <summary>Gives the new samples to the open frames, and adds those that they complete.</summary>
    public void Collect(SampleHistory history, List<FrameJob> complete)
    {
        for (int i = 0; i < open.Count; i++)
        {
            open[i].Collect(history);
            if (open[i].IsComplete)
            {
                complete.Add(open[i]);
                open.RemoveAt(i--);
            }
        }
    }

    /// <summary>The samples from this one on will come again. Frames that start among them are found anew.</summary>
    public void Rewind(long position)
    {
        for (int i = open.Count - 1; i >= 0; i--)
        {
            FrameJob job = open[i];
            if (Math.Max(job.Start, 0) < position)
            {
                job.Rewind(position);
                continue;
            }

            if (IndexOf(job.Start) is >= 0 and int known)
            {
                recent[known] = (job.Start, true);
            }

            open.RemoveAt(i);
            job.Dispose();
        }
    }

    /// <summary>Gives up every frame, as cut off.</summary>
    public void Clear()
    {
        while (open.Count > 0)
        {
            Abandon(open[0]);
        }

        recent.Clear();
    }

    private int IndexOf(long start)
    {
        int index = recent.Count - 1;
        while (index >= 0 && Math.Abs(recent[index].Start - start) >= tolerance)
        {
            index--;
        }

        return index;
    }

    private void Abandon(FrameJob job)
    {
        counters.CountTruncated();
        open.Remove(job);
        job.Dispose();
    }
}
