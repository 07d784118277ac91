using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

// The steps that treat a vector's lanes as complex values: I, Q, I, Q...
internal partial interface IFloats<T>
{
    static abstract T BroadcastIq(Iq value);

    /// <summary>The complex values of the lower halves of a and b, in turns.</summary>
    static abstract T ZipLowIq(T a, T b);

    /// <summary>The complex values of the upper halves of a and b, in turns.</summary>
    static abstract T ZipHighIq(T a, T b);

    T SwapIq();

    T RepeatI();

    T RepeatQ();

    Iq SumIq();
}

internal readonly partial struct Floats128
{
    [MethodImpl(AggressiveInlining)]
    public static Floats128 BroadcastIq(Iq value) => new(Vector128.Create(value.I, value.Q, value.I, value.Q));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 ZipLowIq(Floats128 a, Floats128 b) =>
        new(
            Sse.IsSupported ? Sse.MoveLowToHigh(a.Lanes, b.Lanes)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a.Lanes.AsDouble(), b.Lanes.AsDouble()).AsSingle()
            : Vector128.Create(a.Lanes.GetLower(), b.Lanes.GetLower())
        );

    [MethodImpl(AggressiveInlining)]
    public static Floats128 ZipHighIq(Floats128 a, Floats128 b) =>
        new(
            Sse.IsSupported ? Sse.MoveHighToLow(b.Lanes, a.Lanes)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a.Lanes.AsDouble(), b.Lanes.AsDouble()).AsSingle()
            : Vector128.Create(a.Lanes.GetUpper(), b.Lanes.GetUpper())
        );

    [MethodImpl(AggressiveInlining)]
    public Floats128 SwapIq() => new(Vector128.Shuffle(Lanes, Vector128.Create(1, 0, 3, 2)));

    [MethodImpl(AggressiveInlining)]
    public Floats128 RepeatI() => new(Vector128.Shuffle(Lanes, Vector128.Create(0, 0, 2, 2)));

    [MethodImpl(AggressiveInlining)]
    public Floats128 RepeatQ() => new(Vector128.Shuffle(Lanes, Vector128.Create(1, 1, 3, 3)));

    [MethodImpl(AggressiveInlining)]
    public Iq SumIq()
    {
        Vector128<float> sum = Lanes + Vector128.Shuffle(Lanes, Vector128.Create(2, 3, 0, 1));
        return new(sum[0], sum[1]);
    }
}

internal readonly partial struct Floats256
{
    [MethodImpl(AggressiveInlining)]
    public static Floats256 BroadcastIq(Iq value) => new(Vector256.Create(Floats128.BroadcastIq(value).Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 ZipLowIq(Floats256 a, Floats256 b) =>
        new(
            Avx.Permute2x128(
                    Avx.UnpackLow(a.Lanes.AsDouble(), b.Lanes.AsDouble()),
                    Avx.UnpackHigh(a.Lanes.AsDouble(), b.Lanes.AsDouble()),
                    0x20
                )
                .AsSingle()
        );

    [MethodImpl(AggressiveInlining)]
    public static Floats256 ZipHighIq(Floats256 a, Floats256 b) =>
        new(
            Avx.Permute2x128(
                    Avx.UnpackLow(a.Lanes.AsDouble(), b.Lanes.AsDouble()),
                    Avx.UnpackHigh(a.Lanes.AsDouble(), b.Lanes.AsDouble()),
                    0x31
                )
                .AsSingle()
        );

    [MethodImpl(AggressiveInlining)]
    public Floats256 SwapIq() => new(Avx.Permute(Lanes, 0b10_11_00_01));

    [MethodImpl(AggressiveInlining)]
    public Floats256 RepeatI() => new(Avx.DuplicateEvenIndexed(Lanes));

    [MethodImpl(AggressiveInlining)]
    public Floats256 RepeatQ() => new(Avx.DuplicateOddIndexed(Lanes));

    [MethodImpl(AggressiveInlining)]
    public Iq SumIq() => new Floats128(Lanes.GetLower() + Lanes.GetUpper()).SumIq();
}

internal readonly partial struct Floats512
{
    [MethodImpl(AggressiveInlining)]
    public static Floats512 BroadcastIq(Iq value) =>
        new(Vector512.Create(Floats128.BroadcastIq(value).Lanes.AsDouble().ToScalar()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Floats512 ZipLowIq(Floats512 a, Floats512 b) =>
        new(
            Avx512F
                .PermuteVar8x64x2(a.Lanes.AsDouble(), Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11), b.Lanes.AsDouble())
                .AsSingle()
        );

    [MethodImpl(AggressiveInlining)]
    public static Floats512 ZipHighIq(Floats512 a, Floats512 b) =>
        new(
            Avx512F
                .PermuteVar8x64x2(a.Lanes.AsDouble(), Vector512.Create(4L, 12, 5, 13, 6, 14, 7, 15), b.Lanes.AsDouble())
                .AsSingle()
        );

    [MethodImpl(AggressiveInlining)]
    public Floats512 SwapIq() => new(Avx512F.Permute4x32(Lanes, 0b10_11_00_01));

    [MethodImpl(AggressiveInlining)]
    public Floats512 RepeatI() => new(Avx512F.DuplicateEvenIndexed(Lanes));

    [MethodImpl(AggressiveInlining)]
    public Floats512 RepeatQ() => new(Avx512F.DuplicateOddIndexed(Lanes));

    [MethodImpl(AggressiveInlining)]
    public Iq SumIq() => new Floats256(Lanes.GetLower() + Lanes.GetUpper()).SumIq();
}

/// <summary>Complex arithmetic on vectors of any width. Offsets count samples and are unchecked.</summary>
internal static class ComplexLanes<T>
    where T : struct, IFloats<T>
{
    public static int Count
    {
        [MethodImpl(AggressiveInlining)]
        get => T.Count / 2;
    }

    /// <summary>Times a swapped vector, this multiplies by j.</summary>
    public static T MinusPlus
    {
        [MethodImpl(AggressiveInlining)]
        get => T.BroadcastIq(new Iq(-1, 1));
    }

    [MethodImpl(AggressiveInlining)]
    public static T Load(ref Iq source, int offset) =>
        T.Load(in Unsafe.As<Iq, float>(ref Unsafe.Add(ref source, offset)), 0);

    [MethodImpl(AggressiveInlining)]
    public static void Store(T value, ref Iq destination, int offset) =>
        value.Store(ref Unsafe.As<Iq, float>(ref Unsafe.Add(ref destination, offset)), 0);

    [MethodImpl(AggressiveInlining)]
    public static T Product(T a, T b) => T.MultiplyAdd(a, b.RepeatI(), a.SwapIq() * (b.RepeatQ() * MinusPlus));

    /// <summary>The sum of a conj(b), from the sums of a Re(b) and a Im(b), which need no shuffle of a.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T ConjugateProduct(T byI, T byQ) => byI - byQ.SwapIq() * MinusPlus;

    /// <summary>Partial sums of a and of b, in turns.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Fold(T a, T b) => T.ZipLowIq(a, b) + T.ZipHighIq(a, b);

    /// <summary>Partial sums of the four, in turns. The vector must hold at least four complex values.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Fold(T a, T b, T c, T d) => Fold(Fold(a, c), Fold(b, d));
}
