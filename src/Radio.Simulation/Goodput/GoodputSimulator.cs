using System.Collections.Concurrent;
using Radio.Adaptation;

namespace Radio.Simulation.Goodput;

/// <summary>Runs adaptive links over the built-in channel. All arms and SNRs of one run meet the same fading.</summary>
internal static class GoodputSimulator
{
    /// <summary>
    /// Measures what is not <paramref name="done"/>, run by run, so that a stopped measurement has whole curves.
    /// <paramref name="finished"/> is called on one thread at a time.
    /// </summary>
    public static void Run(
        GoodputSettings settings,
        IEnumerable<RunTally> done,
        int threads,
        Action<RunTally> finished,
        CancellationToken stop
    )
    {
        HashSet<RunTally> known = [.. done.Select(tally => new RunTally(tally.Arm, tally.Point, tally.Run))];
        IEnumerable<RunTally> left =
            from run in Enumerable.Range(0, settings.Runs)
            from point in Enumerable.Range(0, settings.SnrsDb.Count)
            from arm in Enumerable.Range(0, settings.Arms.Count)
            let empty = new RunTally(arm, point, run)
            where !known.Contains(empty)
            select empty;
        var gate = new Lock();
        Parallel.ForEach(
            Partitioner.Create(left, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = stop },
            empty =>
            {
                RunTally tally = Measure(settings, empty, stop);
                lock (gate)
                {
                    finished(tally);
                }
            }
        );
    }

    public static RunTally Measure(GoodputSettings settings, RunTally tally, CancellationToken stop)
    {
        var air = new SimulatedAir(settings.Channel, settings.Layout, settings.Seed);
        string name = settings.Arms[tally.Arm];
        HindsightLink? hindsight = name == GoodputSettings.Hindsight ? new(settings, air) : null;
        DelayedFeedback? link = hindsight is null ? new(AdaptiveArm.Parse(name), settings, tally.Run) : null;

        // Each arm has noise of its own, so that two equal arms differ by chance as any two do.
        long firstFrame =
            (((long)tally.Run * GoodputSettings.MostPoints + tally.Point) * GoodputSettings.MostArms + tally.Arm) << 16;
        int end = settings.WarmUpFrames + settings.FramesOf(tally.Run);
        for (int frame = link is null ? settings.WarmUpFrames : 0; frame < end; frame++)
        {
            stop.ThrowIfCancellationRequested();
            var slot = new AirSlot(
                firstFrame + frame,
                tally.Run,
                frame * settings.Interval,
                settings.SnrsDb[tally.Point]
            );
            FrameFate fate = hindsight?.Send(slot) ?? Send(link!, air, slot);
            tally = frame < settings.WarmUpFrames ? tally : tally.With(fate);
        }

        return tally;
    }

    public static FrameFate Send(DelayedFeedback link, SimulatedAir air, in AirSlot slot)
    {
        Choice choice = link.Choose(slot.Seconds);
        FrameFate fate = air.Send(choice.Mode, link.NextLength, slot);
        link.Sent(choice, fate);
        return fate;
    }
}
