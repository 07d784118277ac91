namespace Radio.Phy.Estimation;

/// <summary>
/// A weighted least-squares line through values over time, with independent priors on one point and on the slope.
/// </summary>
internal struct LineFit(
    double anchorTime,
    double anchorValue,
    double anchorVariance,
    double priorSlope,
    double slopeVariance
)
{
    // The sums are of times and values relative to the prior line, which keeps them small.
    private double weights = 1 / anchorVariance;
    private double times;
    private double squaredTimes = 1 / slopeVariance;
    private double values;
    private double products;

    public readonly double Slope => priorSlope + SlopeChange;

    private readonly double SlopeChange =>
        (weights * products - times * values) / (weights * squaredTimes - times * times);

    /// <summary>Adds a measurement whose weight is one over its variance.</summary>
    public void Add(double time, double value, double weight)
    {
        double t = time - anchorTime,
            y = value - anchorValue - priorSlope * t;
        weights += weight;
        times += weight * t;
        squaredTimes += weight * t * t;
        values += weight * y;
        products += weight * t * y;
    }

    public readonly double At(double time) =>
        anchorValue + (values - SlopeChange * times) / weights + Slope * (time - anchorTime);
}
