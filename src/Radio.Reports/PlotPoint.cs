using Radio.Results;

namespace Radio.Reports;

/// <summary>A point of a curve, with the ends of its interval if it has one.</summary>
internal readonly record struct PlotPoint(double X, double Y, double? Low = null, double? High = null)
{
    /// <summary>An error rate with its 95 % interval.</summary>
    public static PlotPoint Of(ErrorCount count)
    {
        (double low, double high) = Statistics.ErrorRateInterval(count.Errors, count.Trials);
        return new(count.SnrDb, count.Rate, low, high);
    }
}
