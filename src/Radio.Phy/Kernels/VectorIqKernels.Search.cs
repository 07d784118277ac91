using System.Runtime.CompilerServices;
using Radio.Vectors;

namespace Radio.Phy.Kernels;

// The loops that look for training fields.
internal sealed partial class VectorIqKernels<T>
{
    public override void Correlate(ReadOnlySpan<Iq> samples, ReadOnlySpan<Iq> pattern, Span<Iq> result)
    {
        ref Iq x = ref First(samples, Math.Max(0, result.Length + pattern.Length - 1)),
            z = ref First(result, result.Length);
        int n = 0;

        // Four vectors of results at a time hide the latency of the multiply-adds.
        for (; n <= result.Length - 4 * Lanes; n += 4 * Lanes)
        {
            T i0 = default,
                i1 = default,
                i2 = default,
                i3 = default,
                q0 = default,
                q1 = default,
                q2 = default,
                q3 = default;
            for (int lane = 0; lane < Math.Min(Lanes, pattern.Length); lane++)
            {
                // Taps a vector apart meet the same samples one result later, so each needs only one new load.
                ref Iq at = ref Unsafe.Add(ref x, n + 3 * Lanes);
                T x0 = Load(ref at, lane - 3 * Lanes),
                    x1 = Load(ref at, lane - 2 * Lanes),
                    x2 = Load(ref at, lane - Lanes);
                for (int k = lane; (uint)k < (uint)pattern.Length; k += Lanes)
                {
                    T x3 = Load(ref at, k);
                    T tapI = T.Broadcast(pattern[k].I),
                        tapQ = T.Broadcast(pattern[k].Q);
                    i0 = T.MultiplyAdd(x0, tapI, i0);
                    q0 = T.MultiplyAdd(x0, tapQ, q0);
                    i1 = T.MultiplyAdd(x1, tapI, i1);
                    q1 = T.MultiplyAdd(x1, tapQ, q1);
                    i2 = T.MultiplyAdd(x2, tapI, i2);
                    q2 = T.MultiplyAdd(x2, tapQ, q2);
                    i3 = T.MultiplyAdd(x3, tapI, i3);
                    q3 = T.MultiplyAdd(x3, tapQ, q3);
                    x0 = x1;
                    x1 = x2;
                    x2 = x3;
                }
            }

            Store(ComplexLanes<T>.ConjugateProduct(i0, q0), ref z, n);
            Store(ComplexLanes<T>.ConjugateProduct(i1, q1), ref z, n + Lanes);
            Store(ComplexLanes<T>.ConjugateProduct(i2, q2), ref z, n + 2 * Lanes);
            Store(ComplexLanes<T>.ConjugateProduct(i3, q3), ref z, n + 3 * Lanes);
        }

        base.Correlate(samples[n..], pattern, result[n..]);
    }

    public override void MeasureRepetition(ReadOnlySpan<Iq> samples, int period, int offLag, Span<Repetition> blocks)
    {
        RequireLags(period, offLag);
        int symbol = Repetition.PeriodsPerSymbol * period;
        ref Iq first = ref Unsafe.Add(ref First(samples, symbol + 2 * period * blocks.Length), symbol);
        Span<Iq> sums = stackalloc Iq[4];
        T perSample = T.Broadcast(0.5f / period);
        T nextMean = blocks.IsEmpty ? default : SumOfBlock(ref first, period) * perSample;
        (nint toPeriod, nint toOff, nint toSymbol) = (-period, -offLag, -symbol);
        for (int block = 0; block < blocks.Length; block++)
        {
            // Each mean is found a block ahead, so that nothing waits for it.
            ref Iq end = ref Unsafe.Add(ref first, 2 * period);
            T mean = nextMean;
            if (block + 1 < blocks.Length)
            {
                nextMean = SumOfBlock(ref end, period) * perSample;
            }

            T energy = default,
                energyBefore = default,
                atI = default,
                atQ = default,
                offI = default,
                offQ = default,
                symbolI = default,
                symbolQ = default;
            for (; Unsafe.IsAddressLessThan(ref first, ref end); first = ref Unsafe.Add(ref first, Lanes))
            {
                // All four are negated, which changes no product.
                T now = mean - Load(ref first, 0),
                    before = mean - Load(ref Unsafe.Add(ref first, toPeriod), 0),
                    off = mean - Load(ref Unsafe.Add(ref first, toOff), 0),
                    early = mean - Load(ref Unsafe.Add(ref first, toSymbol), 0);
                (T nowI, T nowQ) = (now.RepeatI(), now.RepeatQ());
                atI = T.MultiplyAdd(before, nowI, atI);
                atQ = T.MultiplyAdd(before, nowQ, atQ);
                offI = T.MultiplyAdd(off, nowI, offI);
                offQ = T.MultiplyAdd(off, nowQ, offQ);
                symbolI = T.MultiplyAdd(early, nowI, symbolI);
                symbolQ = T.MultiplyAdd(early, nowQ, symbolQ);
                energy = T.MultiplyAdd(now, now, energy);
                energyBefore = T.MultiplyAdd(before, before, energyBefore);
            }

            // The three lags share the shuffles of the later sample, which leaves each sum conjugated.
            T.StoreSums(
                ComplexLanes<T>.ConjugateProduct(atI, atQ),
                ComplexLanes<T>.ConjugateProduct(offI, offQ),
                ComplexLanes<T>.ConjugateProduct(symbolI, symbolQ),
                energy + energyBefore,
                ref sums[0]
            );
            blocks[block] = new(sums[0].Conjugate, sums[1].Conjugate, sums[2].Conjugate, (sums[3].I + sums[3].Q) / 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T SumOfBlock(ref Iq first, nint period)
    {
        T total = default;
        for (ref Iq end = ref Unsafe.Add(ref first, period); Unsafe.IsAddressLessThan(ref first, ref end); )
        {
            total += Load(ref first, 0) + Load(ref Unsafe.Add(ref first, period), 0);
            first = ref Unsafe.Add(ref first, Lanes);
        }

        return total.SpreadSum();
    }
}
