using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Radio.Vectors;

namespace Radio.Phy.Kernels;

/// <summary>Each loop runs over whole vectors and leaves the rest to the scalar twin.</summary>
internal sealed class VectorStreamKernels<T> : StreamKernels
    where T : struct, IFloats<T>
{
    private static int Lanes => ComplexLanes<T>.Count;

    public override Iq Sum(ReadOnlySpan<Iq> samples)
    {
        ref Iq x = ref MemoryMarshal.GetReference(samples);
        (T even, T odd) = (default, default);
        int i = 0;
        for (; i <= samples.Length - 2 * Lanes; i += 2 * Lanes)
        {
            even += Load(ref x, i);
            odd += Load(ref x, i + Lanes);
        }

        return (even + odd).SumIq() + base.Sum(samples[i..]);
    }

    public override void Shift(ReadOnlySpan<Iq> samples, Iq offset, ReadOnlySpan<Iq> ramp, Iq factor, Span<Iq> result)
    {
        ref Iq x = ref MemoryMarshal.GetReference(samples),
            y = ref MemoryMarshal.GetReference(ramp[..samples.Length]),
            z = ref MemoryMarshal.GetReference(result[..samples.Length]);
        (T centre, T scale) = (T.BroadcastIq(offset), T.BroadcastIq(factor));
        int i = 0;
        for (; i <= samples.Length - Lanes; i += Lanes)
        {
            T turned = ComplexLanes<T>.Product(Load(ref x, i) - centre, Load(ref y, i));
            ComplexLanes<T>.Store(ComplexLanes<T>.Product(turned, scale), ref z, i);
        }

        base.Shift(samples[i..], offset, ramp[i..], factor, result[i..]);
    }

    public override void AddFiltered(ReadOnlySpan<Iq> samples, ReadOnlySpan<float> taps, Span<Iq> sum)
    {
        ref Iq x = ref MemoryMarshal.GetReference(samples[..Math.Max(0, sum.Length + taps.Length - 1)]),
            z = ref MemoryMarshal.GetReference(sum);
        int n = 0;

        // Four vectors of results at a time hide the latency of the multiply-adds.
        for (; n <= sum.Length - 4 * Lanes; n += 4 * Lanes)
        {
            T s0 = Load(ref z, n),
                s1 = Load(ref z, n + Lanes),
                s2 = Load(ref z, n + 2 * Lanes),
                s3 = Load(ref z, n + 3 * Lanes);
            for (int k = 0; k < taps.Length; k++)
            {
                ref Iq at = ref Unsafe.Add(ref x, n + k);
                T tap = T.Broadcast(taps[k]);
                s0 = T.MultiplyAdd(Load(ref at, 0), tap, s0);
                s1 = T.MultiplyAdd(Load(ref at, Lanes), tap, s1);
                s2 = T.MultiplyAdd(Load(ref at, 2 * Lanes), tap, s2);
                s3 = T.MultiplyAdd(Load(ref at, 3 * Lanes), tap, s3);
            }

            ComplexLanes<T>.Store(s0, ref z, n);
            ComplexLanes<T>.Store(s1, ref z, n + Lanes);
            ComplexLanes<T>.Store(s2, ref z, n + 2 * Lanes);
            ComplexLanes<T>.Store(s3, ref z, n + 3 * Lanes);
        }

        base.AddFiltered(samples[n..], taps, sum[n..]);
    }

    public override void Weigh(
        ReadOnlySpan<Iq> samples,
        ReadOnlySpan<Iq> weights,
        int taps,
        ReadOnlySpan<(int Sample, int Weight)> windows,
        Span<Iq> result
    )
    {
        RequireWholeVectors(taps);
        for (int n = 0; n < windows.Length; n++)
        {
            ref Iq x = ref MemoryMarshal.GetReference(samples.Slice(windows[n].Sample, taps)),
                y = ref MemoryMarshal.GetReference(weights.Slice(windows[n].Weight, taps));
            (T even, T odd) = (default, default);
            int k = 0;
            for (; k <= taps - 2 * Lanes; k += 2 * Lanes)
            {
                even = T.MultiplyAdd(Load(ref x, k), Load(ref y, k), even);
                odd = T.MultiplyAdd(Load(ref x, k + Lanes), Load(ref y, k + Lanes), odd);
            }

            if (k < taps)
            {
                even = T.MultiplyAdd(Load(ref x, k), Load(ref y, k), even);
            }

            result[n] = (even + odd).SumIq();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Load(ref Iq source, int offset) => ComplexLanes<T>.Load(ref source, offset);
}
