using Radio.Phy.Headers;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>
/// The steps that find the frames of one channel width and collect each until its last sample, which
/// <see cref="ReceiveChain.Search"/> puts in order. A step that lacks samples puts its candidate back to wait for them.
/// </summary>
internal sealed class ChannelSearch
{
    public const int LargestBlock = 4096;

    // From before the short training to past the longest signal field.
    private const int HistoryLength = 1536;

    // The training fields of a frame that is skipped end by the fifth symbol after L-SIG.
    private const int SkippedPreamble = Timing.LegacyPreamble + 5 * Timing.Symbol;

    // Frames can be open at once through collisions and false headers; this bounds their memory.
    private const int MostOpenFrames = 16;

    private readonly ToneMap map;
    private readonly double rate;
    private readonly ReceiverCounters counters;
    private readonly Resampler? resampler;
    private readonly SampleHistory history;
    private readonly FrameDetector detector;
    private readonly LongTrainingFinder finder;
    private readonly Synchroniser synchroniser;
    private readonly HeaderReader headers;
    private readonly List<Candidate> candidates = [];
    private readonly List<FrameJob> open = [];
    private FrameSync sync;
    private KnownFrame lastFrame;
    private int nextCandidate;

    public ChannelSearch(ReceiverOptions options, double bandwidth, ReceiverCounters counters)
    {
        (rate, this.counters) = (bandwidth, counters);

        // A channel under 20 MHz is the same samples at a slower clock.
        map = CommonPreamble.Tones((int)Math.Ceiling(bandwidth / Timing.SampleRate));
        resampler = options.NeedsResampling(bandwidth) ? new(options.SampleRate / bandwidth, LargestBlock) : null;
        history = new SampleHistory(HistoryLength * map.WidthFactor, LargestBlock);
        (detector, finder, synchroniser, sync) = (new(map.WidthFactor), new(map), new(map), new(map));
        headers = new HeaderReader(map, synchroniser);
    }

    /// <summary>Samples of the input for each sample of the channel.</summary>
    public double Ratio => resampler?.Ratio ?? 1;

    /// <summary>Brings up to <see cref="LargestBlock"/> samples to the channel's own rate.</summary>
    public ReadOnlySpan<Iq> Resample(ReadOnlySpan<Iq> block) => resampler is null ? block : resampler.Process(block);

    public void Append(ReadOnlySpan<Iq> samples) => history.Append(samples);

    public void DetectShortTraining()
    {
        detector.Scan(history, candidates);
        nextCandidate = 0;
    }

    /// <summary>Takes out the next candidate whose samples have arrived.</summary>
    public Candidate? NextCandidate()
    {
        for (; nextCandidate < candidates.Count; nextCandidate++)
        {
            Candidate candidate = candidates[nextCandidate];
            if (history.End >= Math.Max(candidate.WaitsFor, candidate.Position + finder.Reach))
            {
                candidates.RemoveAt(nextCandidate);
                return candidate;
            }
        }

        return null;
    }

    public LongTraining? FindLongTraining(in Candidate candidate) =>
        finder.Find(history, candidate) is LongTraining training && !lastFrame.Explains(training) ? training : null;

    /// <summary>
    /// Estimates DC, carrier offset, timing, channel and noise, and returns the frame's first sample.
    /// </summary>
    public long? Synchronise(in Candidate candidate, in LongTraining training)
    {
        // Timing may yet move the windows later by up to a guard interval.
        long trainingEnd = training.Position + (2 * Timing.FftSize + Timing.Guard) * map.WidthFactor;
        if (history.End < trainingEnd)
        {
            Postpone(candidate, trainingEnd);
            return null;
        }

        return synchroniser.Synchronise(history, training, sync);
    }

    /// <summary>Counts the header, and returns whether the frame is one to decode.</summary>
    public bool ReadSignalFields(in Candidate candidate, in LongTraining training, long start)
    {
        HeaderOutcome outcome = headers.Read(history.From(start), sync);
        if (outcome == HeaderOutcome.Incomplete)
        {
            Postpone(candidate, start + headers.Needed);
            return false;
        }

        counters.Count(outcome);
        if (outcome != HeaderOutcome.Bad)
        {
            int length = outcome == HeaderOutcome.Good ? sync.Geometry.Length : SkippedPreamble * map.WidthFactor;
            lastFrame = new KnownFrame(training.Position, start + length, Timing.Guard * map.WidthFactor);
        }

        return outcome == HeaderOutcome.Good;
    }

    public void OpenFrame(long start)
    {
        if (open.Count == MostOpenFrames)
        {
            Abandon(open[0]);
        }

        open.Add(new FrameJob(sync, start, rate));
        sync = new FrameSync(map);
    }

    /// <summary>Gives the new samples to the open frames, and adds those that they complete.</summary>
    public void CollectSamples(List<FrameJob> complete)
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

    /// <summary>Gives up the open frames and starts a new stream, numbered from 0.</summary>
    public void Restart()
    {
        while (open.Count > 0)
        {
            Abandon(open[0]);
        }

        candidates.Clear();
        resampler?.Restart();
        history.Restart(0);
        detector.Restart(0);
        lastFrame = default;
    }

    private void Postpone(in Candidate candidate, long until) =>
        candidates.Insert(nextCandidate++, candidate with { WaitsFor = until });

    private void Abandon(FrameJob job)
    {
        counters.CountTruncated();
        open.Remove(job);
        job.Dispose();
    }

    // A second sighting is of the same training, or a poor match to something inside the same frame.
    private readonly record struct KnownFrame(long TrainingPosition, long End, int Tolerance)
    {
        // An HT-LTF matches at about 0.3, as data does now and then. A frame that could be decoded matches at 0.5 or
        // more.
        private const float PoorMatch = 0.42f;

        public bool Explains(in LongTraining training) =>
            Math.Abs(training.Position - TrainingPosition) < Tolerance
            || (training.Position > TrainingPosition && training.Position < End && training.Match < PoorMatch);
    }
}
