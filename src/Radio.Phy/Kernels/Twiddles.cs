using System.Runtime.CompilerServices;
using Radio.Vectors;

namespace Radio.Phy.Kernels;

/// <summary>Fixed complex factors, a whole number of vectors of them, stored ready to multiply by.</summary>
internal readonly struct Twiddles<T>
    where T : unmanaged, IFloats<T>
{
    private readonly AlignedBuffer<Twiddle<T>> vectors;

    public Twiddles(Iq[] factors)
    {
        vectors = new(factors.Length / ComplexLanes<T>.Count);
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors.Span[i] = new(ComplexLanes<T>.Load(ref factors[i * ComplexLanes<T>.Count], 0));
        }
    }

    /// <summary>The vector that starts with this factor. The later ones follow it in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Twiddle<T> From(int factor) => ref vectors.Span[factor / ComplexLanes<T>.Count];
}

/// <summary>A vector of factors, with the shuffles that <see cref="ComplexLanes{T}.Product"/> needs of it done.</summary>
internal readonly struct Twiddle<T>(T factors)
    where T : unmanaged, IFloats<T>
{
    private readonly T straight = factors.RepeatI();
    private readonly T crossed = factors.RepeatQ() * ComplexLanes<T>.MinusPlus;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Times(T value) => T.MultiplyAdd(value, straight, value.SwapIq() * crossed);
}
