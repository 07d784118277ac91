using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct Words256(Vector256<short> words) : IWords<Words256>
{
    private readonly Vector256<short> words = words;

    public static int Lanes => 2;

    [MethodImpl(AggressiveInlining)]
    public static Words256 Repeat(ulong low, ulong high) => new(Vector256.Create(low, high, low, high).AsInt16());

    [MethodImpl(AggressiveInlining)]
    public static Words256 operator +(Words256 a, Words256 b) => new(a.words + b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words256 operator -(Words256 a, Words256 b) => new(a.words - b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words256 operator &(Words256 a, Words256 b) => new(a.words & b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words256 operator |(Words256 a, Words256 b) => new(a.words | b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words256 operator ^(Words256 a, Words256 b) => new(a.words ^ b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words256 operator <<(Words256 a, int count) => new(a.words << count);

    [MethodImpl(AggressiveInlining)]
    public static Words256 operator >>(Words256 a, int count) => new(a.words >> count);

    [MethodImpl(AggressiveInlining)]
    public static Words256 Min(Words256 a, Words256 b) => new(Vector256.Min(a.words, b.words));

    [MethodImpl(AggressiveInlining)]
    public static Words256 InterleaveLow(Words256 a, Words256 b) => new(Avx2.UnpackLow(a.words, b.words));

    [MethodImpl(AggressiveInlining)]
    public static Words256 InterleaveHigh(Words256 a, Words256 b) => new(Avx2.UnpackHigh(a.words, b.words));

    [MethodImpl(AggressiveInlining)]
    public static Words256 ShuffleBytes(Words256 table, Words256 indices) =>
        new(Avx2.Shuffle(table.words.AsByte(), indices.words.AsByte()).AsInt16());

    [MethodImpl(AggressiveInlining)]
    public static bool IsZero(Words256 a) => a.words == Vector256<short>.Zero;
}
