namespace Radio.Experiments;

/// <summary>Transmitter and receiver in one process. Each block is scored before the next is sent, so a first pass can feel its way.</summary>
internal sealed class BothRoles : IScorer, IDisposable
{
    private const int FirstContactTimeouts = 6;
    private const int CalibrationFrames = 64;
    private const double CalibrationStepDb = 3;
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan MarkerWait = TimeSpan.FromMilliseconds(50);

    private readonly ExperimentLink link;
    private readonly RunLog log;
    private readonly ScheduleSender sender;
    private readonly Listener listener;
    private readonly Watchdog watchdog;
    private readonly Lock scoring = new();
    private readonly ManualResetEventSlim endHeard = new();
    private ExperimentPlan plan;
    private BlockTally tally = new(1, 0);
    private LinkFaults faults;
    private long block = -1;
    private long nextProbe = FrameId.FirstProbe;
    private double level;
    private string stage = "waiting for the link";
    private volatile bool linked;

    private BothRoles(
        ExperimentPlan plan,
        ExperimentLink link,
        RunLog log,
        ExperimentOptions options,
        CancellationToken cancel
    )
    {
        this.plan = plan;
        this.link = link;
        this.log = log;
        sender = new(plan, log.Result.Arms, link.Sink!) { Sent = done => log.Report(stage, done) };
        listener = new(plan, link, this, options.Monitor);
        watchdog = new(() => listener.Heard, Patience, cancel);
    }

    public static void Run(
        ExperimentPlan plan,
        ExperimentLink link,
        RunLog log,
        ExperimentOptions options,
        CancellationToken cancel
    )
    {
        using var roles = new BothRoles(plan, link, log, options, cancel);
        try
        {
            roles.Run(cancel);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw roles.LinkFailure();
        }
    }

    public void OnFrame(FrameId id, double snrDb)
    {
        lock (scoring)
        {
            _ = id.Block == block && tally.TryAdd(id, snrDb);
        }
    }

    public void OnMarker(Marker marker, LinkFaults faults)
    {
        lock (scoring)
        {
            this.faults += faults;
            if (marker.Block == block + 1)
            {
                endHeard.Set();
            }
        }
    }

    public void Dispose()
    {
        watchdog.Dispose();
        listener.Dispose();
        endHeard.Dispose();
    }

    private void Run(CancellationToken cancel)
    {
        if (!link.Lossless)
        {
            // A number of our own, so that nothing left in a queue by an earlier run can pass for the answer.
            log.Report(stage);
            Expect(FrameId.FirstProbe + int.MaxValue + Random.Shared.Next(), 0);
            EndBlock([], final: false);
        }

        linked = true;
        if (plan.SweepLevels is null)
        {
            log.Report(stage = "first pass");
            log.Add(
                ResultLine.Of(plan.WithSweep(plan.Snr is null ? LevelSearch.Find(plan, Probe) : LevelsFor(plan.Snr)))
            );
            sender.Settle(plan = log.Result.Settle(plan));
        }

        log.Report(stage = "measuring");
        foreach (
            (int index, double next) in log
                .Result.Levels.Index()
                .Where(point => !log.Result.FinishedLevels.Contains(point.Item))
        )
        {
            log.Add(new() { Point = Measure(index, next, plan.FramesPerPoint) });
        }

        link.Sink!.Flush(watchdog.Token);
        listener.Drain(cancel);
    }

    private PointRecord Probe(double levelDb, int turns) => Measure(nextProbe++, levelDb, turns);

    private PointRecord Measure(long number, double levelDb, int turns)
    {
        Expect(number, turns);
        level = levelDb;
        SentPower[] powers = sender.SendBlock(number, levelDb, turns, [], watchdog.Token);
        EndBlock(powers, final: number == log.Result.Levels.Count - 1);
        lock (scoring)
        {
            return tally.ToPoint(levelDb, powers, link.Lossless ? default : faults) with
            {
                Underflows = link.TakeUnderflows(),
            };
        }
    }

    private void Expect(long number, int turns)
    {
        lock (scoring)
        {
            (block, tally, faults) = (number, new(plan.Arms.Count, turns), default);
            endHeard.Reset();
        }
    }

    // On our own sockets the count of samples says when all is in, even through a channel that no marker survives.
    private void EndBlock(SentPower[] powers, bool final)
    {
        do
        {
            sender.SendBoundary(block + 1, powers, final, watchdog.Token);
        } while (!link.Lossless && !endHeard.Wait(MarkerWait, watchdog.Token));

        while (
            link.Lossless && listener.SamplesProcessed < sender.SamplesWritten && !endHeard.Wait(Poll, watchdog.Token)
        )
        {
            log.Report(stage, 1);
        }
    }

    // Outside, the SNR at a level is known only from the receiver's estimate, which is best near the SNRs wanted.
    private double[] LevelsFor(IReadOnlyList<double> snrs)
    {
        double? offset = null;
        for (
            double probe = -plan.BackOffDb;
            probe >= ExperimentPlan.LowestLevelDb && !(probe + offset < snrs[0] - CalibrationStepDb);
            probe -= CalibrationStepDb
        )
        {
            offset = SnrAxis.Offset([Probe(probe, CalibrationFrames)]) ?? offset;
        }

        double found = Math.Round(offset ?? throw LevelSearch.NothingDelivered(), 2);
        return snrs[0] - found <= -plan.BackOffDb && snrs[^1] - found >= ExperimentPlan.LowestLevelDb
            ? [.. snrs.Select(snr => Math.Round(snr - found, 9))]
            : throw new RunFailedException(
                $"The link gives SNRs from {ExperimentPlan.LowestLevelDb + found:0.0} to {found - plan.BackOffDb:0.0} dB, which do not hold the sweep."
            );
    }

    private double Patience() =>
        listener.HasStopped ? -1
        : link.Lossless ? double.PositiveInfinity
        : plan.Timeout * (linked ? 1 : FirstContactTimeouts);

    private RunFailedException LinkFailure()
    {
        listener.Drain(CancellationToken.None);
        if (block < FrameId.FirstProbe)
        {
            log.Add(new() { Point = tally.ToPoint(level, [], faults with { Outage = true }) });
        }

        return new(
            linked
                ? "The link went silent. Mend it, and resume."
                : $"Nothing sent came back within {plan.Timeout * FirstContactTimeouts} s. Check that the channel runs, and its addresses or frequency."
        );
    }
}
