namespace Radio.Streaming;

/// <summary>Follows a radio's timestamps and sizes the gaps that they reveal.</summary>
internal sealed class SampleClock(double sampleRate)
{
    // Timestamps are rounded, to nanoseconds or to the radio's own ticks.
    private const int ToleranceSamples = 2;
    private long? stampNs;
    private long samplesSinceStamp;

    /// <summary>The time of the next sample, once a timestamp has been seen.</summary>
    public long? NowNs => stampNs + (long)Math.Round(samplesSinceStamp * 1e9 / sampleRate);

    public void Advance(long samples) => samplesSinceStamp += samples;

    /// <summary>Takes the time of the next sample. Returns the samples missing before it, negative if time ran backwards.</summary>
    public long Stamp(long timeNs)
    {
        double missing = stampNs is long previous
            ? (double)((Int128)timeNs - previous) * 1e-9 * sampleRate - samplesSinceStamp
            : 0;
        (stampNs, samplesSinceStamp) = (timeNs, 0);

        // A jump of more than an hour is a clock being set, not a count of samples.
        return Math.Abs(missing) <= ToleranceSamples ? 0
            : missing > 3600 * sampleRate ? -1
            : (long)Math.Round(missing);
    }

    public void Forget() => stampNs = null;
}
