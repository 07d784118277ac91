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
        FrameLog? frameLog,
        CancellationToken cancel
    )
    {
        using var scored = new BlockingCollection<ScoredBlock>();
        var inspector = new FrameInspector(plan, link.SourceRate);
        bool live = !ExperimentLink.IsFile(plan.IqIn);
        var scorer = new SweepScorer(plan, log.Result.FinishedLevels, scored.Add)
        {
            RetriesCutPoints = !live,
            Observe = block =>
                block == SignalSurvey.Block
                    ? new(inspector, block, SignalSurvey.Turns, listsFrames: false)
                    : new(inspector, block, plan.FramesPerPoint, listsFrames: frameLog is not null),
            Surveyed = log.Result.Survey is null ? scored.Add : null,
        };
        int wanted = log.Result.Levels.Count - log.Result.FinishedLevels.Count();
        var received = new HashSet<double>();
        using var listener = new Listener(plan, link, scorer, inspector, options.Monitor);
        using var silence = new Watchdog(
            () => listener.Heard,
            () => live && scorer.Joined ? plan.Timeout : double.PositiveInfinity,
            cancel
        );

        var notice = new WaitNotice("waiting for the transmitter", plan);
        bool watchingInput = true;

        while (!IsDone() && !silence.Token.IsCancellationRequested && !listener.HasStopped)
        {
            log.Report(Stage());
            Store(PollMilliseconds);
        }

        Store(0);
        cancel.ThrowIfCancellationRequested();
        listener.Drain(cancel);
        scorer.CountRestAsLost();
        Store(0);
        if (received.Count == 0 && !scorer.TransmitterStopped)
        {
            throw new BadInputException(
                scorer.OtherPlan
                    ? "The samples come from another plan. Use the plan.json from that run's results."
                    : "The samples hold no start of a point of this plan. Check their format and sample rate."
            );
        }

        if (received.Count < wanted)
        {
            throw new RunFailedException(
                $"The transmitter stopped with {wanted - received.Count} of {log.Result.Levels.Count} points not "
                    + "heard, because this side started too late. Start it again, and resume."
            );
        }

        // A transmitter that stops before we have anything may be an earlier run, so only a later stop ends the wait.
        bool IsDone() =>
            live
                ? received.Count == wanted || (scorer.TransmitterStopped && received.Count > 0)
                : log.Result.IsComplete;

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
                scored.TryTake(out ScoredBlock? block, waitMilliseconds, CancellationToken.None);
                waitMilliseconds = 0
            )
            {
                if (block is { Block: SignalSurvey.Block, Observer: { } observer })
                {
                    log.Add(new() { Survey = new(block.Point, observer.Read()) });
                    continue;
                }

                if (!received.Add(block.Point.LevelDb))
                {
                    frameLog?.KeepFinished(log.Result);
                }

                frameLog?.Add(
                    (int)(block.Block % log.Result.Levels.Count),
                    block.Block,
                    block.Point,
                    block.Observer?.Frames() ?? []
                );
                log.Add(new() { Point = block.Point, Seen = block.Observer?.Read() });
                WarnIfFailingAtTheTop(block.Point);
            }
        }
    }
}
