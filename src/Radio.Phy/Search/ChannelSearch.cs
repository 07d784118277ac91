using Radio.Phy.Formats;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>
/// The steps that find the frames of one channel and collect each until its last sample, which
/// <see cref="ReceiveChain.Search"/> puts in order. A step that lacks samples puts its candidate back to wait for them.
/// </summary>
internal sealed class ChannelSearch
{
    public const int LargestBlock = InputStream.LargestBlock;

    /// <summary>From before the short training to past the longest signal field, in samples of 20 MHz.</summary>
    public const int HistoryLength = 1536;

    // A channel inside a wider one looks this often whether it can skip ahead.
    private const int InnerBlock = 512;

    // The training fields of a frame that is skipped end by the fifth symbol after L-SIG.
    private const int SkippedPreamble = Timing.LegacyPreamble + 5 * Timing.Symbol;

    private readonly Tuner tuner;
    private readonly WiderChannels wider;
    private readonly ToneMap map;
    private readonly ReceiverCounters counters;
    private readonly SampleHistory history;
    private readonly FrameDetector detector;
    private readonly CandidateQueue candidates;
    private readonly LongTrainingFinder finder;
    private readonly Synchroniser synchroniser;
    private readonly HeaderReader headers;
    private readonly BandCheck bands;
    private readonly OpenFrames frames;
    private FrameSync sync;
    private KnownFrame lastFrame;
    private long lastHeader = long.MinValue / 2;
    private long countedTo = long.MinValue;

    public ChannelSearch(Band band, Tuner tuner, WiderChannels wider, ReceiverCounters counters)
    {
        (Band, this.tuner, this.wider, this.counters) = (band, tuner, wider, counters);
        map = CommonPreamble.Tones(band.WidthFactor);
        history = new SampleHistory(HistoryLength * map.WidthFactor, wider.Exist ? 2 * InnerBlock : LargestBlock);
        (detector, finder, synchroniser, sync) = (new(map.WidthFactor), new(map), new(map), new(map));
        candidates = new CandidateQueue(map.WidthFactor, Ratio, finder.Reach, wider);
        (headers, bands) = (new(map, synchroniser), new(map, synchroniser));
        frames = new OpenFrames(counters, tolerance: Timing.Guard * map.WidthFactor);
        Claims = map.WidthFactor > 1 ? new(map.WidthFactor * Ratio, candidates.HasNear) : null;
    }

    public Band Band { get; }

    /// <summary>Whether another channel of this width shares a part of it.</summary>
    public bool HasRivals { get; init; }

    /// <summary>For the narrower channels inside it; null if it is too narrow to have any.</summary>
    public Claims? Claims { get; }

    /// <summary>Samples of the input for each sample of the channel.</summary>
    public double Ratio => tuner.Ratio;

    /// <summary>Brings the next block that needs searching to 0 Hz and the channel's rate. False if there is none.</summary>
    public bool TuneNextBlock()
    {
        long end = tuner.End;
        if (wider.Exist && frames.IsEmpty && candidates.Items.Count == 0 && !SkipToWanted(end))
        {
            return false;
        }

        int count = (int)Math.Min(end - history.End, wider.Exist ? InnerBlock : LargestBlock);
        if (count > 0)
        {
            history.Append(tuner.Read(history.End, count));
        }

        return count > 0;
    }

    public void DetectTraining()
    {
        detector.Scan(history, candidates.Items);
        candidates.Reset();
    }

    /// <summary>Takes out the next candidate whose samples have arrived, and that no wider channel has a say in.</summary>
    public Candidate? NextCandidate()
    {
        Candidate? next = candidates.Take(history.End);
        if (next is { WaitsFor: 0 } fresh)
        {
            Claims?.Call(fresh.Position * Ratio, fresh.IsStrong);
        }

        return next;
    }

    public LongTraining? FindLongTraining(in Candidate candidate)
    {
        if (candidate.ByLongTraining && finder.Covers(candidate, lastHeader))
        {
            return null;
        }

        if (finder.Find(history, candidate) is not LongTraining found)
        {
            return null;
        }

        return lastFrame.Explains(found) || (HasRivals && found.IsPoor) ? null : found;
    }

    /// <summary>
    /// Estimates DC, carrier offset, timing, channel and noise, and returns the frame's first sample.
    /// </summary>
    public long? Synchronise(in Candidate candidate, in LongTraining training)
    {
        // Timing may yet move the windows later by up to a guard interval.
        long trainingEnd = training.Position + (2 * Timing.FftSize + Timing.Guard) * map.WidthFactor;
        return Awaits(candidate, trainingEnd) ? null : synchroniser.Synchronise(history, training, sync);
    }

