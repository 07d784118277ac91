using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Trellises;

// Unranks two indices in step. With five to eight branches, each amplitude waits for the cache and then for a long chain
// of subtractions, and the processor can work on the other sequence meanwhile.
internal sealed partial class FullTrellis
{
    public bool PairsPay => Branches.Count is > 4 and <= UnrolledBranches;

    /// <summary>As two calls of <see cref="Unrank"/>, with the sequences end to end. Only if <see cref="PairsPay"/>.</summary>
    [SkipLocalsInit]
    public unsafe void UnrankPair(int budget, Span<ulong> firstIndex, Span<ulong> secondIndex, Span<byte> levels)
    {
        int* firstList = stackalloc int[2 * MostBranches];
        int* secondList = firstList + MostBranches;
        (int firstBudget, int secondBudget) = (budget, budget);
        fixed (ulong* counts = table)
        fixed (byte* chosen = levels[..(2 * Length)])
        {
            foreach (ref readonly Stage stage in stages.AsSpan())
            {
                Walk first = StartWalk(stage, counts, firstBudget, firstIndex, firstList);
                Walk second = StartWalk(stage, counts, secondBudget, secondIndex, secondList);
                bool inside = GuessPair(stage, ref first, ref second, chosen);
                firstBudget =
                    inside && TrySubtractCounts(firstList, (int)(first.List - firstList), firstIndex[..stage.Width])
                        ? first.BudgetAfter(stage)
                        : UnrankStepwise(stage.Start, stage.End, firstBudget, firstIndex, levels);
                secondBudget =
                    inside && TrySubtractCounts(secondList, (int)(second.List - secondList), secondIndex[..stage.Width])
                        ? second.BudgetAfter(stage)
                        : UnrankStepwise(stage.Start, stage.End, secondBudget, secondIndex, levels[Length..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe Walk StartWalk(in Stage stage, ulong* counts, int budget, ReadOnlySpan<ulong> index, int* list)
    {
        int skippedBytes = SkippedBytes(Node(stage.Start, budget));
        long window = (long)Limbs.Window(index, 8 * skippedBytes);
        return new((long*)((byte*)counts + skippedBytes), stage.Origin + budget * stage.Width, window, list);
    }

    // False if either guess leaves the trellis.
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)]
    private unsafe bool GuessPair(in Stage stage, ref Walk firstWalk, ref Walk secondWalk, byte* levels)
    {
        nint* offsets = stackalloc nint[UnrolledBranches];
        long* left = stackalloc long[UnrolledBranches];
        Vector256<int> distances = FillOffsets(stage, offsets);
        (Walk first, Walk second) = (firstWalk, secondWalk);
        (nint column, nint stride, nint length) = (stage.Origin, stage.Stride, Length);
        for (byte* level = levels + stage.Start, end = levels + stage.End; level < end; level++)
        {
            level[0] = first.Step<Eight>(offsets, distances, stride, left);
            level[length] = second.Step<Eight>(offsets, distances, stride, left);
            column += stride;
            if (first.Node < column || second.Node < column)
            {
                return false;
            }
        }

        (firstWalk, secondWalk) = (first, second);
        return true;
    }

    // Where each branch's count lies, from that of the first.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe Vector256<int> FillOffsets(in Stage stage, nint* offsets)
    {
        for (int branch = 0; branch < UnrolledBranches; branch++)
        {
            offsets[branch] = -kernelWeights[branch] * stage.Width;
        }

        return Vector256.Create(kernelWeights) * stage.Width;
    }

    // A guess under way, on up to eight branches of any weights.
    private unsafe struct Walk(long* windows, nint node, long index, int* list)
    {
        public nint Node = node;
        public int* List = list;

        private long index = index;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly int BudgetAfter(in Stage stage) =>
            (int)((uint)(Node - stage.Origin - (stage.End - stage.Start) * stage.Stride) / (uint)stage.Width);

        // Notes what each branch would leave of the index, and looks up the chosen one: half the instructions of masking.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public byte Step<TSize>(nint* offsets, Vector256<int> distances, nint stride, long* left)
            where TSize : struct, ISize
        {
            long* counts = windows + Node;
            (Vector256.Create((int)Node) - distances).Store(List);
            long beyond = left[0] = index;
            long chosen = TSize.Amplitudes - 1 + Note(0, counts, offsets, ref beyond, left);
            chosen += Note(1, counts, offsets, ref beyond, left);
            chosen += Note(2, counts, offsets, ref beyond, left);
            if (TSize.Amplitudes > 4)
            {
                chosen += Note(3, counts, offsets, ref beyond, left);
                chosen += Note(4, counts, offsets, ref beyond, left);
                chosen += Note(5, counts, offsets, ref beyond, left);
                chosen += Note(6, counts, offsets, ref beyond, left);
            }

            List += chosen;
            index = left[chosen];
            Node += stride + offsets[chosen];
            return (byte)chosen;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void PrefetchAhead(nint step) => Prefetch(windows + Node + PrefetchedColumn * step);

        // Returns all ones if the index stops at or before this level.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static long Note(int level, long* counts, nint* offsets, ref long beyond, long* left)
        {
            beyond -= Unsafe.ReadUnaligned<long>(counts + offsets[level]);
            left[level + 1] = beyond;
            return beyond >> 63;
        }
    }
}
