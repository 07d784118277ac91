using System.Diagnostics;

namespace Radio.Streaming;

/// <summary>One timeout shared by several waits. A negative timeout never passes.</summary>
internal readonly struct Deadline(TimeSpan timeout)
{
    private readonly long start = Stopwatch.GetTimestamp();

    public bool HasPassed => timeout >= TimeSpan.Zero && Stopwatch.GetElapsedTime(start) >= timeout;

    /// <summary>
    /// The time left, but no more than <paramref name="longest"/>. Rounded up to whole milliseconds, as a shorter wait
    /// would spin.
    /// </summary>
    public TimeSpan NextWait(TimeSpan longest)
    {
        TimeSpan left = timeout < TimeSpan.Zero ? longest : timeout - Stopwatch.GetElapsedTime(start);
        return TimeSpan.FromMilliseconds(
            Math.Ceiling(Math.Clamp(left.TotalMilliseconds, 0, longest.TotalMilliseconds))
        );
    }
}
