using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Radio.Shaping.Trellises;

/// <summary>
/// Lists where the counts below a path stand, for one stage. What a pair of amplitudes adds to the list is looked up;
/// 16-ASK, whose pairs have more branches than a vector holds, goes one amplitude at a time.
/// </summary>
internal sealed class BranchLister
{
    private const int PairRadix = 4;
    private const int Pairs = PairRadix * PairRadix;

    private readonly Stage stage;
    private readonly int paired;

    // The pairs, then the single levels.
    private readonly Move[] moves;

    public BranchLister(Alphabet alphabet, Stage stage)
    {
        this.stage = stage;
        paired = alphabet.Size <= PairRadix ? (stage.End - stage.Start) & ~1 : 0;
        moves =
        [
            .. Enumerable.Range(0, Pairs).Select(pair => MoveAlong([pair % PairRadix, pair / PairRadix])),
            .. Enumerable.Range(0, alphabet.Size).Select(level => MoveAlong([level])),
        ];
    }

    public int Width => stage.Width;

    /// <summary>
    /// Returns the number of branches, and spends the budget. The list means nothing if that goes below zero.
    /// </summary>
    public unsafe int List(ReadOnlySpan<byte> levels, ref int budget, int* branches)
    {
        levels = levels[stage.Start..stage.End];
        ref Move first = ref MemoryMarshal.GetArrayDataReference(moves);
        (int node, int left) = (stage.Origin + budget * stage.Width, budget);
        int* list = branches;
        fixed (byte* start = levels)
        {
            byte* level = start;
            for (byte* end = start + paired; level < end; level += 2)
            {
                Unsafe.Add(ref first, level[0] + PairRadix * (nuint)level[1]).Take(ref list, ref node, ref left);
            }

            for (byte* end = start + levels.Length; level < end; level++)
            {
                Unsafe.Add(ref first, Pairs + (nuint)(*level)).Take(ref list, ref node, ref left);
            }
        }

        budget = left;
        return (int)(list - branches);
    }

    private Move MoveAlong(ReadOnlySpan<int> levels)
    {
        Span<int> offsets = stackalloc int[Vector256<int>.Count];
        (int count, int node, int weight) = (0, 0, 0);
        foreach (int level in levels)
        {
            for (int lower = 0; lower < level; lower++)
            {
                offsets[count++] = node - Alphabet.Weight(lower) * stage.Width;
            }

            node += stage.Stride - Alphabet.Weight(level) * stage.Width;
            weight += Alphabet.Weight(level);
        }

        return new Move(Vector256.Create<int>(offsets), count, node, weight);
    }

    // The lower branches and the next node, relative to the present one.
    private readonly struct Move(Vector256<int> offsets, nint count, int step, int weight)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public unsafe void Take(ref int* list, ref int node, ref int budget)
        {
            (Vector256.Create(node) + offsets).Store(list);
            list += count;
            node += step;
            budget -= weight;
        }
    }
}
