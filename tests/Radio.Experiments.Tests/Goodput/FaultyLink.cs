using System.Collections.Concurrent;
using Radio.Streaming;

namespace Radio.Experiments.Tests;

public enum Fault
{
    /// <summary>Samples vanish without a word.</summary>
    Drop,

    /// <summary>Silence is put in, as by an underflow.</summary>
    Pause,

    /// <summary>Samples vanish, and the source says how many.</summary>
    ReportedGap,

    /// <summary>Samples are silenced, as by a fade.</summary>
    Blank,
}

/// <summary>Damages the middle of every other burst on its way into an <see cref="AirLink"/>.</summary>
internal sealed class FaultyLink(AirLink air) : ISampleSink, ISampleSource
{
    private const int Damaged = 400;

    // A boundary alone is shorter.
    private const int ShortestBurst = 20_000;

    private readonly List<Iq> burst = [];
    private readonly ConcurrentQueue<long> gapsAt = [];
    private long written;
    private long read;
    private int bursts;

    public Fault? Fault { get; set; }

    public void Write(ReadOnlySpan<Iq> samples, bool endOfBurst, CancellationToken cancel)
    {
        burst.AddRange(samples);
        if (endOfBurst)
        {
            if (Fault is not null && burst.Count >= ShortestBurst && bursts++ % 2 == 1)
            {
                Damage((burst.Count - Damaged) / 2);
            }

            written += burst.Count;
            air.Write([.. burst], endOfBurst, cancel);
            burst.Clear();
        }
    }

    public SampleRead Read(Span<Iq> samples, TimeSpan timeout)
    {
        long untilGap = gapsAt.TryPeek(out long gap) ? gap - read : long.MaxValue;
        if (untilGap <= 0 && gapsAt.TryDequeue(out _))
        {
            return new(0) { Gap = true, LostBefore = Damaged };
        }

        // Less than a boundary at a time, so that a gap is known before the reading comes to it.
        SampleRead got = air.Read(samples[..(int)Math.Min(Math.Min(samples.Length, 4096), untilGap)], timeout);
        read += got.Count;
        return got;
    }

    public void Flush(CancellationToken cancel) { }

    public void Dispose() => air.Dispose();

    private void Damage(int at)
    {
        if (Fault != Tests.Fault.Pause)
        {
            burst.RemoveRange(at, Damaged);
        }

        if (Fault is Tests.Fault.Pause or Tests.Fault.Blank)
        {
            burst.InsertRange(at, new Iq[Damaged]);
        }

        if (Fault == Tests.Fault.ReportedGap)
        {
            gapsAt.Enqueue(written + at);
        }
    }
}