    public HeaderOutcome? ReadSignalFields(in Candidate candidate, long start)
    {
        HeaderOutcome outcome = headers.Read(history.From(start), sync);
        if (outcome == HeaderOutcome.Incomplete)
        {
            candidates.Postpone(candidate, start + headers.Needed);
            return null;
        }

        return outcome;
    }

    /// <summary>Whether the frame is this channel's, and not a narrower or a neighbouring one's. Null while unknown.</summary>
    public bool? OwnsFrame(in Candidate candidate, HeaderOutcome outcome, long start)
    {
        if (map.WidthFactor == 1)
        {
            return true;
        }

        bool fills = bands.FillsEveryBand(sync) && headers.Agreement.Holds(synchroniser.Noise);
        if (outcome != HeaderOutcome.Good)
        {
            return fills && outcome != HeaderOutcome.Narrower;
        }

        // The header names this width, so only a rival can be the better place for it.
        if (sync.Geometry.Map.Copies == 1)
        {
            return fills || !HasRivals;
        }

        if (fills && Awaits(candidate, start + bands.Needed(sync)))
        {
            return null;
        }

        return fills && bands.BandsAgree(history.From(start), sync);
    }

    /// <summary>Opens the frame, counts it as skipped, or leaves it to the channel whose it is.</summary>
    public void Settle(in LongTraining training, long start, HeaderOutcome outcome, bool owned)
    {
        lastHeader = training.Position;
        if (outcome != HeaderOutcome.Bad)
        {
            int length = outcome == HeaderOutcome.Good ? sync.Geometry.Length : SkippedPreamble * map.WidthFactor;
            lastFrame = new KnownFrame(training.Position, start + length, Timing.Guard * map.WidthFactor);
        }

        if (!owned)
        {
            Claims?.KeepAwake(start * Ratio);
        }
        else if (outcome == HeaderOutcome.Good)
        {
            OpenFrame(start);
        }
        else
        {
            CountSkipped(start, outcome);
        }
    }

    /// <inheritdoc cref="OpenFrames.Collect"/>
    public void CollectSamples(List<FrameJob> complete) => frames.Collect(history, complete);

    /// <summary>The input has changed from this sample of it on, so the search goes back over it.</summary>
    public void Rewind(long inputSample)
    {
        long position = WholeBlocks(Math.Max(0, inputSample / Ratio - HistoryLength * map.WidthFactor));
        if (position < history.End)
        {
            countedTo = Math.Max(countedTo, lastHeader);
            frames.Rewind(position);
            MoveTo(position);
        }
    }

    /// <summary>Gives up the open frames and starts a new stream, numbered from 0.</summary>
    public void Restart()
    {
        frames.Clear();
        Claims?.Clear();
        countedTo = long.MinValue;
        MoveTo(0);
    }

    private void OpenFrame(long start)
    {
        FrameSync opened = sync;
        sync = new FrameSync(map);

        // Only noise may have excused a band. The frame is tried, but must not hide a narrower one that lies there.
        if (HasRivals && opened.Geometry.Map.Copies == 1 && !headers.Agreement.Holds(noise: 0))
        {
            Claims?.MarkCounted(start * Ratio);
        }
        else
        {
            FrameGeometry geometry = opened.Geometry;
            Claims?.Claim(start * Ratio, (start + geometry.DataStart) * Ratio, (start + geometry.Length) * Ratio);
        }

        wider.KeepAwake(start * Ratio);
        frames.Open(new FrameJob(opened, start, Band));
    }

    private void CountSkipped(long start, HeaderOutcome outcome)
    {
        Claims?.MarkCounted(start * Ratio);
        if (start > countedTo && !wider.HaveCounted(start * Ratio))
        {
            counters.Count(outcome);
        }
    }

    private bool SkipToWanted(long end)
    {
        long oldest = Math.Max(history.End, tuner.Oldest + detector.BlockLength);
        double wanted = wider.NextWanted(oldest * Ratio) / Ratio;
        if (wanted >= end)
        {
            return false;
        }

        if (WholeBlocks(wanted) > history.End)
        {
            // A preamble that the end of the input has cut would wake every narrower channel, mostly for nothing.
            if (wider.MayWithdrawCall(wanted * Ratio))
            {
                return false;
            }

            MoveTo(WholeBlocks(wanted));
        }

        return true;
    }

    // The detector's blocks keep their places in the stream, so that what it finds does not depend on where it began.
    private long WholeBlocks(double position) => (long)(position / detector.BlockLength) * detector.BlockLength;

    private void MoveTo(long position)
    {
        candidates.Items.Clear();
        history.Restart(position);
        detector.Restart(position);
        (lastFrame, lastHeader) = (default, long.MinValue / 2);
    }

    private bool Awaits(in Candidate candidate, long sample)
    {
        if (history.End < sample)
        {
            candidates.Postpone(candidate, sample);
        }

        return history.End < sample;
    }
}
