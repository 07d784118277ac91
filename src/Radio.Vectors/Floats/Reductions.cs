using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

// The steps that make fewer values of more, without leaving the vector registers.
internal partial interface IFloats<T>
{
    /// <summary>The I of each complex value of a, then of b.</summary>
    static abstract T JoinI(T a, T b);

    /// <summary>Stores the <see cref="SumIq"/> of each, for little more than the cost of one.</summary>
    static abstract void StoreSums(T a, T b, T c, T d, ref Iq four);

    /// <summary><see cref="SumIq"/> in the place of every complex value.</summary>
    T SpreadSum();
}

internal readonly partial struct Floats128
{
    [MethodImpl(AggressiveInlining)]
    public static Floats128 JoinI(Floats128 a, Floats128 b) =>
        new(Vector128.Narrow(a.Lanes.AsUInt64(), b.Lanes.AsUInt64()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void StoreSums(Floats128 a, Floats128 b, Floats128 c, Floats128 d, ref Iq four)
    {
        ComplexLanes<Floats128>.Store(ComplexLanes<Floats128>.Fold(a, b), ref four, 0);
        ComplexLanes<Floats128>.Store(ComplexLanes<Floats128>.Fold(c, d), ref four, 2);
    }

    [MethodImpl(AggressiveInlining)]
    public Floats128 SpreadSum() => new(Lanes + Vector128.Shuffle(Lanes, Vector128.Create(2, 3, 0, 1)));
}

internal readonly partial struct Floats256
{
    [MethodImpl(AggressiveInlining)]
    public static Floats256 JoinI(Floats256 a, Floats256 b) =>
        new(Vector256.Narrow(a.Lanes.AsUInt64(), b.Lanes.AsUInt64()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void StoreSums(Floats256 a, Floats256 b, Floats256 c, Floats256 d, ref Iq four) =>
        ComplexLanes<Floats256>.Store(ComplexLanes<Floats256>.Fold(a, b, c, d), ref four, 0);

    [MethodImpl(AggressiveInlining)]
    public Floats256 SpreadSum()
    {
        Vector256<float> sum = Lanes + Avx.Permute2x128(Lanes, Lanes, 1);
        return new(sum + Avx.Permute(sum, 0b01_00_11_10));
    }
}

internal readonly partial struct Floats512
{
    [MethodImpl(AggressiveInlining)]
    public static Floats512 JoinI(Floats512 a, Floats512 b) =>
        new(Vector512.Narrow(a.Lanes.AsUInt64(), b.Lanes.AsUInt64()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static void StoreSums(Floats512 a, Floats512 b, Floats512 c, Floats512 d, ref Iq four)
    {
        Vector512<float> twice = ComplexLanes<Floats512>.Fold(a, b, c, d).Lanes;
        (twice.GetLower() + twice.GetUpper()).StoreUnsafe(ref Unsafe.As<Iq, float>(ref four));
    }

    [MethodImpl(AggressiveInlining)]
    public Floats512 SpreadSum()
    {
        Vector512<float> sum = Lanes + Avx512F.Shuffle4x128(Lanes, Lanes, 0b01_00_11_10);
        sum += Avx512F.Shuffle4x128(sum, sum, 0b10_11_00_01);
        return new(sum + Avx512F.Permute4x32(sum, 0b01_00_11_10));
    }
}
