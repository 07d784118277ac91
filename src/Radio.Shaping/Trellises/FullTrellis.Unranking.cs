using System.Runtime.CompilerServices;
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
    private const int UnrolledBranches = 8;

    // A stage uses at most 48 of the 55 or more bits in the window. The rest keep a wrong guess rare.
    private static int StageLength(Branches branches) => LongestStage / branches.Bits;

    [SkipLocalsInit]
    public override unsafe void Unrank(int budget, Span<ulong> index, Span<byte> levels)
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
                int skippedBytes = SkippedBytes(node);
                long window = (long)Limbs.Window(index, 8 * skippedBytes);
                int left = budget;
                int count = Guess(stage, (long*)((byte*)counts + skippedBytes), window, ref left, chosen, branches);
                bool right = count >= 0 && TrySubtractCounts(branches, count, index[..stage.Width]);
                budget = right ? left : UnrankStepwise(stage.Start, stage.End, budget, index, levels);
                node = table.AsSpan(
                    stage.Origin + (stage.End - stage.Start - 1) * stage.Stride + budget * stage.Width,
                    stage.Width
                );
            }
        }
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
