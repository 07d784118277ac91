using System.Runtime.CompilerServices;
using Radio.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Radio.Coding;

/// <summary>
/// The forward pass of the Viterbi algorithm, six steps (a hop) at a time, on one stretch of trellis in each 128-bit
/// lane. Eight vectors hold the 64 states in order. A word is a path's cost times 64 plus a tag: the six inputs before
/// the hop, earliest in bit 0. Taking the minimum therefore carries the survivor's history along, and no decision is
/// stored per step.
/// </summary>
/// <remarks>
/// Words cannot overflow. With M the largest LLR, a step changes a cost by at most M, the best cost never rises, and
/// all lie within 12 M of it. So during a hop they stay between -18 M and 13 M of where state 0 began, and 31 M fits in
/// ten bits.
/// </remarks>
internal static unsafe class TrellisSweep<T>
    where T : unmanaged, IWords<T>
{
    public const int VectorsPerRow = 8;
    public const int TagMask = 63;
    public const int CostUnit = 64;

    private const ulong EachWord = 0x0001_0001_0001_0001;

    // A step's table is a+b, -a-b, a-b, b-a. These are the byte indices of the cost of each pair of outputs AB.
    private const ulong Sends11 = 0x0100,
        Sends00 = 0x0302,
        Sends10 = 0x0504,
        Sends01 = 0x0706;
    private const ulong SecondStep = 0x0808 * EachWord;

    // What input 0 sends from each state. States 8 to 15 send the same as 0 to 7, and 24 to 31 the same as 16 to 23.
    private const ulong From0 = Sends00 | Sends01 << 16 | Sends11 << 32 | Sends10 << 48;
    private const ulong From4 = Sends11 | Sends10 << 16 | Sends00 << 32 | Sends01 << 48;
    private const ulong From16 = Sends10 | Sends11 << 16 | Sends01 << 32 | Sends00 << 48;
    private const ulong From20 = Sends01 | Sends00 << 16 | Sends10 << 32 | Sends11 << 48;

    // Where state 0 starts each hop, which centres the range above.
    private const short Origin = 5 * ViterbiDecoder.MaxLlr / 2 * CostUnit;

    /// <summary>
    /// Runs <paramref name="rows"/> hops from the words in <paramref name="start"/>, and records the words after each.
    /// </summary>
    /// <param name="llrs">A vector a row; each lane starts with the twelve LLRs of its hop.</param>
    /// <param name="start">Eight vectors. Their tags are ignored.</param>
    /// <param name="records">Eight vectors a row.</param>
    /// <param name="rows">Hops in each lane.</param>
    /// <param name="stopWhenMerged">
    /// Stop at a row that equals what an earlier sweep recorded, since all later ones would too.
    /// </param>
    /// <returns>Whether it stopped for that reason.</returns>
    [MethodImpl(AggressiveOptimization)]
    public static bool Run(T* llrs, T* start, T* records, int rows, bool stopWhenMerged)
    {
        T s0 = start[0],
            s1 = start[1],
            s2 = start[2],
            s3 = start[3],
            s4 = start[4],
            s5 = start[5],
            s6 = start[6],
            s7 = start[7];
        for (T* end = llrs + rows; llrs < end; llrs++, records += VectorsPerRow)
        {
            (s0, s1, s2, s3) = (Retag(s0, 0), Retag(s1, 4), Retag(s2, 2), Retag(s3, 6));
            (s4, s5, s6, s7) = (Retag(s4, 1), Retag(s5, 5), Retag(s6, 3), Retag(s7, 7));

            // A branch costs half of +-a +-b, so that its opposite is its negative. Each table serves two steps.
            T a = (*llrs << 8) >> 3;
            T b = (*llrs >> 8) << 5;
            T early = T.InterleaveLow(a + b, a - b);
            T late = T.InterleaveHigh(a + b, a - b);
            T table = T.InterleaveLow(early, default(T) - early);
            T second = T.InterleaveHigh(early, default(T) - early);
            T third = T.InterleaveLow(late, default(T) - late);

            // The halves leave every word with the same half unit, or none, which must not be taken for part of the
            // tag.
            T halves = table ^ second ^ third;
            T half = (FirstWord(halves) ^ T.ShuffleBytes(halves, Broadcast(0x0908))) & Broadcast(CostUnit / 2);

            for (int pair = 0; pair < 3; pair++, table = second, second = third)
            {
                T low = T.ShuffleBytes(table, T.Repeat(From0, From4));
                Butterflies(s0, s4, low, out T t0, out T t1);
                Butterflies(s1, s5, low, out T t2, out T t3);
                T high = T.ShuffleBytes(table, T.Repeat(From16, From20));
                Butterflies(s2, s6, high, out T t4, out T t5);
                Butterflies(s3, s7, high, out T t6, out T t7);

                low = T.ShuffleBytes(table, T.Repeat(From0 + SecondStep, From4 + SecondStep));
                Butterflies(t0, t4, low, out s0, out s1);
                Butterflies(t1, t5, low, out s2, out s3);
                high = T.ShuffleBytes(table, T.Repeat(From16 + SecondStep, From20 + SecondStep));
                Butterflies(t2, t6, high, out s4, out s5);
                Butterflies(t3, t7, high, out s6, out s7);
            }

            T drift = (FirstWord(s0 - half) & Broadcast(~TagMask)) + half - Broadcast(Origin);
            (s0, s1, s2, s3) = (s0 - drift, s1 - drift, s2 - drift, s3 - drift);
            (s4, s5, s6, s7) = (s4 - drift, s5 - drift, s6 - drift, s7 - drift);
            if (
                stopWhenMerged
                && T.IsZero(
                    (s0 ^ records[0])
                        | (s1 ^ records[1])
                        | (s2 ^ records[2])
                        | (s3 ^ records[3])
                        | (s4 ^ records[4])
                        | (s5 ^ records[5])
                        | (s6 ^ records[6])
                        | (s7 ^ records[7])
                )
            )
            {
                return true;
            }

            (records[0], records[1], records[2], records[3]) = (s0, s1, s2, s3);
            (records[4], records[5], records[6], records[7]) = (s4, s5, s6, s7);
        }

        return false;
    }

    // States j and j + 32 lead to 2j and 2j + 1.
    [MethodImpl(AggressiveInlining)]
    private static void Butterflies(T oldestZero, T oldestOne, T branch, out T first, out T second)
    {
        T even = T.Min(oldestZero + branch, oldestOne - branch);
        T odd = T.Min(oldestZero - branch, oldestOne + branch);
        first = T.InterleaveLow(even, odd);
        second = T.InterleaveHigh(even, odd);
    }

    // A state's tag is its number with the bits reversed: the position in the vector gives the top three.
    [MethodImpl(AggressiveInlining)]
    private static T Retag(T words, ulong reversedVectorIndex) =>
        (words & Broadcast(~TagMask))
        | T.Repeat(
            0x0030_0010_0020_0000 + reversedVectorIndex * EachWord,
            0x0038_0018_0028_0008 + reversedVectorIndex * EachWord
        );

    [MethodImpl(AggressiveInlining)]
    private static T FirstWord(T words) => T.ShuffleBytes(words, Broadcast(0x0100));

    [MethodImpl(AggressiveInlining)]
    private static T Broadcast(short value) => T.Repeat((ushort)value * EachWord, (ushort)value * EachWord);
}
