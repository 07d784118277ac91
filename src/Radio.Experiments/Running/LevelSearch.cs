using MathNet.Numerics.Distributions;
using Radio.Results;

namespace Radio.Experiments;

/// <summary>The first pass: finds where each arm's frames start to fail, and lays a sweep across the target error rate.</summary>
internal static class LevelSearch
{
    // A waterfall in white noise is about one step wide, and this many frames tell its top from its foot.
    private const double CoarseStepDb = 3;
    private const int CoarseFrames = 24;

    // Eight errors at the lower of the two rates below.
    private const int FineFrames = 160;

    // Limits of choice, which end the search on a link whose error rate never falls.
    private const double HighestBuiltInSnrDb = 60;
    private const int MostStepsUp = 8;

    // Two error rates that few frames can place. The line through them, in probits, points to the target.
    private const double ManyErrors = 0.5;
    private const double FewErrors = 0.05;

    // The sweep runs from this many probits above the target to this many below, in steps of about this many.
    private const double ProbitsAbove = 1.1;
    private const double ProbitsBelow = 0.7;
    private const double ProbitsPerStep = 0.6;

    // An arm that lies apart from the others is followed up to this many probits, where 98 % of its frames are lost.
    private const double KneeProbits = 2;

    private static readonly double[] StepsDb = [0.25, 0.5, 1, 2, 4];

    /// <summary>Searches with <paramref name="probe"/>, which measures so many turns at a level. Returns levels, highest first.</summary>
    public static double[] Find(ExperimentPlan plan, Func<double, int, PointRecord> probe)
    {
        (double top, double bottom) = Range(plan);
        var coarse = new List<PointRecord>();
        for (double level = top; level >= bottom && !PastTheEnd(coarse); level -= CoarseStepDb)
        {
            coarse.Add(probe(level, CoarseFrames));
        }

        List<PointRecord> points =
        [
            .. Enumerable
                .Range(0, plan.Arms.Count)
                .SelectMany(arm => FineLevels(coarse, arm))
                .Where(level => level <= top && level >= bottom)
                .Distinct()
                .OrderDescending()
                .Select(level => probe(level, FineFrames)),
        ];
        points.AddRange([.. coarse.Where(point => points.All(fine => fine.LevelDb != point.LevelDb))]);
        (List<double> levels, double step) = Lay(plan, points, spareSteps: 0);

        // Fading flattens a curve further down than the first pass looked, so make sure that the top is well past the target.
        int frames = Math.Min(plan.FramesPerPoint, plan.FramesForErrors(15));
        for (int added = 0; added < MostStepsUp && levels[0] + step <= top; added++)
        {
            PointRecord check = probe(levels[0], frames);
            if (Enumerable.Range(0, plan.Arms.Count).All(arm => check.Count(arm).Rate < plan.TargetFer / 2.5))
            {
                break;
            }

            levels.Insert(0, levels[0] + step);
        }

        return [.. levels];
    }

    /// <summary>The sweep that the points of a finished first pass call for. It cannot be checked, so it has steps to spare.</summary>
    public static double[] Choose(ExperimentPlan plan, IEnumerable<PointRecord> points) =>
        [.. Lay(plan, [.. points.Where(point => !point.Cut)], spareSteps: 2).Levels];

    public static RunFailedException NothingDelivered() =>
        new("No frame got through at any level. The link is too weak or too distorted for these modes.");

    private static (double Top, double Bottom) Range(ExperimentPlan plan) =>
        plan.Channel is null
            ? (-plan.BackOffDb, ExperimentPlan.LowestLevelDb)
            : (
                ExperimentPlan.BuiltInNoiseDb + HighestBuiltInSnrDb,
                ExperimentPlan.BuiltInNoiseDb + ExperimentPlan.LowestSnrDb
            );

    // An overloaded receiver fails at the top too, so failure ends the search only after some success.
    private static bool PastTheEnd(List<PointRecord> points) =>
        points.Any(point => point.Arms.Any(arm => arm.Delivered > point.Sent / 2))
        && points[^1].Arms.All(arm => arm.Delivered < points[^1].Sent / 6);

