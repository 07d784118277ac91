using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>Finds the frames in samples that run at one channel's own rate, and collects each until its last sample.</summary>
internal sealed class ChannelSearch
{
    public const int LargestBlock = 4096;

    // From before the short training to past the longest signal field.
    private const int HistoryLength = 1536;

    // Frames can be open at once through collisions and false headers; this bounds their memory.
    private const int MostOpenFrames = 16;

    private readonly ToneMap map;
    private readonly double rate;
    private readonly ReceiverCounters counters;
    private readonly SampleHistory history;
    private readonly FrameDetector detector;
    private readonly LongTrainingFinder finder;
    private readonly Synchroniser synchroniser;
    private readonly HeaderReader headers;
    private readonly List<Candidate> candidates = [];
    private readonly List<FrameJob> open = [];
    private FrameSync sync;
    private KnownFrame lastFrame;

    public ChannelSearch(ToneMap map, double rate, ReceiverCounters counters)
    {
        (this.map, this.rate, this.counters) = (map, rate, counters);
        history = new SampleHistory(HistoryLength * map.Oversampling, LargestBlock);
        (detector, finder, synchroniser, sync) = (new(map.Oversampling), new(map), new(map), new(map));
        headers = new HeaderReader(map, synchroniser);
    }

    /// <summary>Takes up to <see cref="LargestBlock"/> samples and adds the frames that they complete.</summary>
    public void Push(ReadOnlySpan<Iq> samples, List<FrameJob> complete)
    {
        history.Append(samples);
        detector.Scan(history, candidates);
        for (int i = 0; i < candidates.Count; i++)
        {
            if (history.End < Math.Max(candidates[i].WaitsFor, candidates[i].Position + finder.Reach))
            {
                continue;
            }

            if (Examine(candidates[i]) is long needed)
            {
                candidates[i] = candidates[i] with { WaitsFor = needed };
            }
            else
            {
                candidates.RemoveAt(i--);
            }
        }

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

    /// <summary>Gives up the open frames and starts a new stream, numbered from 0.</summary>
    public void Restart()
    {
        while (open.Count > 0)
        {
            Abandon(open[0]);
        }

        candidates.Clear();
        history.Restart(0);
        detector.Restart(0);
        lastFrame = default;
    }

    // Returns the sample to wait for, or null when the candidate is dealt with.
    private long? Examine(in Candidate candidate)
    {
        if (finder.Find(history, candidate) is not LongTraining training || lastFrame.Explains(training))
        {
            return null;
        }

        // Timing may yet move the windows later by up to a guard interval.
        long trainingEnd = training.Position + (2 * Timing.FftSize + Timing.Guard) * map.Oversampling;
        if (history.End < trainingEnd)
        {
            return trainingEnd;
        }

        if (synchroniser.Synchronise(history, training, sync) is not long start)
        {
            return null;
        }

        HeaderOutcome outcome = headers.Read(history.From(start), sync);
        if (outcome == HeaderOutcome.Incomplete)
        {
            return start + headers.Needed;
        }

        counters.Count(outcome);
        if (outcome != HeaderOutcome.Bad)
        {
            // The training fields of a frame that is skipped end by the fifth symbol after L-SIG.
            int length =
                outcome == HeaderOutcome.Good
                    ? sync.Geometry.Length
                    : (Timing.LegacyPreamble + 5 * Timing.Symbol) * map.Oversampling;
            lastFrame = new KnownFrame(training.Position, start + length, Timing.Guard * map.Oversampling);
        }

        if (outcome == HeaderOutcome.Good)
        {
            Open(new FrameJob(sync, start, rate));
            sync = new FrameSync(map);
        }

        return null;
    }

    private void Open(FrameJob job)
    {
        if (open.Count == MostOpenFrames)
        {
            Abandon(open[0]);
        }

        open.Add(job);
    }

    private void Abandon(FrameJob job)
    {
        counters.CountTruncated();
        open.Remove(job);
        job.Dispose();
    }

    // A second sighting is of the same training, or a poor match to something inside the same frame.
    private readonly record struct KnownFrame(long TrainingPosition, long End, int Tolerance)
    {
        // An HT-LTF matches at about 0.3, as data does now and then. A frame that could be decoded matches at 0.5 or more.
        private const float PoorMatch = 0.42f;

        public bool Explains(in LongTraining training) =>
            Math.Abs(training.Position - TrainingPosition) < Tolerance
            || (training.Position > TrainingPosition && training.Position < End && training.Match < PoorMatch);
    }
}
