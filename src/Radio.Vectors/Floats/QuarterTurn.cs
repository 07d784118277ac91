using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

internal partial interface IFloats<T>
{
    /// <summary>Multiplies interleaved complex samples by j: each (I, Q) becomes (-Q, I).</summary>
    static abstract T QuarterTurn(T samples);
}

internal readonly partial struct Floats128
{
    [MethodImpl(AggressiveInlining)]
    public static Floats128 QuarterTurn(Floats128 samples) =>
        new(
            Vector128.Shuffle(samples.Lanes, Vector128.Create(1, 0, 3, 2)) ^ Vector128.Create(0x8000_0000UL).AsSingle()
        );
}

internal readonly partial struct Floats256
{
    [MethodImpl(AggressiveInlining)]
    public static Floats256 QuarterTurn(Floats256 samples) =>
        new(
            Vector256.Shuffle(samples.Lanes, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6))
                ^ Vector256.Create(0x8000_0000UL).AsSingle()
        );
}

internal readonly partial struct Floats512
{
    [MethodImpl(AggressiveInlining)]
    public static Floats512 QuarterTurn(Floats512 samples) =>
        new(
            Vector512.Shuffle(samples.Lanes, Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14))
                ^ Vector512.Create(0x8000_0000UL).AsSingle()
        );
}
