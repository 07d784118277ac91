namespace Radio.Pas;

/// <summary>
/// The cost, a negative log-probability, of each point x in each real dimension d of a symbol, given the received value
/// y: Costs[level of x, d] + x Slopes[d] y.
/// </summary>
internal readonly struct PointMetrics
{
    /// <summary>64-ASK, so 4096-QAM. The kernels name each amplitude bit, so a sixth needs code in both.</summary>
    public const int MaxBitsPerDimension = 6;

    /// <summary>The widest vector must fit in a symbol.</summary>
    public const int FewestDimensions = 16;

    /// <summary>Starts with zeros. The kernels load without bounds checks, and rely on these sizes.</summary>
    public PointMetrics(int bitsPerDimension, int dimensions)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(bitsPerDimension, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bitsPerDimension, MaxBitsPerDimension);
        ArgumentOutOfRangeException.ThrowIfLessThan(dimensions, FewestDimensions);
        BitsPerDimension = bitsPerDimension;
        Slopes = new float[dimensions];
        Costs = new float[dimensions << (bitsPerDimension - 1)];
    }

    public int BitsPerDimension { get; }

    public float[] Slopes { get; }

    public float[] Costs { get; }

    public int Dimensions => Slopes.Length;

    public float Cost(int point, int dimension, float value) =>
        Costs[Math.Abs(point) / 2 * Dimensions + dimension] + point * Slopes[dimension] * value;
}
