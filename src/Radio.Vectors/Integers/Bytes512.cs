using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct Bytes512(Vector512<sbyte> bytes) : IBytes<Bytes512>
{
    private readonly Vector512<sbyte> bytes = bytes;

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 Broadcast(sbyte value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 operator +(Bytes512 a, Bytes512 b) => new(a.bytes + b.bytes);

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 operator -(Bytes512 a, Bytes512 b) => new(a.bytes - b.bytes);

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 operator ^(Bytes512 a, Bytes512 b) => new(a.bytes ^ b.bytes);

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 AddSaturate(Bytes512 a, Bytes512 b) => new(Vector512.AddSaturate(a.bytes, b.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 SubtractSaturate(Bytes512 a, Bytes512 b) =>
        new(Vector512.SubtractSaturate(a.bytes, b.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 Abs(Bytes512 a) => new(Vector512.Abs(a.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 MinUnsigned(Bytes512 a, Bytes512 b) =>
        new(Vector512.Min(a.bytes.AsByte(), b.bytes.AsByte()).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 MaxUnsigned(Bytes512 a, Bytes512 b) =>
        new(Vector512.Max(a.bytes.AsByte(), b.bytes.AsByte()).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 SelectWhereEqual(Bytes512 a, Bytes512 b, Bytes512 equal, Bytes512 different) =>
        new(Vector512.ConditionalSelect(Vector512.Equals(a.bytes, b.bytes), equal.bytes, different.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 SelectWhereNegative(Bytes512 a, Bytes512 negative, Bytes512 other) =>
        new(Vector512.ConditionalSelect(Vector512.IsNegative(a.bytes), negative.bytes, other.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 NegateWhereNegative(Bytes512 a, Bytes512 value) =>
        new(Vector512.ConditionalSelect(Vector512.IsNegative(a.bytes), -value.bytes, value.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 KeepWhereGreater(Bytes512 a, Bytes512 b, Bytes512 value) =>
        new(Vector512.GreaterThan(a.bytes, b.bytes) & value.bytes);

    [MethodImpl(AggressiveInlining)]
    public static Bytes512 Lookup(ulong low, ulong high, Bytes512 indices) =>
        new(Avx512BW.Shuffle(Vector512.Create(low, high, low, high, low, high, low, high).AsSByte(), indices.bytes));

    [MethodImpl(AggressiveInlining)]
    public static ulong SignBits(Bytes512 a) => a.bytes.ExtractMostSignificantBits();
}
