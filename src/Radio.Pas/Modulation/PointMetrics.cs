namespace Radio.Pas;

/// <summary>
/// The cost, a negative log-probability, of each point x in each real dimension d of a symbol, given the received value y:
/// Costs[level of x, d] + x Slopes[d] y.
/// </summary>
internal readonly record struct PointMetrics(int BitsPerDimension, float[] Slopes, float[] Costs)
{
    public int Dimensions => Slopes.Length;

    public float Cost(int point, int dimension, float value) =>
        Costs[Math.Abs(point) / 2 * Dimensions + dimension] + point * Slopes[dimension] * value;
}
