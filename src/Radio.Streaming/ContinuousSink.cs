using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Radio.Streaming;

/// <summary>Fills the time between bursts with zeros, for a reader that must never run dry.</summary>
internal sealed class ContinuousSink : ISampleSink
{
    // A little faster than any radio's clock error, so that the reader's back-pressure sets the pace.
    private const double Haste = 1.001;
    private const double LongestCatchUpSeconds = 0.05;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(2);

    private readonly ISampleSink inner;
    private readonly double sampleRate;
    private readonly Iq[] zeros = new Iq[8192];
    private readonly SemaphoreSlim turn = new(1);
    private readonly CancellationTokenSource stop = new();
    private readonly Thread filler;
    private long countedAt = Stopwatch.GetTimestamp();
    private double owed;
    private bool paused;
    private volatile bool writerWaiting;
    private volatile ExceptionDispatchInfo? failure;

    public ContinuousSink(ISampleSink inner, double sampleRate)
    {
        this.inner = inner;
        this.sampleRate = sampleRate;
        filler = new Thread(Fill) { IsBackground = true, Name = "zero fill" };
        filler.Start();
    }

    public void Write(ReadOnlySpan<Iq> samples, bool endOfBurst, CancellationToken cancel)
    {
        TakeTurn(cancel);
        try
        {
            paused = !endOfBurst;
            owed -= samples.Length;
            inner.Write(samples, endOfBurst: false, cancel);
        }
        finally
        {
            turn.Release();
        }
    }

    public void Flush(CancellationToken cancel)
    {
        TakeTurn(cancel);
        try
        {
            inner.Flush(cancel);
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose()
    {
        stop.Cancel();
        filler.Join();
        inner.Dispose();
    }

    private void TakeTurn(CancellationToken cancel)
    {
        failure?.Throw();
        writerWaiting = true;
        try
        {
            turn.Wait(cancel);
        }
        finally
        {
            writerWaiting = false;
        }
    }

    private void Fill()
    {
        try
        {
            while (!stop.Token.WaitHandle.WaitOne(Tick))
            {
                turn.Wait(stop.Token);
                try
                {
                    WriteOwedZeros();
                }
                finally
                {
                    turn.Release();
                }
            }
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }
    }

    private void WriteOwedZeros()
    {
        long now = Stopwatch.GetTimestamp();
        double limit = LongestCatchUpSeconds * sampleRate;
        owed = Math.Clamp(
            owed + Stopwatch.GetElapsedTime(countedAt, now).TotalSeconds * sampleRate * Haste,
            -limit,
            limit
        );
        countedAt = now;
        while (owed >= 1 && !paused && !writerWaiting)
        {
            int count = (int)Math.Min(owed, zeros.Length);
            inner.Write(zeros.AsSpan(0, count), endOfBurst: false, stop.Token);
            owed -= count;
        }
    }
}
