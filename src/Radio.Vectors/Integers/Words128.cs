using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct Words128(Vector128<short> words) : IWords<Words128>
{
    private readonly Vector128<short> words = words;

    public static int Lanes => 1;

    [MethodImpl(AggressiveInlining)]
    public static Words128 Repeat(ulong low, ulong high) => new(Vector128.Create(low, high).AsInt16());

    [MethodImpl(AggressiveInlining)]
    public static Words128 operator +(Words128 a, Words128 b) => new(a.words + b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words128 operator -(Words128 a, Words128 b) => new(a.words - b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words128 operator &(Words128 a, Words128 b) => new(a.words & b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words128 operator |(Words128 a, Words128 b) => new(a.words | b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words128 operator ^(Words128 a, Words128 b) => new(a.words ^ b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words128 operator <<(Words128 a, int count) => new(a.words << count);

    [MethodImpl(AggressiveInlining)]
    public static Words128 operator >>(Words128 a, int count) => new(a.words >> count);

    [MethodImpl(AggressiveInlining)]
    public static Words128 Min(Words128 a, Words128 b) => new(Vector128.Min(a.words, b.words));

    [MethodImpl(AggressiveInlining)]
    public static Words128 InterleaveLow(Words128 a, Words128 b) =>
        new(
            Sse2.IsSupported ? Sse2.UnpackLow(a.words, b.words)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a.words, b.words)
            : Alternate(Vector128.WidenLower(a.words.AsUInt16()), Vector128.WidenLower(b.words.AsUInt16()))
        );

    [MethodImpl(AggressiveInlining)]
    public static Words128 InterleaveHigh(Words128 a, Words128 b) =>
        new(
            Sse2.IsSupported ? Sse2.UnpackHigh(a.words, b.words)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a.words, b.words)
            : Alternate(Vector128.WidenUpper(a.words.AsUInt16()), Vector128.WidenUpper(b.words.AsUInt16()))
        );

    [MethodImpl(AggressiveInlining)]
    public static Words128 ShuffleBytes(Words128 table, Words128 indices) =>
        new(Vector128.ShuffleNative(table.words.AsByte(), indices.words.AsByte()).AsInt16());

    [MethodImpl(AggressiveInlining)]
    public static bool IsZero(Words128 a) => a.words == Vector128<short>.Zero;

    [MethodImpl(AggressiveInlining)]
    private static Vector128<short> Alternate(Vector128<uint> even, Vector128<uint> odd) =>
        (even | (odd << 16)).AsInt16();
}
