using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Radio.Vectors;

namespace Radio.Pas;

/// <summary>
/// The fastest demapper kernel. An LLR is the cost of the best point whose bit is 1, less that of the best whose bit is
/// 0.
/// </summary>
internal static class MaxLogDemapping
{
    public static void Run(
        in PointMetrics metrics,
        ReadOnlySpan<float> values,
        int maxLlr,
        Span<sbyte> rows,
        VectorWidth width
    )
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length % metrics.Dimensions, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(rows.Length, values.Length * metrics.BitsPerDimension);
        switch (width)
        {
            case VectorWidth.Bits512:
                Run<Floats512>(metrics, values, maxLlr, rows);
                break;
            case VectorWidth.Bits256:
                Run<Floats256>(metrics, values, maxLlr, rows);
                break;
            case VectorWidth.Bits128:
                Run<Floats128>(metrics, values, maxLlr, rows);
                break;
            default:
                RunScalar(metrics, values, maxLlr, rows);
                break;
        }
    }

    private static void RunScalar(in PointMetrics metrics, ReadOnlySpan<float> values, int maxLlr, Span<sbyte> rows)
    {
        (int bits, int dimensions) = (metrics.BitsPerDimension, metrics.Dimensions);
        Span<float> best = stackalloc float[2 * bits];
        for (int i = 0; i < values.Length; i++)
        {
            (int row, int dimension) = Math.DivRem(i, dimensions);
            best.Fill(float.PositiveInfinity);
            for (int label = 0; label < 1 << bits; label++)
            {
                float cost = metrics.Cost(GrayLabels.Point(label, bits), dimension, values[i]);
                for (int bit = 0; bit < bits; bit++)
                {
                    ref float smallest = ref best[2 * bit + ((label >> bit) & 1)];
                    smallest = MathF.Min(smallest, cost);
                }
            }

            for (int bit = 0; bit < bits; bit++)
            {
                rows[(row * bits + bit) * dimensions + dimension] = (sbyte)
                    Math.Clamp(MathF.Round(best[2 * bit + 1] - best[2 * bit]), -maxLlr, maxLlr);
            }
        }
    }

    private static void Run<T>(in PointMetrics metrics, ReadOnlySpan<float> values, int maxLlr, Span<sbyte> rows)
        where T : struct, IFloats<T>
    {
        (int bits, int dimensions) = (metrics.BitsPerDimension, metrics.Dimensions);
        if (bits >= LargeMaxLogDemapping.FewestBits)
        {
            LargeMaxLogDemapping.Run<T>(metrics, values, maxLlr, rows);
            return;
        }

        ref float slopes = ref MemoryMarshal.GetArrayDataReference(metrics.Slopes);
        ref float costs = ref MemoryMarshal.GetArrayDataReference(metrics.Costs);
        T limit = T.Broadcast(maxLlr);
        for (int start = 0; start < values.Length; start += dimensions)
        {
            ref readonly float symbol = ref values[start];
            ref sbyte row = ref rows[start * bits];
            for (int next = 0; next < dimensions; next += T.Count)
            {
                // The last vector of a symbol overlaps the one before.
                int d = Math.Min(next, dimensions - T.Count);
                T slope = T.Load(in slopes, d) * T.Load(in symbol, d);
                ref sbyte llrs = ref Unsafe.Add(ref row, d);
                if (bits == 1)
                {
                    (slope + slope).StoreRounded(ref llrs, 0, limit);
                }
                else
                {
                    Demap(bits, slope, ref Unsafe.Add(ref costs, d), dimensions, limit, ref llrs);
                }
            }
        }
    }

    // The best point of each amplitude lies on the side of the received value. The best on the other side has amplitude
    // 1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Demap<T>(int bits, T slope, ref float costs, int stride, T limit, ref sbyte llrs)
        where T : struct, IFloats<T>
    {
        T pull = T.Abs(slope);
        T a1 = T.Load(in costs, 0) - pull;
        T a3 = Cost(3, pull, ref costs, stride);
        T inner = T.Min(a1, a3);
        T best = inner;
        if (bits == 2)
        {
            (a1 - a3).StoreRounded(ref llrs, stride, limit);
        }
        else
        {
            T a5 = Cost(5, pull, ref costs, stride);
            T a7 = Cost(7, pull, ref costs, stride);
            T outer = T.Min(a5, a7);
            best = T.Min(inner, outer);
            if (bits == 3)
            {
                (inner - outer).StoreRounded(ref llrs, stride, limit);
                (T.Min(a3, a5) - T.Min(a1, a7)).StoreRounded(ref llrs, 2 * stride, limit);
            }
            else
            {
                T a9 = Cost(9, pull, ref costs, stride);
                T a11 = Cost(11, pull, ref costs, stride);
                T a13 = Cost(13, pull, ref costs, stride);
                T a15 = Cost(15, pull, ref costs, stride);
                T third = T.Min(a9, a11);
                T fourth = T.Min(a13, a15);
                (best - T.Min(third, fourth)).StoreRounded(ref llrs, stride, limit);
                (T.Min(outer, third) - T.Min(inner, fourth)).StoreRounded(ref llrs, 2 * stride, limit);
                (T.Min(T.Min(a3, a5), T.Min(a11, a13)) - T.Min(T.Min(a1, a7), T.Min(a9, a15))).StoreRounded(
                    ref llrs,
                    3 * stride,
                    limit
                );
                best = T.Min(best, T.Min(third, fourth));
            }
        }

        T.CopySign(T.Load(in costs, 0) + pull - best, slope).StoreRounded(ref llrs, 0, limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Cost<T>(int amplitude, T pull, ref float costs, int stride)
        where T : struct, IFloats<T> =>
        T.MultiplyAdd(pull, T.Broadcast(-amplitude), T.Load(in costs, amplitude / 2 * stride));
}
