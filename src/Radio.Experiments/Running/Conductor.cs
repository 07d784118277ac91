using Radio.Streaming;

namespace Radio.Experiments;

/// <summary>
/// Runs an experiment whose two ends can talk. Each block is scored before the next is sent, so a first pass can feel
/// its way.
/// </summary>
internal sealed class Conductor : IDisposable
{
    // The other side may still be starting: a minute, at the default timeout.
    private const int FirstContactTimeouts = 6;

    // The mean of this many estimates of the SNR scatters an eighth as much as one. A step halves the power.
    private const int CalibrationFrames = 64;
    private const double CalibrationStepDb = 3;

    private readonly ISendingStation sender;
    private readonly IListeningStation listener;
    private readonly RunLog log;
    private readonly Watchdog watchdog;
    private readonly CancellationToken cancel;
    private ExperimentPlan plan;
    private BlockOrder? current;
    private HeardBlock? heard;
    private long nextProbe = FrameId.FirstProbe;
    private string stage = "waiting for the link";

    // Seconds of silence that end the run; only some stages expect to hear anything.
    private double patience = double.PositiveInfinity;

    public Conductor(
        ExperimentPlan plan,
        ISendingStation sender,
        IListeningStation listener,
        RunLog log,
        CancellationToken cancel
    )
    {
        (this.plan, this.sender, this.listener, this.log, this.cancel) = (plan, sender, listener, log, cancel);
        watchdog = new(() => listener.Heard, () => listener.HasStopped ? -1 : Volatile.Read(ref patience), cancel);
    }

    public FrameLog? FrameLog { get; init; }

    /// <summary>Finds the gains that put the arms' waterfalls well inside both converters' ranges.</summary>
    public void FindGains(WarningLog warnings) =>
        WhileLinked(() =>
        {
            // Numbers of their own, so that a recording's scorer passes these blocks over like any probe's.
            long block = FrameId.FirstProbe + int.MaxValue / 2;
            log.Report(stage = "finding the gains");
            var transmit = new GainKnob(sender, searched: !plan.KeepsTxGain, watchdog.Token);
            var receive = new GainKnob(listener, searched: plan.Radio.GivenRxGain is null, watchdog.Token);
            new GainSearch(plan, transmit, receive, (level, turns) => TryBlock(new(block += 2, level, turns))).Run(
                warnings
            );
        });

    /// <param name="lossless">Every sample sent arrives, so silence is never a cut link.</param>
    public void Run(bool lossless) =>
        WhileLinked(() =>
        {
            if (!lossless)
            {
                MakeContact();
                Volatile.Write(ref patience, plan.Timeout);
            }

            if (plan.Channel is null && log.Result.Survey is null)
            {
                log.Report(stage = SignalSurvey.Stage);
                PointRecord counts = Measure(new(SignalSurvey.Block, -plan.BackOffDb, SignalSurvey.Turns));
                WhileSilent(() => log.Add(new() { Survey = new(counts, listener.Observe(cancel)) }));
            }

            if (plan.SweepLevels is null)
            {
                log.Report(stage = "first pass");
                double[] levels = plan.Snr is null ? LevelSearch.Find(plan, Probe) : LevelsFor(plan.Snr);
                log.Add(ResultLine.Of(plan.WithSweep(levels)));
                plan = log.Result.Settle(plan);
            }

            sender.Settle(new(log.Result.Levels, plan.FramesPerPoint), watchdog.Token);
            log.Report(stage = "measuring");
            foreach ((int index, double level) in log.Result.Levels.Index())
            {
                if (!log.Result.FinishedLevels.Contains(level))
                {
                    bool final = index == log.Result.Levels.Count - 1;
                    PointRecord point = Measure(
                        new(index, level, plan.FramesPerPoint, final) { ListFrames = FrameLog is not null }
                    );
                    WhileSilent(() => Store(index, point));
                }
            }

            sender.Flush(watchdog.Token);
            listener.Drain(cancel);
        });

    public void Dispose() => watchdog.Dispose();

    private void WhileLinked(Action work)
    {
        try
        {
            work();
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw LinkFailure();
        }
    }

