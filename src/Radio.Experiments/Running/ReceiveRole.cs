using System.Collections.Concurrent;
using Radio.Streaming;

namespace Radio.Experiments;

/// <summary>Scores a transmitter that it cannot talk to, or a recording of one.</summary>
internal static class ReceiveRole
{
    private const int PollMilliseconds = 50;

    public static void Run(
        ExperimentPlan plan,
        ExperimentLink link,
        RunLog log,
        ExperimentOptions options,
        CancellationToken cancel
    )
    {
        using var scored = new BlockingCollection<PointRecord>();
        var scorer = new SweepScorer(plan, log.Result.FinishedLevels, scored.Add);
        int wanted = log.Result.Levels.Count - log.Result.FinishedLevels.Count(),
            received = 0;
        bool live = !ExperimentLink.IsFile(plan.IqIn);
        using var listener = new Listener(plan, link, scorer, options.Monitor);
        using var silence = new Watchdog(
            () => listener.Heard,
            () => live && scorer.Joined ? plan.Timeout : double.PositiveInfinity,
            cancel
        );

        var notice = new WaitNotice("waiting for the transmitter", plan);
        bool watchingInput = true;

        // A transmitter that stops before we have anything may be an earlier run, so only a later stop ends the wait.
        while (
            received < wanted
            && !silence.Token.IsCancellationRequested
            && !listener.HasStopped
            && !(scorer.TransmitterStopped && received > 0)
        )
        {
            log.Report(Stage());
            Store(PollMilliseconds);
        }

        Store(0);
        cancel.ThrowIfCancellationRequested();
        listener.Drain(cancel);
        scorer.CountRestAsLost();
        Store(0);
        if (received == 0 && !scorer.TransmitterStopped)
        {
            throw new BadInputException(
                scorer.OtherPlan
                    ? "The samples come from another plan. Use the plan.json from that run's results."
                    : "The samples hold no start of a point of this plan. Check their format and sample rate."
            );
        }

        if (received < wanted)
        {
            throw new RunFailedException(
                $"The transmitter stopped with {wanted - received} of {log.Result.Levels.Count} points not "
                    + "heard, because this side started too late. Start it again, and resume."
            );
        }

        string Stage()
        {
            if (scorer.Joined == watchingInput)
            {
                listener.Meter.Restart(watchingInput = !scorer.Joined);
            }

            return scorer switch
            {
                { Joined: true } => "receiving",
                { OtherPlan: true } => "waiting: the transmitter on the air runs another plan",
                _ => live ? notice.Update(TakeReading) : notice.Text,
            };
        }

        // Each reading starts afresh, so that the advice follows what the user changes.
        LinkReading TakeReading()
        {
            LinkReading reading = listener.Meter.Read();
            listener.Meter.Restart(watchingInput);
            return reading;
        }

        void WarnIfFailingAtTheTop(PointRecord point)
        {
            bool failing = !point.Cut && point.Arms.Any(arm => arm.Delivered < point.Sent / 2);
            if (
                failing
                && point.LevelDb == log.Result.Levels[0]
                && listener.Meter.Read() is { MarkerLevelDb: not null } reading
            )
            {
                new WarningLog(options.Logger, "link").WarnAlways(
                    $"frames fail even at the highest level. {LinkDiagnosis.Of(reading, plan)}"
                );
            }
        }

        void Store(int waitMilliseconds)
        {
            for (
                ;
                scored.TryTake(out PointRecord? point, waitMilliseconds, CancellationToken.None);
                waitMilliseconds = 0
            )
            {
                log.Add(new() { Point = point });
                received++;
                WarnIfFailingAtTheTop(point);
            }
        }
    }
}
