using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Radio.Shaping.Trellises;

/// <summary>
/// Lists where the counts below a path stand, for one stage. What a pair of amplitudes adds to the list is looked up;
/// 16-ASK, whose pairs have more branches than a vector holds, goes one amplitude at a time, and larger alphabets one
/// branch at a time.
/// </summary>
internal sealed class BranchLister
{
    private const int PairRadix = 4;
    private const int Pairs = PairRadix * PairRadix;

    private readonly Branches weights;
    private readonly Stage stage;
    private readonly int paired;

    // The pairs, then the single levels.
    private readonly Move[] moves;

    public BranchLister(Branches weights, Stage stage)
    {
        (this.weights, this.stage) = (weights, stage);
        paired = weights.Count <= PairRadix ? (stage.End - stage.Start) & ~1 : 0;
        moves =
        [
            .. Enumerable.Range(0, Pairs).Select(pair => MoveAlong([pair % PairRadix, pair / PairRadix])),
            .. Enumerable.Range(0, weights.Count).Select(level => MoveAlong([level])),
        ];
    }

    public int Used => stage.Used;

    /// <summary>
    /// Returns the number of branches, and spends the budget. The list means nothing if that goes below zero.
    /// </summary>
    public unsafe int List(ReadOnlySpan<byte> levels, ref int budget, int* branches)
    {
        levels = levels[stage.Start..stage.End];
        if (weights.Count > Vector256<int>.Count)
        {
            return ListSingly(levels, ref budget, branches);
        }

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

    private unsafe int ListSingly(ReadOnlySpan<byte> levels, ref int budget, int* branches)
    {
        (int count, int column) = (0, stage.Origin);
        foreach (byte level in levels)
        {
            for (int lower = 0; lower < level; lower++)
            {
                branches[count++] = column + (budget - weights[lower]) * stage.Width;
            }

            budget -= weights[level];
            column += stage.Stride;
        }

        return count;
    }

    private Move MoveAlong(ReadOnlySpan<int> levels)
    {
        if (levels.ContainsAnyExceptInRange(0, Math.Min(weights.Count, Vector256<int>.Count) - 1))
        {
            return default;
        }

        Span<int> offsets = stackalloc int[Vector256<int>.Count];
        (int count, int node, int weight) = (0, 0, 0);
        foreach (int level in levels)
        {
            for (int lower = 0; lower < level; lower++)
            {
                offsets[count++] = node - weights[lower] * stage.Width;
            }

            node += stage.Stride - weights[level] * stage.Width;
            weight += weights[level];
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
