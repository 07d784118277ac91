using System.Collections.Concurrent;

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

        // A transmitter that stops before we have anything may be an earlier run, so only a later stop ends the wait.
        while (
            received < wanted
            && !silence.Token.IsCancellationRequested
            && !listener.HasStopped
            && !(scorer.TransmitterStopped && received > 0)
        )
        {
            log.Report(
                scorer.Joined ? "receiving"
                : scorer.OtherPlan ? "waiting: the transmitter on the air runs another plan"
                : "waiting for the transmitter"
            );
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
                $"The transmitter stopped with {wanted - received} of {log.Result.Levels.Count} points not heard, because this side started too late. Start it again, and resume."
            );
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
            }
        }
    }
}
