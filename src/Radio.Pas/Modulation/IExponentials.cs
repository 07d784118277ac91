using System.Runtime.CompilerServices;
using Radio.Vectors;

namespace Radio.Pas;

/// <summary>How <see cref="SumDemapping"/> goes from costs to probabilities and back.</summary>
internal interface IExponentials
{
    static abstract T Exp<T>(T x)
        where T : struct, IFloats<T>;

    static abstract T LogRatio<T>(T a, T b)
        where T : struct, IFloats<T>;
}

// Not inlined: each is dozens of instructions, and the kernel calls them six times.
internal readonly struct ExactExponentials : IExponentials
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Exp<T>(T x)
        where T : struct, IFloats<T> => T.Exp(x);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T LogRatio<T>(T a, T b)
        where T : struct, IFloats<T> => T.Log(a / b);
}

/// <summary>
/// The bit pattern of a float is its logarithm to within 0.06, once scaled. That moves an LLR by at most 0.12.
/// </summary>
internal readonly struct RoughExponentials : IExponentials
{
    private const float PatternOfOne = 127 << 23;
    private const float PatternPerNeper = (float)((1 << 23) / 0.6931471805599453);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : struct, IFloats<T> =>
        T.FromBitPattern(T.MultiplyAdd(x, T.Broadcast(PatternPerNeper), T.Broadcast(PatternOfOne)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T LogRatio<T>(T a, T b)
        where T : struct, IFloats<T> => (T.BitPattern(a) - T.BitPattern(b)) * T.Broadcast(1 / PatternPerNeper);
}
