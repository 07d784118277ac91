namespace Radio.Experiments;

/// <summary>
/// Labels transmit levels as SNRs where the noise comes from outside. One offset serves every arm and point, so a bias in the
/// receiver's estimate moves the axis and never the gain.
/// </summary>
internal static class SnrAxis
{
    // Strong signals meet the radios' own distortion, so the lowest levels say most about the noise.
    private const int PointsUsed = 4;

    /// <summary>SNR minus level: known on the built-in channel, else measured, or until then estimated.</summary>
    public static double? Of(ExperimentResult result) =>
        result.GivenPlan.Channel is null
            ? result.IdealBasis?.SnrOffsetDb ?? Offset(result.Points)
            : -ExperimentPlan.BuiltInNoiseDb;

    /// <summary>SNR minus level; null if no arm delivered most of its frames anywhere.</summary>
    public static double? Offset(IEnumerable<PointRecord> points) =>
        Offsets(points).Take(PointsUsed).Select(point => (double?)point.OffsetDb).Average();

    /// <summary>
    /// SNR minus level at each point, lowest level first. An arm that lost most frames kept only its lucky ones, and is
    /// left out.
    /// </summary>
    public static IEnumerable<(double LevelDb, double OffsetDb)> Offsets(IEnumerable<PointRecord> points) =>
        from point in points.OrderBy(point => point.LevelDb)
        let estimate = point.Arms.Where(arm => arm.Delivered >= 0.8 * point.Sent).Average(arm => arm.EstimatedSnrDb)
        where estimate is not null
        select (point.LevelDb, estimate.Value - point.LevelDb);
}
