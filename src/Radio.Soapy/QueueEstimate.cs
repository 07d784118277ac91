using System.Diagnostics;

namespace Radio.Soapy;

/// <summary>The latest time, on this PC's clock, at which a driver's transmit queue can be empty. It errs only on the late side.</summary>
/// <param name="length">The most samples that the queue holds, if that is known.</param>
/// <param name="rate">The sample rate.</param>
/// <param name="mtu">The most samples in one write.</param>
internal sealed class QueueEstimate(long? length, double rate, int mtu)
{
    // For a driver that we do not know, however far writing runs ahead of the clock.
    private const double LongestUnknownQueueSeconds = 0.25;

    // Buffers that may still be on their way when the clock says that a burst is over.
    private const int BuffersInFlight = 5;

    // How long a link may take to start.
    private const double LinkDelaySeconds = 0.005;

    // A write that only copies is over sooner than this, or than half of what its samples last.
    private const double ShortestWaitSeconds = 100e-6;

    private readonly long origin = Stopwatch.GetTimestamp();
    private double emptyAt;
    private double writeStart;

    /// <summary>Whether the radio has certainly sent all that it was given.</summary>
    public bool HasRunDry => length is not null && Overdue > TimeSpan.Zero;

    public bool HasDrained => Overdue.TotalSeconds > BuffersInFlight * mtu / rate;

    public TimeSpan Overdue => TimeSpan.FromSeconds(Now - emptyAt - LinkDelaySeconds);

    private double Now => Stopwatch.GetElapsedTime(origin).TotalSeconds;

    public void BeforeWrite() => writeStart = Now;

    public void AfterWrite(int samples, double leadSeconds)
    {
        double now = Now;
        double seconds = samples / rate;
        double longest = length / rate ?? LongestUnknownQueueSeconds;

        // A write that had to wait shows a full queue. That also keeps two crystals from drifting apart.
        bool waited = length is not null && now - writeStart > Math.Max(seconds / 2, ShortestWaitSeconds);
        double queued = waited ? longest : Math.Min(Math.Max(emptyAt - now, 0) + seconds, longest);
        emptyAt = now + queued + leadSeconds;
    }

    public void Correct(double queuedSeconds) => emptyAt = Now + Math.Max(queuedSeconds, 0);
}
