using System.Diagnostics;

namespace Radio.Experiments.Goodput;

/// <summary>Measures a link's mean SNR less its transmit level, which labels the levels of every arm.</summary>
/// <param name="plan">The link's, with one robust arm.</param>
/// <param name="probe">Sends so many frames at a level.</param>
/// <param name="cancel">Ends the waits between the looks.</param>
internal sealed class SnrOffset(ExperimentPlan plan, Func<double, int, PointRecord> probe, CancellationToken cancel)
{
    /// <summary>A second of looks at most, which is enough to set a gain by.</summary>
    public const int RoughLooks = 20;

    /// <summary>Eight seconds, in which the fading of a room comes and goes many times.</summary>
    public const int CarefulLooks = 160;

    // Here the robust mode survives nearly every fade, and the radios' distortion is still far under the noise.
    private const double MeasuringSnrDb = 15;
    private const double ToleranceDb = 3;

    // So many looks that agree this well show a channel that stands still.
    private const int FewestLooks = 6;
    private const double StillDb = 0.5;
    private const int FramesInALook = 8;

    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>Null if no frame got through.</summary>
    public double? Measure(int mostLooks)
    {
        double level = FindLevel();
        var seenDb = new List<double>();
        for (int look = 0; look < mostLooks && !IsStill(seenDb); look++)
        {
            long start = Stopwatch.GetTimestamp();
            if (Look(level) is double snrDb)
            {
                seenDb.Add(snrDb);
            }

            TimeSpan left = LookInterval - Stopwatch.GetElapsedTime(start);
            cancel.WaitHandle.WaitOne(left > TimeSpan.Zero ? left : TimeSpan.Zero);
        }

        return seenDb.Count == 0 ? null : Math.Round(Decibels.FromPower(seenDb.Average(Decibels.ToPower)) - level, 2);
    }

    private static bool IsStill(List<double> seenDb) =>
        seenDb.Count >= FewestLooks && seenDb.Max() - seenDb.Min() < StillDb;

    private double? Look(double levelDb) => probe(levelDb, FramesInALook).Arms[0].EstimatedSnrDb;

    private double FindLevel()
    {
        double level = -plan.BackOffDb;
        while (Look(level) - MeasuringSnrDb is > ToleranceDb and double excess)
        {
            level -= excess;
            if (level < ExperimentPlan.LowestLevelDb)
            {
                throw new RunFailedException(
                    "The SNR does not fall with the transmit level. The link needs noise of its own, or more attenuation."
                );
            }
        }

        return level;
    }
}