    private void MakeContact()
    {
        // A number of our own, so that nothing left in a queue by an earlier run can pass for the answer.
        var call = new BlockOrder(FrameId.FirstProbe + int.MaxValue + Random.Shared.Next(), -plan.BackOffDb, 0);
        var notice = new WaitNotice("waiting for the link", plan);
        Volatile.Write(ref patience, plan.Timeout * FirstContactTimeouts);
        log.Report(stage = notice.Text);
        Send(call);
        while (!(heard = listener.Listen(thorough: false, watchdog.Token)).Ended)
        {
            log.Report(stage = notice.Update(() => heard.Reading));
            sender.RepeatBoundary(watchdog.Token);
        }
    }

    // Nothing is on the air meanwhile, so silence is no cut link.
    private void WhileSilent(Action work)
    {
        double usual = Interlocked.Exchange(ref patience, double.PositiveInfinity);
        work();
        Volatile.Write(ref patience, usual);
    }

    private void Store(int index, PointRecord point)
    {
        if (FrameLog is not null)
        {
            List<HeardFrame> frames = [];
            while (listener.ListFrames(frames.Count, cancel) is { Count: > 0 } more)
            {
                frames.AddRange(more);
            }

            FrameLog.Add(index, index, point, frames);
        }

        log.Add(new() { Point = point, Seen = listener.Observe(cancel) });
    }

    private PointRecord Probe(double levelDb, int turns) => Measure(new(nextProbe++, levelDb, turns));

    private PointRecord Measure(BlockOrder order)
    {
        SentBlock sent = Send(order);
        while (!(heard = listener.Listen(thorough: false, watchdog.Token)).Ended)
        {
            log.Report(stage, 1);
            sender.RepeatBoundary(watchdog.Token);
        }

        return heard.Point with
        {
            Arms = [.. heard.Point.Arms.Zip(sent.Powers, (arm, power) => arm with { Power = power })],
            Underflows = sent.Underflows,
        };
    }

    // Unlike a measurement, this may well hear nothing.
    private HeardBlock TryBlock(BlockOrder order)
    {
        Send(order);
        sender.Flush(watchdog.Token);
        return listener.Listen(thorough: true, watchdog.Token);
    }

    private SentBlock Send(BlockOrder order)
    {
        listener.Expect(current = order, watchdog.Token);
        return sender.Send(order, done => log.Report(stage, done), watchdog.Token);
    }

    // Outside, the SNR at a level is known only from the receiver's estimate, which is best near the SNRs wanted.
    private double[] LevelsFor(IReadOnlyList<double> snrs)
    {
        double? offset = null;
        double level = -plan.BackOffDb;
        while (level >= ExperimentPlan.LowestLevelDb && !(level + offset < snrs[0] - CalibrationStepDb))
        {
            offset = SnrAxis.Offset([Probe(level, CalibrationFrames)]) ?? offset;
            level -= CalibrationStepDb;
        }

        double found = Math.Round(offset ?? throw LevelSearch.NothingDelivered(), 2);
        (double lowest, double highest) = (ExperimentPlan.LowestLevelDb + found, found - plan.BackOffDb);
        return snrs[0] <= highest && snrs[^1] >= lowest
            ? [.. snrs.Select(snr => Math.Round(snr - found, 9))]
            : throw new RunFailedException(
                $"The link gives SNRs from {lowest:0.0} to {highest:0.0} dB, which do not hold the sweep."
            );
    }

    private RunFailedException LinkFailure()
    {
        listener.Drain(CancellationToken.None);
        HeardBlock last = listener.Listen(thorough: false, CancellationToken.None);
        if (current?.Block < FrameId.FirstProbe)
        {
            Store((int)current.Block, last.Point with { Cut = true });
        }

        return new(
            current is { Turns: > 0 }
                ? "The link went silent. Mend it, and resume."
                : $"Nothing sent came back within {plan.Timeout * FirstContactTimeouts} s. {LinkDiagnosis.Of(last.Reading, plan)}"
        );
    }
}
