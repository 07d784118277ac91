using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.RootFinding;

namespace Radio.Results;

/// <summary>How well the lines through a target error rate explain some counts, which are binomial.</summary>
/// <param name="points">The counts, lowest SNR first.</param>
/// <param name="errors">The errors to take for each point, which need not be whole.</param>
/// <param name="targetProbit">The target error rate on the probit scale.</param>
internal sealed class ProbitLikelihood(ErrorCount[] points, double[] errors, double targetProbit)
{
    // In probits a dB. Long LDPC frames, the steepest here, fall by about 5.
    private const double SteepestSlope = 12;
    private const double FlattestSlope = 1e-4;

    // A tenth of the last digit that results show. For the slope it is relative.
    private const double Tolerance = 1e-4;

    // Counts that allow a crossing this far away bound nothing. Bounds are rounded outwards, to under the tolerance.
    private const double FurthestBoundDb = 30;
    private const double BoundStepDb = FurthestBoundDb / (1 << 19);

    /// <summary>The most likely line that crosses the target within the points.</summary>
    public ProbitLine BestLine()
    {
        double crossingDb = Maximise(Profile, points[0].SnrDb, points[^1].SnrDb);
        return BestLineThrough(crossingDb);
    }

    /// <summary>The crossings whose likelihood ratio test passes at <paramref name="chiSquared"/>; null if they have no end.</summary>
    public (double Low, double High)? Interval(double chiSquared)
    {
        double best = BestLine().CrossingDb;
        double floor = Profile(best) - chiSquared / 2;
        return Reach(-1) is double below && Reach(1) is double above ? (best - below, best + above) : null;

        double? Reach(int direction)
        {
            double Excess(double distanceDb) => Profile(best + direction * distanceDb) - floor;
            if (Excess(FurthestBoundDb) > 0)
            {
                return null;
            }

            double distanceDb = Brent.FindRoot(Excess, 0, FurthestBoundDb, accuracy: 1e-9, maxIterations: 1000);
            return BoundStepDb * Math.Ceiling(distanceDb / BoundStepDb);
        }
    }

    private static double Maximise(Func<double, double> function, double low, double high)
    {
        if (high - low <= Tolerance)
        {
            return (low + high) / 2;
        }

        // MathNet minimises, and breaks ties upwards, so both axes are mirrored. It would also search past an end
        // that is the best point, so the ends are walls.
        double lastProbe = 0;
        IScalarObjectiveFunction cost = ObjectiveFunction.ScalarValue(mirrored =>
        {
            lastProbe = -mirrored;
            return lastProbe > low && lastProbe < high ? -function(lastProbe) : double.MaxValue;
        });
        double found = -GoldenSectionMinimizer
            .Minimum(cost, -high, -low, Tolerance / Constants.GoldenRatio)
            .MinimizingPoint;

        // The last two probes lie evenly about the centre of the last bracket, which is nearer than either.
        return (found + lastProbe) / 2;
    }

    // Far in the tail the distribution function underflows. Its leading term keeps the likelihood sloping.
    private static double LogCdf(double z) =>
        z > -30 ? Math.Log(Normal.CDF(0, 1, z)) : Normal.PDFLn(0, 1, z) - Math.Log(-z);

    private double Profile(double crossingDb) => LogLikelihood(BestLineThrough(crossingDb));

    private ProbitLine BestLineThrough(double crossingDb)
    {
        ProbitLine Line(double logSlope) => new(targetProbit, crossingDb, Math.Exp(logSlope));
        return Line(
            Maximise(logSlope => LogLikelihood(Line(logSlope)), Math.Log(FlattestSlope), Math.Log(SteepestSlope))
        );
    }

    private double LogLikelihood(ProbitLine line)
    {
        double sum = 0;
        for (int i = 0; i < points.Length; i++)
        {
            double probit = line.Probit(points[i]);
            sum += errors[i] * LogCdf(probit) + (points[i].Trials - errors[i]) * LogCdf(-probit);
        }

        return sum;
    }
}
