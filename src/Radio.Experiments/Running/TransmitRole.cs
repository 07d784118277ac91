using System.Diagnostics;

namespace Radio.Experiments;

/// <summary>Sends the sweep round and round, until a receiver that started within the plan's repeat time has had every point.</summary>
internal static class TransmitRole
{
    public static void Run(ExperimentPlan plan, ExperimentLink link, RunLog log, CancellationToken cancel)
    {
        IReadOnlyList<double> levels = plan.SweepLevels!;
        long block = 0;
        var sender = new ScheduleSender(plan, log.Result.Arms, link.Sink!)
        {
            Totals = link.Sent,
            Sent = done => log.Report(block < levels.Count ? "sending" : "repeating", done),
        };

        // Once every point has gone out, a reader that takes no more has what it needs, and so has a user who stops us.
        using var watchdog = new Watchdog(
            () => sender.SamplesWritten,
            () => Volatile.Read(ref block) < levels.Count ? double.PositiveInfinity : plan.Timeout,
            cancel
        );
        var clock = Stopwatch.StartNew();
        double repeat = ExperimentLink.IsFile(plan.IqOut) ? 0 : plan.Repeat;
        SentPower[] previous = [];
        try
        {
            log.Report("sending");
            for (int sentInTime = 0; sentInTime < levels.Count; block++)
            {
                sentInTime += clock.Elapsed.TotalSeconds >= repeat ? 1 : 0;
                double level = levels[(int)(block % levels.Count)];
                if (block % levels.Count == 0 && link.Radio is not null && plan.IqOut is null)
                {
                    // In every round, since the receiver may start in any.
                    sender.SendBoundary(block, previous, final: false, watchdog.Token);
                    sender.SendBlock(SignalSurvey.Block, -plan.BackOffDb, SignalSurvey.Turns, [], watchdog.Token);
                }

                previous = sender.SendBlock(block, level, plan.FramesPerPoint, previous, watchdog.Token);
                if (!log.Result.FinishedLevels.Contains(level))
                {
                    // Waiting for the disk inside a frame would starve a radio.
                    sender.SendBoundary(block + 1, previous, final: false, watchdog.Token);
                    ArmCounts[] sent = [.. previous.Select(power => new ArmCounts { Power = power })];
                    log.Add(
                        new() { Point = new(level, plan.FramesPerPoint, sent) { Underflows = link.TakeUnderflows() } }
                    );
                }
            }

            sender.SendBoundary(block, previous, final: true, watchdog.Token);
            link.Sink!.Flush(watchdog.Token);
        }
        catch (OperationCanceledException) when (block >= levels.Count) { }
    }
}
