using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct Bytes256(Vector256<sbyte> bytes) : IBytes<Bytes256>
{
    private readonly Vector256<sbyte> bytes = bytes;

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 Broadcast(sbyte value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 operator +(Bytes256 a, Bytes256 b) => new(a.bytes + b.bytes);

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 operator -(Bytes256 a, Bytes256 b) => new(a.bytes - b.bytes);

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 operator ^(Bytes256 a, Bytes256 b) => new(a.bytes ^ b.bytes);

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 AddSaturate(Bytes256 a, Bytes256 b) => new(Vector256.AddSaturate(a.bytes, b.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 SubtractSaturate(Bytes256 a, Bytes256 b) =>
        new(Vector256.SubtractSaturate(a.bytes, b.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 Abs(Bytes256 a) => new(Vector256.Abs(a.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 MinUnsigned(Bytes256 a, Bytes256 b) =>
        new(Vector256.Min(a.bytes.AsByte(), b.bytes.AsByte()).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 MaxUnsigned(Bytes256 a, Bytes256 b) =>
        new(Vector256.Max(a.bytes.AsByte(), b.bytes.AsByte()).AsSByte());

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 SelectWhereEqual(Bytes256 a, Bytes256 b, Bytes256 equal, Bytes256 different) =>
        new(Vector256.ConditionalSelect(Vector256.Equals(a.bytes, b.bytes), equal.bytes, different.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 SelectWhereNegative(Bytes256 a, Bytes256 negative, Bytes256 other) =>
        new(Avx2.BlendVariable(other.bytes, negative.bytes, a.bytes));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 NegateWhereNegative(Bytes256 a, Bytes256 value) =>
        new(Avx2.Sign(value.bytes, a.bytes | Vector256<sbyte>.One));

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 KeepWhereGreater(Bytes256 a, Bytes256 b, Bytes256 value) =>
        new(Vector256.GreaterThan(a.bytes, b.bytes) & value.bytes);

    [MethodImpl(AggressiveInlining)]
    public static Bytes256 Lookup(ulong low, ulong high, Bytes256 indices) =>
        new(Avx2.Shuffle(Vector256.Create(low, high, low, high).AsSByte(), indices.bytes));

    [MethodImpl(AggressiveInlining)]
    public static ulong SignBits(Bytes256 a) => a.bytes.ExtractMostSignificantBits();
}
