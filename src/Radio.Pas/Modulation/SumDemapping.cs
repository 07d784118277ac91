using System.Runtime.CompilerServices;
using Radio.Vectors;

namespace Radio.Pas;

/// <summary>
/// The demapper kernel with every point in its sums: LLR = ln(sum of p(x, y) where the bit is 0) - ln(the sum where it
/// is 1).
/// </summary>
internal static class SumDemapping
{
    // A point counts as at most this much costlier than the best, which keeps floats normal and LLRs within about this
    // size.
    private const float LargestExcess = 60;

    // By bits a dimension, less one, and label.
    private static readonly int[][] Points =
    [
        .. Enumerable
            .Range(1, PointMetrics.MaxBitsPerDimension)
            .Select(bits => Enumerable.Range(0, 1 << bits).Select(label => GrayLabels.Point(label, bits)).ToArray()),
    ];

    public static void Run<TMath>(
        in PointMetrics metrics,
        ReadOnlySpan<float> values,
        Span<float> rows,
        VectorWidth width
    )
        where TMath : struct, IExponentials
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length % metrics.Dimensions, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(rows.Length, values.Length * metrics.BitsPerDimension);
        switch (width)
        {
            case VectorWidth.Bits512:
                Run<Floats512, TMath>(metrics, values, rows);
                break;
            case VectorWidth.Bits256:
                Run<Floats256, TMath>(metrics, values, rows);
                break;
            case VectorWidth.Bits128:
                Run<Floats128, TMath>(metrics, values, rows);
                break;
            default:
                RunScalar(metrics, values, rows);
                break;
        }
    }

    /// <summary>Multiplies by <paramref name="llrScale"/>, rounds and limits. There must be at least 16 LLRs.</summary>
    public static void Quantise(ReadOnlySpan<float> llrs, float llrScale, int maxLlr, Span<sbyte> quantised)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(llrs.Length, PointMetrics.FewestDimensions);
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

    private static void RunScalar(in PointMetrics metrics, ReadOnlySpan<float> values, Span<float> rows)
    {
        (int bits, int dimensions) = (metrics.BitsPerDimension, metrics.Dimensions);
        int[] points = Points[bits - 1];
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
                double probability = Math.Exp(
                    Math.Max(best - metrics.Cost(points[label], dimension, values[i]), -LargestExcess)
                );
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

    private static void Run<T, TMath>(in PointMetrics metrics, ReadOnlySpan<float> values, Span<float> rows)
        where T : struct, IFloats<T>
        where TMath : struct, IExponentials
    {
        if (metrics.BitsPerDimension > 4)
        {
            Run<T, TMath, Large>(metrics, values, rows);
        }
        else
        {
            Run<T, TMath, Small>(metrics, values, rows);
        }
    }

    private static void Run<T, TMath, TSize>(in PointMetrics metrics, ReadOnlySpan<float> values, Span<float> rows)
        where T : struct, IFloats<T>
        where TMath : struct, IExponentials
        where TSize : struct
    {
        (int bits, int dimensions) = (metrics.BitsPerDimension, metrics.Dimensions);
        for (int start = 0; start < values.Length; start += dimensions)
        {
            for (int next = 0; next < dimensions; next += T.Count)
            {
                int d = Math.Min(next, dimensions - T.Count);
                T slope = T.Load(in metrics.Slopes[d], 0) * T.Load(in values[start], d);
                Demap<T, TMath, TSize>(bits, slope, ref metrics.Costs[d], dimensions, ref rows[start * bits + d]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Demap<T, TMath, TSize>(int bits, T slope, ref float costs, int stride, ref float llrs)
        where T : struct, IFloats<T>
        where TMath : struct, IExponentials
        where TSize : struct
    {
        bool large = typeof(TSize) == typeof(Large);
        int levels = 1 << (bits - 1);
        T best = T.Broadcast(float.PositiveInfinity);
        T tilt = slope;
        for (int level = 0; level < levels; level++, tilt += slope + slope)
        {
            best = T.Min(best, T.Load(in costs, level * stride) - T.Abs(tilt));
        }

        // The amplitude bits are the Gray code of the level with its highest bit inverted, and the lowest is sent last.
        T negative = default,
            positive = default,
            lowZero = default,
            lowOne = default,
            middleZero = default,
            middleOne = default,
            highZero = default,
            highOne = default,
            fourthZero = default,
            fourthOne = default,
            fifthZero = default,
            fifthOne = default;
        tilt = slope;
        for (int level = 0; level < levels; level++, tilt += slope + slope)
        {
            T centre = best - T.Load(in costs, level * stride);
            T below = TMath.Exp(T.Max(centre + tilt, T.Broadcast(-LargestExcess)));
            T above = TMath.Exp(T.Max(centre - tilt, T.Broadcast(-LargestExcess)));
            negative += below;
            positive += above;
            int gray = level ^ (level >> 1) ^ (levels >> 1);
            Add(gray & 1, below + above, ref lowZero, ref lowOne);
            Add(gray & 2, below + above, ref middleZero, ref middleOne);
            Add(gray & 4, below + above, ref highZero, ref highOne);
            if (large)
            {
                Add(gray & 8, below + above, ref fourthZero, ref fourthOne);
                Add(gray & 16, below + above, ref fifthZero, ref fifthOne);
            }
        }

        TMath.LogRatio(negative, positive).Store(ref llrs, 0);
        if (bits > 1)
        {
            TMath.LogRatio(lowZero, lowOne).Store(ref llrs, (bits - 1) * stride);
        }

        if (bits > 2)
        {
            TMath.LogRatio(middleZero, middleOne).Store(ref llrs, (bits - 2) * stride);
        }

        if (bits > 3)
        {
            TMath.LogRatio(highZero, highOne).Store(ref llrs, (bits - 3) * stride);
        }

        if (large)
        {
            TMath.LogRatio(fourthZero, fourthOne).Store(ref llrs, (bits - 4) * stride);
        }

        if (large && bits > 5)
        {
            TMath.LogRatio(fifthZero, fifthOne).Store(ref llrs, stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<T>(int bit, T weight, ref T zero, ref T one)
        where T : struct, IFloats<T>
    {
        if (bit == 0)
        {
            zero += weight;
        }
        else
        {
            one += weight;
        }
    }

    // The kernel is compiled apart for 32- and 64-ASK, whose extra sums would crowd the others out of the registers.
    private readonly struct Small;

    private readonly struct Large;
}
