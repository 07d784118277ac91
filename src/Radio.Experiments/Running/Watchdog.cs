namespace Radio.Experiments;

/// <summary>Cancels a token when the work stops advancing. It counts its own ticks, so a suspended process does not trip it.</summary>
internal sealed class Watchdog : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource trip;
    private readonly ManualResetEventSlim done = new();
    private readonly Thread thread;

    /// <param name="progress">A number that changes while all is well.</param>
    /// <param name="patienceSeconds">How long it may stand still just now; infinity to wait for ever, negative to trip at once.</param>
    /// <param name="cancel">Also cancels the token.</param>
    public Watchdog(Func<long> progress, Func<double> patienceSeconds, CancellationToken cancel)
    {
        trip = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        thread = new Thread(() => Watch(progress, patienceSeconds))
        {
            IsBackground = true,
            Name = "experiment watchdog",
        };
        thread.Start();
    }

    public CancellationToken Token => trip.Token;

    public void Dispose()
    {
        done.Set();
        thread.Join();
        done.Dispose();
        trip.Dispose();
    }

    private void Watch(Func<long> progress, Func<double> patienceSeconds)
    {
        long last = progress();
        for (int still = 0; !done.Wait(Tick); )
        {
            long now = progress();
            double patience = patienceSeconds();
            (last, still) = (now, now == last && double.IsFinite(patience) ? still + 1 : 0);
            if (still * Tick.TotalSeconds > patience)
            {
                trip.Cancel();
                return;
            }
        }
    }
}
