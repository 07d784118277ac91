using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Radio.Vectors;

namespace Radio.Phy.Kernels;

/// <summary>Each loop runs over whole vectors and leaves the rest to the scalar twin.</summary>
internal sealed partial class VectorIqKernels<T> : IqKernels
    where T : struct, IFloats<T>
{
    private static int Lanes => ComplexLanes<T>.Count;

    public override void Multiply(ReadOnlySpan<Iq> a, ReadOnlySpan<Iq> b, in Iq factor, Span<Iq> result)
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
        in Iq factor,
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

    public override void AddScaled(ReadOnlySpan<Iq> a, in Iq factor, Span<Iq> sum)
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

        if (i <= a.Length - Lanes)
        {
            T last = Load(ref x, i) - centre;
            even = T.MultiplyAdd(last, last, even);
            i += Lanes;
        }

        Iq sums = (even + odd).SumIq();
        return sums.I + sums.Q + (i < a.Length ? base.Energy(a[i..], offset) : 0);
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
