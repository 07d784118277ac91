using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

// The operations that demappers need.
internal partial interface IFloats<T>
{
    static abstract T CopySign(T magnitude, T sign);

    static abstract T Exp(T a);

    static abstract T Log(T a);

    /// <summary>The floats whose bit patterns are these whole numbers.</summary>
    static abstract T FromBitPattern(T pattern);

    /// <summary>The bit pattern of each lane, as a number.</summary>
    static abstract T BitPattern(T a);

    /// <summary>Stores each lane as a byte, limited to ±<paramref name="limit"/> and rounded to nearest.</summary>
    void StoreRounded(ref sbyte destination, int offset, T limit);
}

internal readonly partial struct Floats128
{
    [MethodImpl(AggressiveInlining)]
    public static Floats128 CopySign(Floats128 magnitude, Floats128 sign) =>
        new(Vector128.CopySign(magnitude.Lanes, sign.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 Exp(Floats128 a) => new(Vector128.Exp(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 Log(Floats128 a) => new(Vector128.Log(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats128 FromBitPattern(Floats128 pattern) =>
        new(Vector128.ConvertToInt32Native(pattern.Lanes).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Floats128 BitPattern(Floats128 a) => new(Vector128.ConvertToSingle(a.Lanes.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public void StoreRounded(ref sbyte destination, int offset, Floats128 limit)
    {
        Vector128<float> limited = Vector128.MaxNative(Vector128.MinNative(Lanes, limit.Lanes), -limit.Lanes);
        Vector128<int> whole = Vector128.ConvertToInt32Native(Vector128.Round(limited));
        Vector128<short> halves = Vector128.Narrow(whole, whole);
        Unsafe.WriteUnaligned(
            ref Unsafe.As<sbyte, byte>(ref Unsafe.Add(ref destination, offset)),
            Vector128.Narrow(halves, halves).AsInt32().ToScalar()
        );
    }
}

internal readonly partial struct Floats256
{
    [MethodImpl(AggressiveInlining)]
    public static Floats256 CopySign(Floats256 magnitude, Floats256 sign) =>
        new(Vector256.CopySign(magnitude.Lanes, sign.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 Exp(Floats256 a) => new(Vector256.Exp(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 Log(Floats256 a) => new(Vector256.Log(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats256 FromBitPattern(Floats256 pattern) =>
        new(Vector256.ConvertToInt32Native(pattern.Lanes).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Floats256 BitPattern(Floats256 a) => new(Vector256.ConvertToSingle(a.Lanes.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public void StoreRounded(ref sbyte destination, int offset, Floats256 limit)
    {
        Vector256<float> limited = Vector256.MaxNative(Vector256.MinNative(Lanes, limit.Lanes), -limit.Lanes);
        Vector256<int> whole = Avx.ConvertToVector256Int32(limited);
        Vector128<short> halves = Sse2.PackSignedSaturate(whole.GetLower(), whole.GetUpper());
        Unsafe.WriteUnaligned(
            ref Unsafe.As<sbyte, byte>(ref Unsafe.Add(ref destination, offset)),
            Sse2.PackSignedSaturate(halves, halves).AsInt64().ToScalar()
        );
    }
}

internal readonly partial struct Floats512
{
    [MethodImpl(AggressiveInlining)]
    public static Floats512 CopySign(Floats512 magnitude, Floats512 sign) =>
        new(Vector512.CopySign(magnitude.Lanes, sign.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 Exp(Floats512 a) => new(Vector512.Exp(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 Log(Floats512 a) => new(Vector512.Log(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Floats512 FromBitPattern(Floats512 pattern) =>
        new(Vector512.ConvertToInt32Native(pattern.Lanes).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Floats512 BitPattern(Floats512 a) => new(Vector512.ConvertToSingle(a.Lanes.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public void StoreRounded(ref sbyte destination, int offset, Floats512 limit)
    {
        Vector512<float> limited = Vector512.MaxNative(Vector512.MinNative(Lanes, limit.Lanes), -limit.Lanes);
        Avx512F
            .ConvertToVector128SByte(Avx512F.ConvertToVector512Int32(limited))
            .StoreUnsafe(ref destination, (uint)offset);
    }
}
