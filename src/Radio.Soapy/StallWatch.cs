using System.Diagnostics;

namespace Radio.Soapy;

/// <summary>Notices a stream that only times out, and recovers it with rising force.</summary>
internal sealed class StallWatch(SoapyRadio radio, Direction direction)
{
    /// <summary>The longest that one call may wait, and so hold its lock.</summary>
    public static readonly TimeSpan LongestCall = TimeSpan.FromMilliseconds(50);

    private TimeSpan waited;
    private int failures;

    public void Progressed() => (waited, failures) = (TimeSpan.Zero, 0);

    /// <summary>Counts a call that moved nothing. Time for which the process was held up does not count.</summary>
    public void Idled(long callStart, TimeSpan allowed)
    {
        // Some drivers time out at once.
        if (allowed > TimeSpan.Zero && Stopwatch.GetElapsedTime(callStart) < allowed / 2)
        {
            Thread.Sleep(1);
        }

        waited += TimeSpan.FromTicks(Math.Min(Stopwatch.GetElapsedTime(callStart).Ticks, allowed.Ticks));
        TimeSpan limit = direction == Direction.Receive ? radio.StallTime : radio.TransmitStallTime;
        if (waited >= limit)
        {
            Failed($"no samples have moved for {limit.TotalSeconds:0.#} s");
        }
    }

    public void Failed(string cause)
    {
        waited = TimeSpan.Zero;
        radio.Recover(direction, ++failures, cause);
    }

    /// <summary>Waits a moment for a lost device.</summary>
    public void AwaitDevice(TimeSpan longest)
    {
        Progressed();
        if (!radio.TryReopen())
        {
            Thread.Sleep(longest);
        }
    }
}
