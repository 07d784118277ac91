using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Radio.Vectors;

namespace Radio.Pas;

/// <summary>
/// <see cref="MaxLogDemapping"/> for 32- and 64-ASK. The last two label bits repeat every eight amplitudes, and the
/// earlier ones need only the best of each four.
/// </summary>
internal static class LargeMaxLogDemapping
{
    public const int FewestBits = 5;

    private static readonly float[] NegatedAmplitudes = [.. Enumerable.Range(0, 32).Select(level => -1f - 2 * level)];

    public static void Run<T>(in PointMetrics metrics, ReadOnlySpan<float> values, int maxLlr, Span<sbyte> rows)
        where T : struct, IFloats<T>
    {
        (int bits, int dimensions) = (metrics.BitsPerDimension, metrics.Dimensions);
        for (int start = 0; start < values.Length; start += dimensions)
        {
            for (int next = 0; next < dimensions; next += T.Count)
            {
                int d = Math.Min(next, dimensions - T.Count);
                T slope = T.Load(in metrics.Slopes[d], 0) * T.Load(in values[start], d);
                Demap(bits, slope, ref metrics.Costs[d], dimensions, T.Broadcast(maxLlr), ref rows[start * bits + d]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Demap<T>(int bits, T slope, ref float costs, int stride, T limit, ref sbyte llrs)
        where T : struct, IFloats<T>
    {
        T pull = T.Abs(slope);
        T lastZero = T.Broadcast(float.PositiveInfinity);
        (T lastOne, T nextZero, T nextOne) = (lastZero, lastZero, lastZero);
        (T fourZero, T fourOne, T eightZero, T eightOne) = (lastZero, lastZero, lastZero, lastZero);
        (T inner, T outer) = (lastZero, lastZero);
        ref float cost = ref costs;
        int octets = 1 << (bits - 4);
        for (int octet = 0; octet < octets; octet++)
        {
            ref float amplitudes = ref Unsafe.Add(
                ref MemoryMarshal.GetArrayDataReference(NegatedAmplitudes),
                8 * octet
            );
            T a0 = T.MultiplyAdd(pull, T.Broadcast(Unsafe.Add(ref amplitudes, 0)), T.Load(in cost, 0));
            T a1 = T.MultiplyAdd(pull, T.Broadcast(Unsafe.Add(ref amplitudes, 1)), T.Load(in cost, stride));
            T a2 = T.MultiplyAdd(pull, T.Broadcast(Unsafe.Add(ref amplitudes, 2)), T.Load(in cost, 2 * stride));
            T a3 = T.MultiplyAdd(pull, T.Broadcast(Unsafe.Add(ref amplitudes, 3)), T.Load(in cost, 3 * stride));
            T a4 = T.MultiplyAdd(pull, T.Broadcast(Unsafe.Add(ref amplitudes, 4)), T.Load(in cost, 4 * stride));
            T a5 = T.MultiplyAdd(pull, T.Broadcast(Unsafe.Add(ref amplitudes, 5)), T.Load(in cost, 5 * stride));
            T a6 = T.MultiplyAdd(pull, T.Broadcast(Unsafe.Add(ref amplitudes, 6)), T.Load(in cost, 6 * stride));
            T a7 = T.MultiplyAdd(pull, T.Broadcast(Unsafe.Add(ref amplitudes, 7)), T.Load(in cost, 7 * stride));
            cost = ref Unsafe.Add(ref cost, 8 * stride);
            lastZero = T.Min(lastZero, T.Min(T.Min(a0, a3), T.Min(a4, a7)));
            lastOne = T.Min(lastOne, T.Min(T.Min(a1, a2), T.Min(a5, a6)));
            (T first, T second, T third, T fourth) = (T.Min(a0, a1), T.Min(a2, a3), T.Min(a4, a5), T.Min(a6, a7));
            nextZero = T.Min(nextZero, T.Min(first, fourth));
            nextOne = T.Min(nextOne, T.Min(second, third));

            // A Gray code mirrors every other octet.
            (T low, T high) = (T.Min(first, second), T.Min(third, fourth));
            Keep(mirrored: (octet & 1) != 0, low, ref fourZero, ref fourOne);
            Keep(mirrored: (octet & 1) == 0, high, ref fourZero, ref fourOne);
            Keep(mirrored: octet is 1 or 2, T.Min(low, high), ref eightZero, ref eightOne);
            Keep(mirrored: 2 * octet >= octets, T.Min(low, high), ref inner, ref outer);
        }

        (lastOne - lastZero).StoreRounded(ref llrs, (bits - 1) * stride, limit);
        (nextOne - nextZero).StoreRounded(ref llrs, (bits - 2) * stride, limit);
        (fourOne - fourZero).StoreRounded(ref llrs, (bits - 3) * stride, limit);
        if (bits > FewestBits)
        {
            (eightOne - eightZero).StoreRounded(ref llrs, 2 * stride, limit);
        }

        // The first amplitude bit is 1 on the inner half. The best point on the other side of zero has amplitude 1.
        (inner - outer).StoreRounded(ref llrs, stride, limit);
        T.CopySign(T.Load(in costs, 0) + pull - T.Min(inner, outer), slope).StoreRounded(ref llrs, 0, limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep<T>(bool mirrored, T cost, ref T plain, ref T other)
        where T : struct, IFloats<T>
    {
        if (mirrored)
        {
            other = T.Min(other, cost);
        }
        else
        {
            plain = T.Min(plain, cost);
        }
    }
}
