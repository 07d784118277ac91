using MathNet.Numerics.Distributions;
using Radio.Host.Design;
using Radio.Pas.Design;
using Radio.Results;

namespace Radio.Host.Paper;

/// <summary>
/// Walks down a waterfall to just below a target error rate. The last point costs more than all the others together, so it is
/// aimed from the slope so far instead of being taken from the grid.
/// </summary>
internal static class CrossingSearch
{
    // The last point aims at this share of the target, so that chance seldom leaves it above.
    private const double Aim = 0.7;
    private const double FinestStepDb = 0.05;

    // Far more than any of the paper's curves needs. It stops a broken link, whose error rate never falls.
    private const int MostPoints = 60;

    /// <summary>Measures a curve. The SNRs depend only on the counts so far, so stored counts replay the same walk.</summary>
    public static IReadOnlyList<ErrorCount> Run(PaperCurve curve, double target, Func<double, ErrorCount> measure)
    {
        double step =
            curve.IsFading ? 1
            : curve.Mode.Ldpc ? 0.25
            : 0.5;

        // Even an ideal code fails below the SNR at which the bit-metric rate meets the code's.
        BitMetricRate link = LdpcForecast.Link(curve.Mode, DesignChannel.Awgn);
        double redundancy = link.LabelBits - curve.Mode.Spec.Unshaped.Rate.Value;
        double snrDb = step * Math.Ceiling(link.SnrDbFor(link.Entropy - redundancy) / step);
        var points = new List<ErrorCount>();
        while (points.Count < MostPoints)
        {
            points.Add(measure(snrDb));
            if (points[^1].Rate < target && Statistics.SnrAtRate(points, target) is not null)
            {
                break;
            }

            snrDb = Math.Round(snrDb + NextStep(points, target, step), 2);
        }

        return points;
    }

    private static double NextStep(List<ErrorCount> points, double target, double step)
    {
        // The slope comes from a point well above the last, since counts of like size differ mostly by chance.
        ErrorCount last = points[^1];
        int earlier = points.FindLastIndex(point => point.Rate > 4 * last.Rate);
        if (earlier < 0 || last.Errors == 0)
        {
            return step;
        }

        double slope = (Probit(points[earlier].Rate) - Probit(last.Rate)) / (last.SnrDb - points[earlier].SnrDb);
        double toAim = (Probit(last.Rate) - Probit(Aim * target)) / slope;
        return toAim > 1.4 * step ? step : FinestStepDb * Math.Max(1, Math.Round(toAim / FinestStepDb));
    }

    // On this scale a waterfall is nearly straight. A rate of 1 would be infinite.
    private static double Probit(double rate) => Normal.InvCDF(0, 1, Math.Min(rate, 0.99));
}
