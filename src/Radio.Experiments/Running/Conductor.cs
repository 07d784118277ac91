using Radio.Streaming;

namespace Radio.Experiments;

/// <summary>
/// Runs an experiment whose two ends can talk. Each block is scored before the next is sent, so a first pass can feel
/// its way.
/// </summary>
internal sealed class Conductor : IDisposable
{
    // The mean of this many estimates of the SNR scatters an eighth as much as one. A step halves the power.
    private const int CalibrationFrames = 64;
    private const double CalibrationStepDb = 3;

    private readonly ISendingStation sender;
    private readonly IListeningStation listener;
    private readonly RunLog log;
    private readonly Exchange exchange;
    private readonly CancellationToken cancel;
    private ExperimentPlan plan;
    private long nextProbe = FrameId.FirstProbe;

    public Conductor(ExperimentPlan plan, StationPair stations, RunLog log, CancellationToken cancel)
    {
        (this.plan, sender, listener, this.log, this.cancel) = (plan, stations.Sender, stations.Listener, log, cancel);
        exchange = new(plan, stations, log.Report, cancel) { Cut = StoreCut };
    }

    public FrameLog? FrameLog { get; init; }

    /// <summary>Finds the gains that put the arms' waterfalls well inside both converters' ranges.</summary>
    public void FindGains(WarningLog warnings) => exchange.WhileLinked(() => exchange.FindGains(warnings));

    /// <param name="lossless">Every sample sent arrives, so silence is never a cut link.</param>
    public void Run(bool lossless) =>
        exchange.WhileLinked(() =>
        {
            if (!lossless)
            {
                exchange.MakeContact();
            }

            if (plan.Channel is null && log.Result.Survey is null)
            {
                exchange.Begin(SignalSurvey.Stage);
                PointRecord counts = exchange.Measure(new(SignalSurvey.Block, -plan.BackOffDb, SignalSurvey.Turns));
                exchange.WhileSilent(() => log.Add(new() { Survey = new(counts, listener.Observe(cancel)) }));
            }

            if (plan.SweepLevels is null)
            {
                exchange.Begin("first pass");
                double[] levels = plan.Snr is null ? LevelSearch.Find(plan, Probe) : LevelsFor(plan.Snr);
                log.Add(ResultLine.Of(plan.WithSweep(levels)));
                plan = log.Result.Settle(plan);
            }

            sender.Settle(new(log.Result.Levels, plan.FramesPerPoint), exchange.Linked);
            exchange.Begin("measuring");
            foreach ((int index, double level) in log.Result.Levels.Index())
            {
                if (!log.Result.FinishedLevels.Contains(level))
                {
                    bool final = index == log.Result.Levels.Count - 1;
                    PointRecord point = exchange.Measure(
                        new(index, level, plan.FramesPerPoint, final) { ListFrames = FrameLog is not null }
                    );
                    exchange.WhileSilent(() => Store(index, point));
                }
            }

            exchange.Finish();
        });

    public void Dispose() => exchange.Dispose();

    private void StoreCut(BlockOrder order, PointRecord point)
    {
        if (order.Block < FrameId.FirstProbe)
        {
            Store((int)order.Block, point with { Cut = true });
        }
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

    private PointRecord Probe(double levelDb, int turns) => exchange.Measure(new(nextProbe++, levelDb, turns));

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
}
