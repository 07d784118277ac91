using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Vectors;

[method: MethodImpl(AggressiveInlining)]
internal readonly struct Words512(Vector512<short> words) : IWords<Words512>
{
    private readonly Vector512<short> words = words;

    public static int Lanes => 4;

    [MethodImpl(AggressiveInlining)]
    public static Words512 Repeat(ulong low, ulong high) =>
        new(Vector512.Create(low, high, low, high, low, high, low, high).AsInt16());

    [MethodImpl(AggressiveInlining)]
    public static Words512 operator +(Words512 a, Words512 b) => new(a.words + b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words512 operator -(Words512 a, Words512 b) => new(a.words - b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words512 operator &(Words512 a, Words512 b) => new(a.words & b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words512 operator |(Words512 a, Words512 b) => new(a.words | b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words512 operator ^(Words512 a, Words512 b) => new(a.words ^ b.words);

    [MethodImpl(AggressiveInlining)]
    public static Words512 operator <<(Words512 a, int count) => new(a.words << count);

    [MethodImpl(AggressiveInlining)]
    public static Words512 operator >>(Words512 a, int count) => new(a.words >> count);

    [MethodImpl(AggressiveInlining)]
    public static Words512 Min(Words512 a, Words512 b) => new(Vector512.Min(a.words, b.words));

    [MethodImpl(AggressiveInlining)]
    public static Words512 InterleaveLow(Words512 a, Words512 b) => new(Avx512BW.UnpackLow(a.words, b.words));

    [MethodImpl(AggressiveInlining)]
    public static Words512 InterleaveHigh(Words512 a, Words512 b) => new(Avx512BW.UnpackHigh(a.words, b.words));

    [MethodImpl(AggressiveInlining)]
    public static Words512 ShuffleBytes(Words512 table, Words512 indices) =>
        new(Avx512BW.Shuffle(table.words.AsByte(), indices.words.AsByte()).AsInt16());

    [MethodImpl(AggressiveInlining)]
    public static bool IsZero(Words512 a) => a.words == Vector512<short>.Zero;
}
