using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Radio.Results;

/// <summary>Counts at one point of an error-rate curve.</summary>
internal readonly record struct ErrorCount(double SnrDb, long Errors, long Trials)
{
    public double Rate => (double)Errors / Trials;
}

/// <summary>Error rates, crossings and gains, each with a 95 % interval.</summary>
internal static class Statistics
{
    private const double Tail = 0.025;

    /// <summary>The Clopper-Pearson interval, which covers at least 95 % at every rate.</summary>
    public static (double Low, double High) ErrorRateInterval(long errors, long trials) =>
        (
            errors == 0 ? 0 : BetaQuantile(errors, trials - errors + 1, Tail),
            errors == trials ? 1 : BetaQuantile(errors + 1, trials - errors, 1 - Tail)
        );

    /// <summary>The SNR at which a curve falls to <paramref name="targetRate"/>; null unless the points bracket it.</summary>
    public static Estimate? SnrAtRate(IEnumerable<ErrorCount> curve, double targetRate) =>
        Waterfall.Find(curve, targetRate)?.Crossing;

    /// <summary>
    /// Points that fail beyond chance though a lower SNR met the target. They are no part of the waterfall, so a
    /// crossing does not rest on them, and whoever reports it must name them.
    /// </summary>
    public static ErrorCount[] FailingAbove(IEnumerable<ErrorCount> curve, double targetRate)
    {
        ErrorCount[] sorted = [.. curve.Where(point => point.Trials > 0).OrderBy(point => point.SnrDb)];
        return
        [
            .. sorted
                .SkipWhile(point => point.Rate >= targetRate)
                .Where(point => ErrorRateInterval(point.Errors, point.Trials).Low > targetRate),
        ];
    }

    /// <summary>
    /// How much less SNR <paramref name="other"/> needs than <paramref name="baseline"/>; null unless both bracket the
    /// target.
    /// </summary>
    /// <param name="baseline">The curve to compare against.</param>
    /// <param name="other">The curve that gains.</param>
    /// <param name="targetRate">The error rate at which to compare.</param>
    /// <param name="bothFailed">
    /// For trials made in pairs, how many pairs failed on both curves at an SNR; null for independent trials.
    /// </param>
    public static Estimate? Gain(
        IEnumerable<ErrorCount> baseline,
        IEnumerable<ErrorCount> other,
        double targetRate,
        Func<double, long>? bothFailed = null
    )
    {
        if (
            Waterfall.Find(baseline, targetRate) is not { } first
            || Waterfall.Find(other, targetRate) is not { } second
        )
        {
            return null;
        }

        return Difference(
            first.Crossing,
            second.Crossing,
            bothFailed is null ? 0 : first.Fit.Correlation(second.Fit, bothFailed)
        );
    }

    /// <summary>a - b, by recovering each side's variance from its interval (MOVER), which keeps skewed intervals skewed.</summary>
    public static Estimate Difference(Estimate a, Estimate b, double correlation = 0)
    {
        double value = a.Value - b.Value;
        return new(
            value,
            value - Combine(a.Value - a.Low, b.High - b.Value),
            value + Combine(a.High - a.Value, b.Value - b.Low)
        );

        double Combine(double x, double y) => Math.Sqrt(x * x + y * y - 2 * correlation * x * y);
    }

    // Solved in the logarithm, so that rates of 1e-9 are as exact as rates of 0.1.
    private static double BetaQuantile(double a, double b, double probability) =>
        Math.Exp(
            Bisection.FindRoot(
                log => SpecialFunctions.BetaRegularized(a, b, Math.Exp(log)) - probability,
                -60,
                0,
                1e-7,
                200
            )
        );
}
