using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct Bytes128(Vector128<sbyte> bytes) : IBytes<Bytes128>
{
    private readonly Vector128<sbyte> bytes = bytes;

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 Broadcast(sbyte value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 operator +(Bytes128 a, Bytes128 b) => new(a.bytes + b.bytes);

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 operator -(Bytes128 a, Bytes128 b) => new(a.bytes - b.bytes);

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 operator ^(Bytes128 a, Bytes128 b) => new(a.bytes ^ b.bytes);

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 AddSaturate(Bytes128 a, Bytes128 b) => new(Vector128.AddSaturate(a.bytes, b.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 SubtractSaturate(Bytes128 a, Bytes128 b) =>
        new(Vector128.SubtractSaturate(a.bytes, b.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 Abs(Bytes128 a) => new(Vector128.Abs(a.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 MinUnsigned(Bytes128 a, Bytes128 b) =>
        new(Vector128.Min(a.bytes.AsByte(), b.bytes.AsByte()).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 MaxUnsigned(Bytes128 a, Bytes128 b) =>
        new(Vector128.Max(a.bytes.AsByte(), b.bytes.AsByte()).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 SelectWhereEqual(Bytes128 a, Bytes128 b, Bytes128 equal, Bytes128 different) =>
        new(Vector128.ConditionalSelect(Vector128.Equals(a.bytes, b.bytes), equal.bytes, different.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 SelectWhereNegative(Bytes128 a, Bytes128 negative, Bytes128 other) =>
        new(Vector128.ConditionalSelect(Vector128.IsNegative(a.bytes), negative.bytes, other.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 NegateWhereNegative(Bytes128 a, Bytes128 value) =>
        new(Vector128.ConditionalSelect(Vector128.IsNegative(a.bytes), -value.bytes, value.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 KeepWhereGreater(Bytes128 a, Bytes128 b, Bytes128 value) =>
        new(Vector128.GreaterThan(a.bytes, b.bytes) & value.bytes);

    [MethodImpl(AggressiveInlining)]
    public static Bytes128 Lookup(ulong low, ulong high, Bytes128 indices) =>
        new(Vector128.ShuffleNative(Vector128.Create(low, high).AsSByte(), indices.bytes));

    [MethodImpl(AggressiveInlining)]
    public static ulong SignBits(Bytes128 a) => a.bytes.ExtractMostSignificantBits();
}
