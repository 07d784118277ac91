using Radio.Adaptation;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Experiments;

/// <summary>
/// Collects the adaptive frames between a burst's boundaries, and turns them into each arm's fate and report. Whether
/// a burst is spoiled never depends on its frames, so leaving it out favours no arm. Thread-safe.
/// </summary>
/// <param name="schedule">Says what bytes were sent.</param>
/// <param name="oversampling">Received samples for each sample of the channel.</param>
internal sealed class BurstScorer(FrameSchedule schedule, double oversampling)
{
    // The search runs ahead of the decoders, but by far fewer blocks of samples than this.
    private const int MostGaps = 4096;

    private readonly object gate = new();
    private readonly Queue<long> gaps = [];
    private readonly ChannelReporter?[] reporters = new ChannelReporter?[ExperimentPlan.MaxArms];
    private long position;
    private int stretch = -1;
    private Opening? open;
    private (long Block, ReceivedFrame?[]? Frames) ended = (-1, null);

    /// <summary>For the receiver that the frames come from.</summary>
    public MapMemory Maps { get; } = new();

    /// <summary><paramref name="lostBefore"/> is null if the samples follow on from the last.</summary>
    public void OnSamples(int count, long? lostBefore)
    {
        lock (gate)
        {
            if (lostBefore is long lost)
            {
                gaps.Enqueue(position += lost);
                _ = gaps.Count > MostGaps && gaps.TryDequeue(out _);
            }

            position += count;
        }
    }

    public void OnMarker(Marker marker, long sample)
    {
        lock (gate)
        {
            if (marker.Block < BurstOrder.FirstBlock)
            {
                (open, ended) = (null, (-1, null));
            }
            else if (long.IsEvenInteger(marker.Block))
            {
                open = new(marker, sample, new ReceivedFrame?[ExperimentPlan.MaxArms]);
            }
            else if (ended.Block != marker.Block - 1)
            {
                ended = (marker.Block - 1, open is not null && IsWhole(open, marker, sample) ? open.Frames : null);
                open = null;
                Monitor.PulseAll(gate);
            }
        }
    }

    /// <summary>Takes any frame, with a good FCS or not.</summary>
    public void OnFrame(ReceivedFrame frame)
    {
        lock (gate)
        {
            if (frame.Quality is not null && open is not null)
            {
                int arm = frame.ScramblerState - BurstOrder.ScramblerState(open.Marker.Block, 0);
                if (arm is >= 0 and < ExperimentPlan.MaxArms)
                {
                    open.Frames[arm] ??= frame;
                }
            }
        }
    }

    /// <summary>Whether the burst has ended, or does so within the time.</summary>
    public bool WaitForEnd(long block, TimeSpan patience)
    {
        lock (gate)
        {
            return ended.Block == block || (Monitor.Wait(gate, patience) && ended.Block == block);
        }
    }

    public HeardBurst Score(BurstQuery query)
    {
        lock (gate)
        {
            if (ended.Block != query.Block || ended.Frames is not { } frames)
            {
                return new(ended.Block == query.Block ? BurstState.Spoiled : BurstState.UnderWay, []);
            }

            if (stretch != query.Stretch)
            {
                stretch = query.Stretch;
                Array.Clear(reporters);
            }

            return new(BurstState.Whole, [.. frames.Take(query.Arms).Select((frame, arm) => Score(query, arm, frame))]);
        }
    }

    private HeardArm Score(BurstQuery query, int arm, ReceivedFrame? frame)
    {
        if (frame is null)
        {
            return new(Delivered: false);
        }

        byte[] sent = new byte[query.Length];
        schedule.Write(new(query.Block, 0, arm), sent);
        bool delivered = frame.Psdu.Span.SequenceEqual(sent);
        ChannelReport? report = (reporters[arm] ??= new(Maps)).Observe(frame);
        byte[]? bytes = report is null ? null : new byte[report.Length];
        report?.Write(bytes);
        return new(delivered) { Report = bytes, SnrDb = delivered ? Math.Round(frame.SnrDb, 3) : null };
    }

    // A silent drop brings the boundaries closer than they were sent, and an underflow moves them apart.
    private bool IsWhole(Opening start, Marker end, long endSample)
    {
        long sent = end.Sample - start.Marker.Sample;
        double received = (endSample - start.Sample) / oversampling;
        return end.Block == start.Marker.Block + 1
            && Math.Abs(received - sent) <= Marker.SpacingTolerance(sent)
            && !gaps.Any(gap => gap > start.Sample && gap <= endSample);
    }

    private sealed record Opening(Marker Marker, long Sample, ReceivedFrame?[] Frames);
}
