namespace Radio.Simulation;

/// <summary>Monte Carlo frame error rates on all cores, with the radio's own codecs and an ideal receiver.</summary>
public static class Simulator
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(0.5);

    /// <summary>Measures each point of a curve, in the order given. The same settings always give the same counts.</summary>
    /// <exception cref="BadInputException">A setting is out of range, or the mode cannot carry the payload.</exception>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public static IReadOnlyList<SimulationPoint> Run(SimulationSettings settings, CancellationToken cancel = default)
    {
        ArgumentNullException.ThrowIfNull(settings);
        return Run(settings.Validate(), progress: null, earlier: null, cancel);
    }

    /// <summary>Runs the points in turn.</summary>
    /// <param name="settings">What to simulate.</param>
    /// <param name="progress">
    /// Called on this thread with the counts so far: now and then, and once more when a point ends or is cancelled.
    /// </param>
    /// <param name="earlier">Counts of the same run to go on from.</param>
    /// <param name="cancel">Stops within a frame, and throws.</param>
    internal static IReadOnlyList<SimulationPoint> Run(
        SimulationSettings settings,
        Action<SimulationPoint>? progress,
        IReadOnlyDictionary<double, SimulationPoint>? earlier,
        CancellationToken cancel
    )
    {
        var simulators = new FrameSimulator?[settings.Threads];
        simulators[0] = new(settings);
        List<SimulationPoint> points = [];
        foreach (double snrDb in settings.SnrsDb)
        {
            var tally = new PointTally(settings, (earlier?.GetValueOrDefault(snrDb) ?? default) with { SnrDb = snrDb });
            RunPoint(settings, simulators, tally, progress, cancel);
            if (!settings.IsFinished(tally.Counted))
            {
                cancel.ThrowIfCancellationRequested();
            }

            points.Add(tally.Counted);
        }

        return points;
    }

    private static void RunPoint(
        SimulationSettings settings,
        FrameSimulator?[] simulators,
        PointTally tally,
        Action<SimulationPoint>? progress,
        CancellationToken cancel
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        CancellationToken stopped = stop.Token;
        Task[] workers =
        [
            .. Enumerable
                .Range(0, simulators.Length)
                .Select(thread =>
                    Task.Factory.StartNew(
                        () => Work(simulators[thread] ??= new(settings), settings.Shard, tally, stopped),
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                ),
        ];
        try
        {
            while (!Task.WaitAll(workers, ReportInterval) && !workers.Any(worker => worker.IsFaulted))
            {
                progress?.Invoke(tally.Counted);
            }
        }
        finally
        {
            stop.Cancel();
            Task.WhenAll(workers).GetAwaiter().GetResult();
        }

        progress?.Invoke(tally.Counted);
    }

    private static void Work(FrameSimulator simulator, Shard shard, PointTally tally, CancellationToken stop)
    {
        double snrDb = tally.Counted.SnrDb;
        while (!stop.IsCancellationRequested && tally.Take() is (long first, > 0 and int count))
        {
            ulong failures = 0;
            int[] bitErrors = new int[count];
            int done = 0;
            for (; done < count && !stop.IsCancellationRequested; done++)
            {
                failures |= simulator.Fails(snrDb, shard.Frame(first + done)) ? 1UL << done : 0;
                bitErrors[done] = simulator.BitErrors;
            }

            tally.Add(first, done, failures, bitErrors);
        }
    }
}
