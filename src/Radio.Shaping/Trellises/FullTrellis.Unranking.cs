using System.Runtime.CompilerServices;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Trellises;

// The fast form of Algorithm 1. It guesses a stage of amplitudes from one 64-bit window on the index and the counts,
// then subtracts the exact rank of the guess. Truncated counts are too small, so a guess can only err upwards, and then
// that subtraction goes below zero. Such a stage, rare for random indices, is done again in halves.
internal sealed partial class FullTrellis
{
    // Spare bits at the top of the window, so that differences keep their sign.
    private const int WindowHeadroom = 2;
    private const int LongestStage = 48;
    private const int PrefetchedColumn = 3;
    private const int UnrolledBranches = 8;

    // A stage uses at most 48 of the 55 or more bits in the window. The rest keep a wrong guess rare.
    private static int StageLength(Branches branches) => LongestStage / branches.Bits;

    [SkipLocalsInit]
    public override unsafe void Unrank(int budget, Span<ulong> index, Span<byte> levels)
    {
        int* branches = stackalloc int[MostBranches];
        levels = levels[..Length];
        ReadOnlySpan<ulong> node = Node(0, budget);
        foreach (ref readonly Stage stage in stages.AsSpan())
        {
            int left = TryUnrank(stage, node, budget, index, levels, branches);
            budget = left >= 0 ? left : UnrankInHalves(stage, budget, index, levels, branches);
            node = table.AsSpan(
                stage.Origin + (stage.End - stage.Start - 1) * stage.Stride + budget * stage.Width,
                stage.Used
            );
        }
    }

    // Starts at a node with this count. Returns the budget left; or -1 after a wrong guess, with the index as it was.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe int TryUnrank(
        in Stage stage,
        ReadOnlySpan<ulong> node,
        int budget,
        Span<ulong> index,
        Span<byte> levels,
        int* branches
    )
    {
        fixed (ulong* counts = table)
        fixed (byte* chosen = levels)
        {
            int skippedBytes = SkippedBytes(node);
            long window = (long)Limbs.Window(index, 8 * skippedBytes);
            int count = Guess(stage, (long*)((byte*)counts + skippedBytes), window, ref budget, chosen, branches);
            return count >= 0 && TrySubtractCounts(branches, count, index[..stage.Used]) ? budget : -1;
        }
    }

    // Half a stage leaves half the window spare, so only an index at the very edge of a branch fails again.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private unsafe int UnrankInHalves(in Stage stage, int budget, Span<ulong> index, Span<byte> levels, int* branches)
    {
        int half = (stage.End - stage.Start + 1) / 2;
        for (int start = stage.Start; start < stage.End; start += half)
        {
            Stage part = stage.Part(start, Math.Min(start + half, stage.End));
            int left = TryUnrank(part, Node(start, budget), budget, index, levels, branches);
            budget = left >= 0 ? left : UnrankStepwise(part.Start, part.End, budget, index, levels);
        }

        return budget;
    }

    // Places the window so that the count of the stage's first node fills all but its last byte at least.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkippedBytes(ReadOnlySpan<ulong> node) =>
        Math.Max(0, (Limbs.BitLength(node) + WindowHeadroom - 57) >> 3);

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
}
