using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Radio.Shaping.Trellises;

// The steps of a guess on branches of any weights.
internal sealed partial class FullTrellis
{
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
        public byte Step<TBranches>(nint* offsets, Vector256<int> distances, nint stride, long* left)
            where TBranches : struct, IBranchCount
        {
            long* counts = windows + Node;
            (Vector256.Create((int)Node) - distances).Store(List);
            long beyond = left[0] = index;
            long chosen = TBranches.Value - 1 + Note(0, counts, offsets, ref beyond, left);
            chosen += Note(1, counts, offsets, ref beyond, left);
            chosen += Note(2, counts, offsets, ref beyond, left);
            if (TBranches.Value > 4)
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