    private static IEnumerable<double> FineLevels(List<PointRecord> coarse, int arm)
    {
        if (coarse.FindLast(point => point.Count(arm).Rate < ManyErrors) is not PointRecord working)
        {
            return [];
        }

        double clean = (coarse.FindLast(point => point.Count(arm).Errors == 0) ?? coarse[0]).LevelDb;
        double low = working.LevelDb - CoarseStepDb,
            high = Math.Max(clean, working.LevelDb) + CoarseStepDb / 2;
        return Grid(low, high, high - low > 3 * CoarseStepDb ? 1.5 : 0.5);
    }

    private static (List<double> Levels, double Step) Lay(ExperimentPlan plan, List<PointRecord> points, int spareSteps)
    {
        (double top, double bottom) = Range(plan);
        double[] alive =
        [
            .. points.Where(point => point.Arms.Any(arm => arm.Delivered > 0)).Select(point => point.LevelDb),
        ];
        if (alive.Length == 0)
        {
            throw NothingDelivered();
        }

        // With no waterfall to aim at, show the whole range in which anything works.
        (double Crossing, double DbPerProbit)[] lines =
        [
            .. Enumerable.Range(0, plan.Arms.Count).SelectMany(arm => Aim(points, arm, plan.TargetFer)),
        ];
        double step =
            lines.Length == 0
                ? StepsDb[^1]
                : StepsDb.MinBy(size =>
                    Math.Abs(Math.Log(size / (ProbitsPerStep * lines.Min(line => line.DbPerProbit))))
                );
        IEnumerable<double> levels =
            lines.Length == 0
                ? Grid(alive.Min() - step, alive.Max(), step)
                : lines.SelectMany(line =>
                    Grid(
                        line.Crossing - ProbitsAbove * line.DbPerProbit,
                        line.Crossing + ProbitsBelow * line.DbPerProbit + spareSteps * step,
                        step
                    )
                );

        levels = levels.Concat(Knees(plan, lines, [.. levels], step));
        return ([.. levels.Select(level => Math.Clamp(level, bottom, top)).Distinct().OrderDescending()], step);
    }

    // Arms that lie close together show each other's knees. Far apart, each needs points of its own.
    private static IEnumerable<double> Knees(
        ExperimentPlan plan,
        (double Crossing, double DbPerProbit)[] lines,
        double[] levels,
        double step
    )
    {
        double[] rising = [.. levels.Distinct().Order()];
        bool apart = rising.Skip(1).Zip(rising, (after, before) => after - before).Any(gap => gap > 2 * step);
        double probits = KneeProbits - Probit(plan.TargetFer);
        return lines
            .Where(_ => apart)
            .SelectMany(line => Grid(line.Crossing - probits * line.DbPerProbit, line.Crossing, step));
    }

    private static IEnumerable<(double Crossing, double DbPerProbit)> Aim(
        List<PointRecord> points,
        int arm,
        double target
    )
    {
        ErrorCount[] curve = [.. points.Select(point => point.Count(arm))];
        if (
            Statistics.SnrAtRate(curve, ManyErrors) is Estimate many
            && Statistics.SnrAtRate(curve, FewErrors) is Estimate few
        )
        {
            double dbPerProbit = Math.Max(
                (few.Value - many.Value) / (Probit(ManyErrors) - Probit(FewErrors)),
                StepsDb[0]
            );
            yield return (few.Value + (Probit(FewErrors) - Probit(target)) * dbPerProbit, dbPerProbit);
        }
    }

    private static double Probit(double rate) => Normal.InvCDF(0, 1, rate);

    private static IEnumerable<double> Grid(double low, double high, double step)
    {
        int first = (int)Math.Round((low - ExperimentPlan.BuiltInNoiseDb) / step),
            last = (int)Math.Ceiling((high - ExperimentPlan.BuiltInNoiseDb) / step);
        return Enumerable.Range(first, last - first + 1).Select(index => ExperimentPlan.BuiltInNoiseDb + index * step);
    }
}
