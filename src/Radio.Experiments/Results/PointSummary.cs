using Radio.Reports;

namespace Radio.Experiments;

/// <summary>
/// An arm at one level. The SNR is null outside until the receiver has estimated it; the counts are null on the
/// transmitting side.
/// </summary>
internal sealed record PointSummary(
    double? SnrDb,
    double LevelDb,
    long Sent,
    long? Delivered,
    double? Fer,
    double? FerLow,
    double? FerHigh,
    bool Cut
)
{
    /// <summary>Whether a line may join it to the point before, with no unmeasured knee between them.</summary>
    public bool Joined { get; init; }

    public static PointSummary Of(PointRecord point, int arm, double? offsetDb)
    {
        PlotPoint? rate = point.Arms[arm].Delivered is null ? null : PlotPoint.Of(point.Count(arm));
        return new(
            ExperimentSummary.Round(point.LevelDb + offsetDb),
            point.LevelDb,
            point.Sent,
            point.Arms[arm].Delivered,
            rate?.Y,
            rate?.Low,
            rate?.High,
            point.Cut
        );
    }
}
