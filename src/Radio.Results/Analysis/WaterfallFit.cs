using MathNet.Numerics.Distributions;

namespace Radio.Results;

/// <summary>
/// A line fitted by maximum likelihood to some points of a waterfall, which is nearly straight on the probit scale. The
/// interval of its crossing is the profile likelihood's, widened for the bend that a line ignores, and when the points
/// scatter more than counting explains.
/// </summary>
internal sealed class WaterfallFit
{
    // The 95 % point of chi-squared with one degree of freedom.
    private const double ChiSquared95 = 3.8415;

    // SNR as a function of the probit, second-order term over first: its value at a rate of 1e-2 for a tail that falls
    // a decade every so many dB.
    private const double LargestBend = 0.18;

    // A margin of choice: even arms that always fail together leave their gain some interval.
    private const double HighestCorrelation = 0.9;

    private readonly ErrorCount[] points;

    /// <param name="points">Lowest SNR first, on both sides of the target.</param>
    /// <param name="targetRate">The error rate whose crossing is wanted.</param>
    public WaterfallFit(ErrorCount[] points, double targetRate)
    {
        this.points = points;
        double targetProbit = Normal.InvCDF(0, 1, targetRate);
        Line = new ProbitLikelihood(points, SoftenedErrors(points, targetRate), targetProbit).BestLine();
    }

    public ProbitLine Line { get; }

    public long Errors => points.Sum(point => point.Errors);

    /// <summary>Null if the counts are too few to bound the crossing.</summary>
    public Estimate? Crossing()
    {
        var likelihood = new ProbitLikelihood(points, CountedErrors(points), Line.TargetProbit);
        if (likelihood.Interval(ChiSquared95 * Heterogeneity()) is not (double low, double high))
        {
            return null;
        }

        double crossingDb = Line.CrossingDb;
        double bendDb = BendAllowanceDb();
        double belowDb = double.Hypot(Math.Max(crossingDb - low, 0), bendDb);
        double aboveDb = double.Hypot(Math.Max(high - crossingDb, 0), bendDb);
        return new(crossingDb, crossingDb - belowDb, crossingDb + aboveDb);
    }

    /// <summary>
    /// The correlation of two crossings whose trials were paired, less two standard errors so that chance never narrows
    /// an interval.
    /// </summary>
    public double Correlation(WaterfallFit other, Func<double, long> bothFailed)
    {
        double[] mine = Influences();
        double[] theirs = other.Influences();
        double covariance = 0;
        double varianceOfCovariance = 0;
        for (int i = 0; i < points.Length; i++)
        {
            int j = Array.FindIndex(other.points, point => point.SnrDb == points[i].SnrDb);
            if (j >= 0)
            {
                double weight = mine[i] * theirs[j];
                double both = bothFailed(points[i].SnrDb);
                double bothByChance = points[i].Errors * other.points[j].Rate;
                covariance += weight * (both - bothByChance);
                varianceOfCovariance += weight * weight * both;
            }
        }

        double leastCovariance = covariance - 2 * Math.Sqrt(varianceOfCovariance);
        double correlation = leastCovariance / Math.Sqrt(Variance(mine) * other.Variance(theirs));
        return correlation > 0 ? Math.Min(correlation, HighestCorrelation) : 0;
    }

    private static double[] CountedErrors(ErrorCount[] points) => [.. points.Select(point => (double)point.Errors)];

    // Points with no errors, or nothing else, allow any steepness. Half an error there picks a middling line.
    private static double[] SoftenedErrors(ErrorCount[] points, double targetRate)
    {
        double[] errors = CountedErrors(points);
        if (points.Count(point => point.Errors > 0 && point.Errors < point.Trials) >= 2)
        {
            return errors;
        }

        int firstClean = Array.FindLastIndex(points, point => point.Errors > 0) + 1;
        if (firstClean < points.Length)
        {
            double wellUnderTarget = points[firstClean].Trials * targetRate / 4;
            errors[firstClean] = Math.Min(0.5, wellUnderTarget);
        }

        errors[0] = Math.Min(errors[0], points[0].Trials - 0.5);
        return errors;
    }

    // Finney's heterogeneity factor: drift or bursts of interference make counts scatter more than binomial ones.
    private double Heterogeneity()
    {
        // Pearson's statistic needs counts that can vary. The usual rule is more than five, or a variance of one.
        ErrorCount[] telling = [.. points.Where(point => Line.ErrorVariance(point) >= 1 || point.Errors > 5)];
        double pearson = telling.Sum(SquaredResidual);
        int freedom = telling.Length - 2;
        bool beyondChance = freedom > 0 && ChiSquared.CDF(freedom, pearson) > 0.95;
        return beyondChance ? pearson / freedom : 1;

        double SquaredResidual(ErrorCount point) =>
            Math.Pow(point.Errors - Line.ExpectedErrors(point), 2) / Math.Max(1, Line.ErrorVariance(point));
    }

    // How far the line would miss on a curve with the largest bend. It matters for distant points with large counts.
    private double BendAllowanceDb()
    {
        double[] weights = [.. Influences().Zip(points, (influence, point) => influence * Line.ErrorsPerProbit(point))];
        double squares = weights
            .Zip(points, (weight, point) => weight * Math.Pow(Line.ProbitsFromTarget(point), 2))
            .Sum();
        double meanSquare = squares / weights.Sum();
        return double.IsFinite(meanSquare) ? LargestBend * Math.Abs(meanSquare) / Line.Slope : 0;
    }

    // How far one more error at each point moves the crossing, up to a common factor, by weighted least squares.
    private double[] Influences()
    {
        double firstMoment = points.Sum(point => Weight(point) * Line.OffsetDb(point));
        double secondMoment = points.Sum(point => Weight(point) * Math.Pow(Line.OffsetDb(point), 2));
        return
        [
            .. points.Select(point => (secondMoment - firstMoment * Line.OffsetDb(point)) * WeightOfAnError(point)),
        ];

        double WeightOfAnError(ErrorCount point) => Line.ErrorsPerProbit(point) / Line.ErrorVariance(point);

        double Weight(ErrorCount point) => Line.ErrorsPerProbit(point) * WeightOfAnError(point);
    }

    private double Variance(double[] influences) =>
        influences.Zip(points, (influence, point) => influence * influence * Line.ErrorVariance(point)).Sum();
}
