using Radio.Phy.Search;

namespace Radio.Phy;

/// <summary>Totals since the receiver started. They may be read from any thread.</summary>
public sealed class ReceiverCounters
{
    private readonly long[] headers = new long[Enum.GetValues<HeaderOutcome>().Length];
    private long samples;
    private long frames;
    private long badFcs;
    private long truncated;
    private long missingMap;

    internal ReceiverCounters() { }

    /// <summary>Samples taken in.</summary>
    public long Samples => Interlocked.Read(ref samples);

    /// <summary>Preambles confirmed by their long training field.</summary>
    public long Detections => Headers + BadHeaders + Skipped("");

    /// <summary>Good headers of frames that this receiver decodes.</summary>
    public long Headers => Total(HeaderOutcome.Good);

    /// <summary>Frames with a good FCS. Each part of an A-MPDU counts.</summary>
    public long Frames => Interlocked.Read(ref frames);

    /// <summary>Frames with a good header and a bad FCS.</summary>
    public long BadFcs => Interlocked.Read(ref badFcs);

    /// <summary>Preambles whose signal field failed its check.</summary>
    public long BadHeaders => Total(HeaderOutcome.Bad);

    /// <summary>802.11n frames skipped for having several spatial or space-time streams.</summary>
    public long MultiStream => Total(HeaderOutcome.MultiStream);

    /// <summary>802.11n frames in the greenfield format, which are skipped.</summary>
    public long Greenfield => Total(HeaderOutcome.Greenfield);

    /// <summary>802.11ac frames that were skipped: of several streams or users, of another width, or without data.</summary>
    public long Vht => Skipped("vht_");

    /// <summary>802.11ax frames that were skipped: all but those for one user with one stream at 20 MHz.</summary>
    public long He => Skipped("he_");

    /// <summary>
    /// Other skipped frames: another channel width, MCS 32, no data, or a shaper that is not registered here.
    /// </summary>
    public long OtherUnsupported => Total(HeaderOutcome.OtherUnsupported);

    /// <summary>Frames cut off by a gap or by the end of the stream.</summary>
    public long Truncated => Interlocked.Read(ref truncated);

    /// <summary>Loaded frames of an adaptive link that were skipped, because their map had not been heard.</summary>
    internal long MissingMap => Interlocked.Read(ref missingMap);

    internal void CountMissingMap() => Interlocked.Increment(ref missingMap);

    internal void CountSamples(int count) => Interlocked.Add(ref samples, count);

    internal void Count(HeaderOutcome outcome) => Interlocked.Increment(ref headers[(int)outcome]);

    internal void CountFrame(bool fcsOk) => Interlocked.Increment(ref fcsOk ? ref frames : ref badFcs);

    internal void CountTruncated() => Interlocked.Increment(ref truncated);

    internal long Total(HeaderOutcome outcome) => Interlocked.Read(ref headers[(int)outcome]);

    private long Skipped(string keyPrefix) =>
        SkippedKind
            .All.Where(kind => kind.Key.StartsWith(keyPrefix, StringComparison.Ordinal))
            .Sum(kind => Total(kind.Outcome));
}
