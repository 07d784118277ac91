using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Radio.Vectors;

namespace Radio.Phy.Kernels;

/// <summary>Each loop runs over whole vectors and leaves the rest to the scalar twin.</summary>
internal sealed class VectorIqKernels<T> : IqKernels
    where T : struct, IFloats<T>
{
    private static int Lanes => ComplexLanes<T>.Count;

    public override void Multiply(ReadOnlySpan<Iq> a, ReadOnlySpan<Iq> b, Iq factor, Span<Iq> result)
    {
        ref Iq x = ref First(a, a.Length),
            y = ref First(b, a.Length),
            z = ref First(result, a.Length);
        T scale = T.BroadcastIq(factor);
        int i = 0;
        for (; i <= a.Length - Lanes; i += Lanes)
        {
            Store(ComplexLanes<T>.Product(ComplexLanes<T>.Product(Load(ref x, i), Load(ref y, i)), scale), ref z, i);
        }

        if (i < a.Length)
        {
            base.Multiply(a[i..], b[i..], factor, result[i..]);
        }
    }

    public override void MultiplyAndStep(
        ReadOnlySpan<Iq> a,
        Span<Iq> b,
        Iq factor,
        ReadOnlySpan<Iq> step,
        Span<Iq> result
    )
    {
        ref Iq x = ref First(a, a.Length),
            y = ref First(b, a.Length),
            steps = ref First(step, a.Length),
            z = ref First(result, a.Length);
        T scale = T.BroadcastIq(factor);
        int i = 0;
        for (; i <= a.Length - Lanes; i += Lanes)
        {
            T weight = Load(ref y, i);
            Store(ComplexLanes<T>.Product(ComplexLanes<T>.Product(Load(ref x, i), weight), scale), ref z, i);
            Store(ComplexLanes<T>.Product(Load(ref steps, i), weight), ref y, i);
        }

        if (i < a.Length)
        {
            base.MultiplyAndStep(a[i..], b[i..], factor, step[i..], result[i..]);
        }
    }

    public override void Powers(ReadOnlySpan<Iq> a, Span<float> result)
    {
        ref Iq x = ref First(a, a.Length);
        ref float z = ref MemoryMarshal.GetReference(result[..a.Length]);
        int i = 0;
        for (; i <= a.Length - 2 * Lanes; i += 2 * Lanes)
        {
            T low = Load(ref x, i) * Load(ref x, i),
                high = Load(ref x, i + Lanes) * Load(ref x, i + Lanes);
            T.JoinI(low + low.SwapIq(), high + high.SwapIq()).Store(ref z, i);
        }

        base.Powers(a[i..], result[i..]);
    }

    public override void FillRamp(Iq first, double step, Span<Iq> ramp)
    {
        ramp[0] = first;
        ref Iq x = ref ramp[0];
        (double sin, double cos) = Math.SinCos(step);
        for (int filled = 1; filled < ramp.Length; filled *= 2)
        {
            var turn = new Iq((float)cos, (float)sin);
            T turns = T.BroadcastIq(turn);
            int n = 0;
            for (int last = Math.Min(filled, ramp.Length - filled) - Lanes; n <= last; n += Lanes)
            {
                Store(ComplexLanes<T>.Product(Load(ref x, n), turns), ref x, filled + n);
            }

            Turn(ramp, n, filled, turn);
            (sin, cos) = (2 * sin * cos, cos * cos - sin * sin);
        }
    }

    public override void AddScaled(ReadOnlySpan<Iq> a, Iq factor, Span<Iq> sum)
    {
        ref Iq x = ref First(a, a.Length),
            z = ref First(sum, a.Length);
        T scale = T.BroadcastIq(factor);
        int i = 0;
        for (; i <= a.Length - Lanes; i += Lanes)
        {
            Store(Load(ref z, i) + ComplexLanes<T>.Product(Load(ref x, i), scale), ref z, i);
        }

        if (i < a.Length)
        {
            base.AddScaled(a[i..], factor, sum[i..]);
        }
    }

    public override void AddConjugateProducts(ReadOnlySpan<Iq> a, ReadOnlySpan<Iq> b, Span<Iq> sum)
    {
        ref Iq x = ref First(a, a.Length),
            y = ref First(b, a.Length),
            z = ref First(sum, a.Length);
        int i = 0;
        for (; i <= a.Length - Lanes; i += Lanes)
        {
            T left = Load(ref x, i),
                right = Load(ref y, i);
            Store(
                Load(ref z, i) + ComplexLanes<T>.ConjugateProduct(left * right.RepeatI(), left * right.RepeatQ()),
                ref z,
                i
            );
        }

        if (i < a.Length)
        {
            base.AddConjugateProducts(a[i..], b[i..], sum[i..]);
        }
    }

    public override void AddSquaredErrors(ReadOnlySpan<Iq> a, ReadOnlySpan<Iq> b, Span<Iq> sum)
    {
        ref Iq x = ref First(a, a.Length),
            y = ref First(b, a.Length),
            z = ref First(sum, a.Length);
        int i = 0;
        for (; i <= a.Length - Lanes; i += Lanes)
        {
            T error = Load(ref x, i) - Load(ref y, i);
            Store(T.MultiplyAdd(error, error, Load(ref z, i)), ref z, i);
        }

        if (i < a.Length)
        {
            base.AddSquaredErrors(a[i..], b[i..], sum[i..]);
        }
    }

    public override Iq Dot(ReadOnlySpan<Iq> a, ReadOnlySpan<Iq> b)
    {
        ref Iq x = ref First(a, a.Length),
            y = ref First(b, a.Length);
        T byI = default,
            byQ = default;
        int i = 0;
        for (; i <= a.Length - Lanes; i += Lanes)
        {
            T left = Load(ref x, i),
                right = Load(ref y, i);
            byI = T.MultiplyAdd(left, right.RepeatI(), byI);
            byQ = T.MultiplyAdd(left, right.RepeatQ(), byQ);
        }

        Iq sum = ComplexLanes<T>.ConjugateProduct(byI, byQ).SumIq();
        return i < a.Length ? sum + base.Dot(a[i..], b[i..]) : sum;
    }

    public override float Energy(ReadOnlySpan<Iq> a, Iq offset)
    {
        ref Iq x = ref First(a, a.Length);
        T centre = T.BroadcastIq(offset),
            even = default,
            odd = default;
        int i = 0;
        for (; i <= a.Length - 2 * Lanes; i += 2 * Lanes)
        {
            T first = Load(ref x, i) - centre,
                second = Load(ref x, i + Lanes) - centre;
            even = T.MultiplyAdd(first, first, even);
            odd = T.MultiplyAdd(second, second, odd);
        }

        return (even + odd).Sum() + base.Energy(a[i..], offset);
    }

    public override void Slice(ReadOnlySpan<Iq> points, float unit, Iq limit, Span<Iq> nearest)
    {
        ref Iq x = ref First(points, points.Length),
            z = ref First(nearest, points.Length);
        T cellsPerUnit = T.Broadcast(0.5f / unit),
            units = T.Broadcast(unit),
            high = T.BroadcastIq(limit),
            low = default(T) - high;
        if (points.Length < Lanes)
        {
            base.Slice(points, unit, limit, nearest);
            return;
        }

        for (int next = 0; next < points.Length; next += Lanes)
        {
            // The last vector overlaps the one before.
            int i = Math.Min(next, points.Length - Lanes);
            T cell = T.Floor(Load(ref x, i) * cellsPerUnit);
            Store(T.Min(T.Max((cell + cell + T.Broadcast(1)) * units, low), high), ref z, i);
        }
    }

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
        ref Iq x = ref First(samples, symbol + 2 * period * blocks.Length);
        float perSample = 0.5f / period;
        for (int block = 0; block < blocks.Length; block++)
        {
            ref Iq first = ref Unsafe.Add(ref x, symbol + 2 * period * block);
            T total = default;
            for (int n = 0; n < period; n += Lanes)
            {
                total += Load(ref first, n) + Load(ref first, n + period);
            }

            T mean = T.BroadcastIq(total.SumIq() * perSample);
            T energy = default,
                atI = default,
                atQ = default,
                offI = default,
                offQ = default,
                symbolI = default,
                symbolQ = default;
            for (int n = 0; n < 2 * period; n += Lanes)
            {
                T now = Load(ref first, n) - mean,
                    before = Load(ref first, n - period) - mean,
                    off = Load(ref first, n - offLag) - mean,
                    early = Load(ref first, n - symbol) - mean;
                (T nowI, T nowQ) = (now.RepeatI(), now.RepeatQ());
                energy += T.MultiplyAdd(now, now, before * before);
                (atI, atQ) = (T.MultiplyAdd(before, nowI, atI), T.MultiplyAdd(before, nowQ, atQ));
                (offI, offQ) = (T.MultiplyAdd(off, nowI, offI), T.MultiplyAdd(off, nowQ, offQ));
                (symbolI, symbolQ) = (T.MultiplyAdd(early, nowI, symbolI), T.MultiplyAdd(early, nowQ, symbolQ));
            }

            // The three lags share the shuffles of the later sample, which leaves each sum conjugated.
            blocks[block] = new Repetition(
                ComplexLanes<T>.ConjugateProduct(atI, atQ).SumIq().Conjugate,
                ComplexLanes<T>.ConjugateProduct(offI, offQ).SumIq().Conjugate,
                ComplexLanes<T>.ConjugateProduct(symbolI, symbolQ).SumIq().Conjugate,
                energy.Sum() / 2
            );
        }
    }

    // The one bounds check of a span, before unchecked loads and stores.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Iq First(ReadOnlySpan<Iq> span, int length) => ref MemoryMarshal.GetReference(span[..length]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Load(ref Iq source, int offset) => ComplexLanes<T>.Load(ref source, offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(T value, ref Iq destination, int offset) =>
        ComplexLanes<T>.Store(value, ref destination, offset);
}
