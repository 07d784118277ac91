using MathNet.Numerics.Distributions;

namespace Radio.Results;

/// <summary>
/// Where an error-rate curve crosses a target. Near the target a waterfall is a straight line on the probit scale, so a line is
/// fitted by maximum likelihood to the two points that bracket the target and their near neighbours. The interval is the profile
/// likelihood's, widened for the bend that a line ignores, and when the points scatter more than counting explains.
/// </summary>
internal sealed class WaterfallFit
{
    private const int EnoughErrors = 50;

    // In probits a dB. Long LDPC frames, the steepest here, fall by about 5.
    private const double SteepestSlope = 12;
    private const double FlattestSlope = 1e-4;
    private const double ChiSquared95 = 3.8415;
    private const double FurthestBoundDb = 30;
    private const double ToleranceDb = 1e-4;

    // SNR as a function of the probit, second-order term over first: 0.18 at a rate of 1e-2 for a tail that falls a decade every so many dB.
    private const double LargestBend = 0.18;

    // Neighbours count while their fitted probit is this near the target's: at first from 4e-4 to 9e-2 for a target of 1e-2.
    // With few errors that leaves the slope open, and counting noise outweighs the curve's bend, so the reach grows.
    private static readonly double[] Reaches = [1, 1.75, 2.5];

    private readonly ErrorCount[] points;
    private readonly double targetProbit;
    private readonly double snrDb;
    private readonly double slope;

    private WaterfallFit(ErrorCount[] points, double targetRate)
    {
        this.points = points;
        targetProbit = Normal.InvCDF(0, 1, targetRate);

        // A point without errors allows any steepness. Half an error there picks a middling line; the interval uses the true counts.
        double[] errors = [.. points.Select(point => (double)point.Errors)];
        if (points.Count(point => point.Errors > 0 && point.Errors < point.Trials) < 2)
        {
            int clean = Array.FindLastIndex(points, point => point.Errors > 0) + 1;
            if (clean < points.Length)
            {
                errors[clean] = Math.Min(0.5, points[clean].Trials * targetRate / 4);
            }

            errors[0] = Math.Min(errors[0], points[0].Trials - 0.5);
        }

        snrDb = BestCrossing(errors);
        slope = BestSlope(snrDb, errors);
    }

    public Estimate Crossing { get; private set; }

    /// <summary>Null if the points do not bracket the target, or are too few to bound the crossing.</summary>
    public static WaterfallFit? Find(IEnumerable<ErrorCount> curve, double targetRate)
    {
        List<ErrorCount> sorted = [.. curve.Where(point => point.Trials > 0).OrderBy(point => point.SnrDb)];

        // Strong signals that fail outright show an overloaded receiver or a cut link, not the waterfall.
        while (sorted.Count > 0 && Statistics.ErrorRateInterval(sorted[^1].Errors, sorted[^1].Trials).Low > targetRate)
        {
            sorted.RemoveAt(sorted.Count - 1);
        }

        int below = FirstBelow(sorted, targetRate);
        if (below < 1 || sorted[below - 1].SnrDb == sorted[below].SnrDb)
        {
            return null;
        }

        // Neighbours are chosen by the fitted line, not by their own counts, which would favour the lucky ones.
        WaterfallFit fit = FitTo((point, i) => i > below ? point.Errors > 0 : point.Rate < 10 * targetRate);
        fit = FitTo(fit.Within(Reaches[0]));
        foreach (double reach in Reaches)
        {
            fit = FitTo(fit.Within(reach));
            if ((reach == Reaches[^1] || fit.points.Sum(point => point.Errors) >= EnoughErrors) && fit.BoundCrossing())
            {
                return fit;
            }
        }

        return null;

        WaterfallFit FitTo(Func<ErrorCount, int, bool> chosen) =>
            new([.. sorted.Where((point, i) => i == below || i == below - 1 || chosen(point, i))], targetRate);
    }

    /// <summary>The correlation of two crossings whose trials were paired, less two standard errors so that chance never narrows an interval.</summary>
    public double Correlation(WaterfallFit other, Func<double, long> bothFailed)
    {
        double[] mine = Influences(),
            theirs = other.Influences();
        double covariance = 0,
            uncertainty = 0;
        for (int i = 0; i < points.Length; i++)
        {
            int j = Array.FindIndex(other.points, point => point.SnrDb == points[i].SnrDb);
            if (j >= 0)
            {
                double both = bothFailed(points[i].SnrDb);
                covariance += mine[i] * theirs[j] * (both - points[i].Errors * other.points[j].Rate);
                uncertainty += Math.Pow(mine[i] * theirs[j], 2) * both;
            }
        }

        double correlation =
            (covariance - 2 * Math.Sqrt(uncertainty)) / Math.Sqrt(Variance(mine) * other.Variance(theirs));
        return correlation > 0 ? Math.Min(correlation, 0.9) : 0;
    }

    // The first point below the target once neighbours that rise with SNR are pooled (isotonic regression); -1 if there is none.
    private static int FirstBelow(List<ErrorCount> sorted, double targetRate)
    {
        var pools = new Stack<(int First, double Errors, double Trials)>();
        for (int i = 0; i < sorted.Count; i++)
        {
            (int First, double Errors, double Trials) pool = (i, sorted[i].Errors, sorted[i].Trials);
            while (pools.TryPeek(out var before) && before.Errors / before.Trials < pool.Errors / pool.Trials)
            {
                pools.Pop();
                pool = (before.First, before.Errors + pool.Errors, before.Trials + pool.Trials);
            }

            pools.Push(pool);
        }

        return pools.Where(pool => pool.Errors / pool.Trials < targetRate).Select(pool => pool.First).LastOrDefault(-1);
    }

