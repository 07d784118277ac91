using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Trellises;

// The fast form of Algorithm 1. It guesses a stage of amplitudes from one 64-bit window on the index and the counts,
// then subtracts the exact rank of the guess. Truncated counts are too small, so a guess can only err upwards, and then
// that subtraction goes below zero. Such a stage, rare for random indices, is done again stepwise.
internal sealed partial class FullTrellis
{
    // Spare bits at the top of the window, so that differences keep their sign.
    private const int WindowHeadroom = 2;
    private const int LongestStage = 48;
    private const int PrefetchedColumn = 3;

    private interface ISize
    {
        static abstract int Amplitudes { get; }
    }

    public override void Unrank(int budget, Span<ulong> index, Span<byte> levels)
    {
        switch (Alphabet.Size)
        {
            case 2:
                Unrank<Two>(budget, index, levels);
                break;
            case 4:
                Unrank<Four>(budget, index, levels);
                break;
            default:
                Unrank<Eight>(budget, index, levels);
                break;
        }
    }

    // A stage uses at most 48 of the 55 or more bits in the window. The rest keep a wrong guess rare.
    private static int StageLength(Alphabet alphabet) => LongestStage / alphabet.BitsPerAmplitude;

    // One comparison of Algorithm 1, without a branch. Returns all ones if the index stops at or before this level.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe long Pass(
        int level,
        long* windows,
        nint node,
        nint width,
        ref long beyond,
        ref long index,
        ref nint next
    )
    {
        long count = Unsafe.ReadUnaligned<long>(windows - Alphabet.Weight(level) * width + node);
        beyond -= count;
        long stopped = beyond >> 63;
        index -= count & ~stopped;
        next -= (nint)(((level + 1) * width) & ~stopped);
        return stopped;
    }

    // Lists the branches below the guess, and returns how many there are; -1 if the guess leaves the trellis.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe int Guess<TSize>(
        in Stage stage,
        long* windows,
        long index,
        ref int budget,
        byte* levels,
        int* branches
    )
        where TSize : struct, ISize
    {
        nint width = stage.Width;
        nint stride = stage.Stride;
        nint column = stage.Origin;
        nint node = column + budget * width;
        Vector256<int> distances = Vector256.Create(0, 1, 3, 6, 10, 15, 21, 28) * stage.Width;
        int* list = branches;
        for (byte* level = levels + stage.Start, end = levels + stage.End; level < end; level++)
        {
            Prefetch(windows + node + PrefetchedColumn * stride);

            // Every branch is written. Moving on by the chosen level keeps those below it.
            (Vector256.Create((int)node) - distances).Store(list);
            long beyond = index;
            nint next = node + stride;
            long chosen = TSize.Amplitudes - 1 + Pass(0, windows, node, width, ref beyond, ref index, ref next);
            if (TSize.Amplitudes > 2)
            {
                chosen += Pass(1, windows, node, width, ref beyond, ref index, ref next);
                chosen += Pass(2, windows, node, width, ref beyond, ref index, ref next);
            }

            if (TSize.Amplitudes > 4)
            {
                chosen += Pass(3, windows, node, width, ref beyond, ref index, ref next);
                chosen += Pass(4, windows, node, width, ref beyond, ref index, ref next);
                chosen += Pass(5, windows, node, width, ref beyond, ref index, ref next);
                chosen += Pass(6, windows, node, width, ref beyond, ref index, ref next);
            }

            *level = (byte)chosen;
            list += chosen;
            node = next;
            column += stride;
            if (node < column)
            {
                return -1;
            }
        }

        budget = (int)((uint)(node - column) / (uint)width);
        return (int)(list - branches);
    }

    // Each column is in another page, and the path will be a few budgets lower when it gets there.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch(long* node)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(node - 4);
            Sse.Prefetch0(node - 12);
            Sse.Prefetch0(node - 20);
            Sse.Prefetch0(node - 28);
        }
    }

    [SkipLocalsInit]
    private unsafe void Unrank<TSize>(int budget, Span<ulong> index, Span<byte> levels)
        where TSize : struct, ISize
    {
        int* branches = stackalloc int[MostBranches];
        fixed (ulong* counts = table)
        fixed (byte* chosen = levels[..Length])
        {
            ReadOnlySpan<ulong> node = table.AsSpan(
                stages[0].Origin - stages[0].Stride + budget * stages[0].Width,
                stages[0].Width
            );
            foreach (ref readonly Stage stage in stages.AsSpan())
            {
                int skippedBytes = Math.Max(0, (Limbs.BitLength(node) + WindowHeadroom - 57) >> 3);
                long window = (long)Limbs.Window(index, 8 * skippedBytes);
                int left = budget;
                int count = Guess<TSize>(
                    stage,
                    (long*)((byte*)counts + skippedBytes),
                    window,
                    ref left,
                    chosen,
                    branches
                );
                bool right = count >= 0 && TrySubtractCounts(branches, count, index[..stage.Width]);
                budget = right ? left : UnrankStepwise(stage.Start, stage.End, budget, index, levels);
                node = table.AsSpan(
                    stage.Origin + (stage.End - stage.Start - 1) * stage.Stride + budget * stage.Width,
                    stage.Width
                );
            }
        }
    }

    // Subtracting is adding to the complement. Leaves the index as it was if the counts exceed it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe bool TrySubtractCounts(int* offsets, int count, Span<ulong> index)
    {
        bool enough = AddCounts(offsets, count, index, flip: ulong.MaxValue) == 0;
        if (!enough)
        {
            AddCounts(offsets, count, index, flip: 0);
        }

        return enough;
    }

    private readonly struct Two : ISize
    {
        public static int Amplitudes => 2;
    }

    private readonly struct Four : ISize
    {
        public static int Amplitudes => 4;
    }

    private readonly struct Eight : ISize
    {
        public static int Amplitudes => 8;
    }
}
