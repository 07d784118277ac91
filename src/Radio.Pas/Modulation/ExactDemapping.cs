using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Radio.Vectors;

namespace Radio.Pas;

/// <summary>The simulator's demapper kernel: LLR = ln(sum of p(x, y) where the bit is 0) - ln(the sum where it is 1).</summary>
internal static class ExactDemapping
{
    // A point counts as at most this much costlier than the best, which keeps floats normal and LLRs within about this size.
    private const float LargestExcess = 60;

    public static void Run(in PointMetrics metrics, ReadOnlySpan<float> values, Span<float> rows, VectorWidth width)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length % metrics.Dimensions, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(rows.Length, values.Length * metrics.BitsPerDimension);
        Span<int> points = stackalloc int[1 << metrics.BitsPerDimension];
        for (int label = 0; label < points.Length; label++)
        {
            points[label] = GrayLabels.Point(label, metrics.BitsPerDimension);
        }

        switch (width)
        {
            case VectorWidth.Bits512:
                Run<Floats512>(metrics, points, values, rows);
                break;
            case VectorWidth.Bits256:
                Run<Floats256>(metrics, points, values, rows);
                break;
            case VectorWidth.Bits128:
                Run<Floats128>(metrics, points, values, rows);
                break;
            default:
                RunScalar(metrics, points, values, rows);
                break;
        }
    }

    /// <summary>Multiplies by <paramref name="llrScale"/>, rounds and limits. There must be at least 16 LLRs.</summary>
    public static void Quantise(ReadOnlySpan<float> llrs, float llrScale, int maxLlr, Span<sbyte> quantised)
    {
        if (Simd.Width == VectorWidth.Bits512)
        {
            Quantise<Floats512>(llrs, llrScale, maxLlr, quantised[..llrs.Length]);
        }
        else
        {
            Quantise<Floats128>(llrs, llrScale, maxLlr, quantised[..llrs.Length]);
        }
    }

    private static void Quantise<T>(ReadOnlySpan<float> llrs, float llrScale, int maxLlr, Span<sbyte> quantised)
        where T : struct, IFloats<T>
    {
        for (int next = 0; next < llrs.Length; next += T.Count)
        {
            int i = Math.Min(next, llrs.Length - T.Count);
            (T.Load(in llrs[i], 0) * T.Broadcast(llrScale)).StoreRounded(ref quantised[i], 0, T.Broadcast(maxLlr));
        }
    }

    private static void RunScalar(in PointMetrics metrics, ReadOnlySpan<int> points, ReadOnlySpan<float> values, Span<float> rows)
    {
        (int bits, int dimensions) = (metrics.BitsPerDimension, metrics.Dimensions);
        Span<double> sums = stackalloc double[2 * bits];
        for (int i = 0; i < values.Length; i++)
        {
            (int row, int dimension) = Math.DivRem(i, dimensions);
            float best = float.PositiveInfinity;
            foreach (int point in points)
            {
                best = MathF.Min(best, metrics.Cost(point, dimension, values[i]));
            }

            sums.Clear();
            for (int label = 0; label < points.Length; label++)
            {
                double probability = Math.Exp(Math.Max(best - metrics.Cost(points[label], dimension, values[i]), -LargestExcess));
                for (int bit = 0; bit < bits; bit++)
                {
                    sums[2 * bit + ((label >> bit) & 1)] += probability;
                }
            }

            for (int bit = 0; bit < bits; bit++)
            {
                rows[(row * bits + bit) * dimensions + dimension] = (float)Math.Log(sums[2 * bit] / sums[2 * bit + 1]);
            }
        }
    }

    private static void Run<T>(in PointMetrics metrics, ReadOnlySpan<int> points, ReadOnlySpan<float> values, Span<float> rows)
        where T : unmanaged, IFloats<T>
    {
        (int bits, int dimensions) = (metrics.BitsPerDimension, metrics.Dimensions);
        ref float slopes = ref MemoryMarshal.GetArrayDataReference(metrics.Slopes);
        ref float costs = ref MemoryMarshal.GetArrayDataReference(metrics.Costs);
        Span<T> weights = stackalloc T[points.Length];
        for (int start = 0; start < values.Length; start += dimensions)
        {
            for (int next = 0; next < dimensions; next += T.Count)
            {
                int d = Math.Min(next, dimensions - T.Count);
                T slope = T.Load(in slopes, d) * T.Load(in values[start], d);
                T best = T.Broadcast(float.PositiveInfinity);
                for (int label = 0; label < weights.Length; label++)
                {
                    int point = points[label];
                    weights[label] = T.MultiplyAdd(slope, T.Broadcast(point), T.Load(in costs, (Math.Abs(point) >> 1) * dimensions + d));
                    best = T.Min(best, weights[label]);
                }

                foreach (ref T weight in weights)
                {
                    weight = T.Exp(T.Max(best - weight, T.Broadcast(-LargestExcess)));
                }

                for (int bit = bits - 1; bit >= 0; bit--)
                {
                    T.Log(FoldTopBit(weights[..(2 << bit)])).Store(ref rows[(start * bits) + (bit * dimensions)], d);
                }
            }
        }
    }

    // Returns the odds of 0 for the labels' top bit, and leaves the weights of the remaining bits in the lower half.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T FoldTopBit<T>(Span<T> weights)
        where T : unmanaged, IFloats<T>
    {
        int half = weights.Length / 2;
        T zero = default;
        T one = default;
        for (int label = 0; label < half; label++)
        {
            zero += weights[label];
            one += weights[half + label];
            weights[label] += weights[half + label];
        }

        return zero / one;
    }
}
