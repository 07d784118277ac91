using System.Diagnostics;

namespace Radio.Link;

/// <summary>
/// How far a source has run ahead of its sample clock. A radio never does. A recording played without a throttle does,
/// and holding it back for that long loses nothing, whereas dropping would.
/// </summary>
internal sealed class SampleClockLead(double sampleRate)
{
    private const double LongestSeconds = 2;

    // Below this, the lead is only the jitter of a live source.
    private const double ShortestSeconds = 0.005;

    private long lastRead = Stopwatch.GetTimestamp();
    private double seconds;

    /// <summary>Notes a read of <paramref name="count"/> samples and returns the lead.</summary>
    public TimeSpan Advance(int count)
    {
        long now = Stopwatch.GetTimestamp();
        seconds = Math.Clamp(
            seconds + count / sampleRate - Stopwatch.GetElapsedTime(lastRead, now).TotalSeconds,
            0,
            LongestSeconds
        );
        lastRead = now;
        return seconds < ShortestSeconds ? TimeSpan.Zero : TimeSpan.FromSeconds(seconds);
    }
}