    private static double Maximise(Func<double, double> function, double low, double high, double tolerance)
    {
        const double Golden = 0.6180339887498949;
        double left = high - Golden * (high - low),
            right = low + Golden * (high - low);
        double atLeft = function(left),
            atRight = function(right);
        while (high - low > tolerance)
        {
            if (atLeft >= atRight)
            {
                (high, right, atRight) = (right, left, atLeft);
                atLeft = function(left = high - Golden * (high - low));
            }
            else
            {
                (low, left, atLeft) = (left, right, atRight);
                atRight = function(right = low + Golden * (high - low));
            }
        }

        return (low + high) / 2;
    }

    // Far in the tail the distribution function underflows; its leading term keeps the likelihood sloping the right way.
    private static double LogCdf(double z) =>
        z > -30 ? Math.Log(Normal.CDF(0, 1, z)) : Normal.PDFLn(0, 1, z) - Math.Log(-z);

    private Func<ErrorCount, int, bool> Within(double reach) =>
        (point, _) => Math.Abs(point.SnrDb - snrDb) * slope <= reach;

    private double Probit(ErrorCount point) => targetProbit - slope * (point.SnrDb - snrDb);

    private double FittedRate(ErrorCount point) => Math.Clamp(Normal.CDF(0, 1, Probit(point)), 1e-15, 1 - 1e-15);

    private double CountVariance(ErrorCount point) => point.Trials * FittedRate(point) * (1 - FittedRate(point));

    private double LogLikelihood(double crossing, double steepness, double[] errors)
    {
        double sum = 0;
        for (int i = 0; i < points.Length; i++)
        {
            double z = targetProbit - steepness * (points[i].SnrDb - crossing);
            sum += errors[i] * LogCdf(z) + (points[i].Trials - errors[i]) * LogCdf(-z);
        }

        return sum;
    }

    private double BestSlope(double crossing, double[] errors) =>
        Math.Exp(
            Maximise(
                log => LogLikelihood(crossing, Math.Exp(log), errors),
                Math.Log(FlattestSlope),
                Math.Log(SteepestSlope),
                1e-4
            )
        );

    private double Profile(double crossing, double[] errors) =>
        LogLikelihood(crossing, BestSlope(crossing, errors), errors);

    private double BestCrossing(double[] errors) =>
        Maximise(crossing => Profile(crossing, errors), points[0].SnrDb, points[^1].SnrDb, ToleranceDb);

    private bool BoundCrossing()
    {
        double[] errors = [.. points.Select(point => (double)point.Errors)];
        double best = BestCrossing(errors);
        double floor = Profile(best, errors) - Threshold() / 2;
        if (Bound(-1) is not double low || Bound(1) is not double high)
        {
            return false;
        }

        double bend = BendAllowance();
        Crossing = new(
            snrDb,
            snrDb - double.Hypot(Math.Max(snrDb - low, 0), bend),
            snrDb + double.Hypot(Math.Max(high - snrDb, 0), bend)
        );
        return true;

        double? Bound(int direction)
        {
            double inside = 0,
                outside = FurthestBoundDb;
            if (Profile(best + direction * outside, errors) > floor)
            {
                return null;
            }

            while (outside - inside > ToleranceDb)
            {
                double middle = (inside + outside) / 2;
                (inside, outside) =
                    Profile(best + direction * middle, errors) > floor ? (middle, outside) : (inside, middle);
            }

            return best + direction * outside;
        }
    }

    // Finney's heterogeneity factor: drift or bursts of interference make counts scatter more than binomial ones.
    private double Threshold()
    {
        ErrorCount[] telling = [.. points.Where(point => CountVariance(point) >= 1 || point.Errors > 5)];
        int freedom = telling.Length - 2;
        double scatter = telling.Sum(point =>
            Math.Pow(point.Errors - point.Trials * FittedRate(point), 2) / Math.Max(1, CountVariance(point))
        );
        return freedom > 0 && ChiSquared.CDF(freedom, scatter) > 0.95 ? ChiSquared95 * scatter / freedom : ChiSquared95;
    }

    // How far the line would miss on a curve with the largest bend. It matters when the points are far apart and the counts large.
    private double BendAllowance()
    {
        double[] weights =
        [
            .. Influences()
                .Zip(points, (influence, point) => influence * point.Trials * Normal.PDF(0, 1, Probit(point))),
        ];
        double spread =
            weights.Zip(points, (weight, point) => weight * Math.Pow(Probit(point) - targetProbit, 2)).Sum()
            / weights.Sum();
        return double.IsFinite(spread) ? LargestBend * Math.Abs(spread) / slope : 0;
    }

    // How far one more error at each point moves the crossing, up to a common factor: the weighted least-squares line at the crossing.
    private double[] Influences()
    {
        double[] gradients = [.. points.Select(point => point.Trials * Normal.PDF(0, 1, Probit(point)))];
        double[] weights = [.. points.Select((point, i) => gradients[i] * gradients[i] / CountVariance(point))];
        double first = points.Select((point, i) => weights[i] * (point.SnrDb - snrDb)).Sum();
        double second = points.Select((point, i) => weights[i] * Math.Pow(point.SnrDb - snrDb, 2)).Sum();
        return
        [
            .. points.Select(
                (point, i) => (second - first * (point.SnrDb - snrDb)) * gradients[i] / CountVariance(point)
            ),
        ];
    }

    private double Variance(double[] influences) =>
        points.Select((point, i) => influences[i] * influences[i] * CountVariance(point)).Sum();
}
