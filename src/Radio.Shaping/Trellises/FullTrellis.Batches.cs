using System.Runtime.CompilerServices;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Trellises;

// Takes the blocks of a frame through the trellis together, a stage at a time. The first block brings a stage's counts
// into the nearest cache for the others, and no block waits for its own chain of subtractions.
internal sealed partial class FullTrellis
{
    /// <summary>The most blocks of one call.</summary>
    public const int MostBlocks = LockstepGuess.MostBlocks;

    /// <summary>The limbs of each of many indices, which lie end to end as the sequences do.</summary>
    public int IndexLimbs => stages[0].Used;

    /// <summary>As <see cref="Unrank"/> for each budget. Overwrites the budgets and the indices.</summary>
    [SkipLocalsInit]
    public unsafe void UnrankMany(Span<int> budgets, Span<ulong> indices, Span<byte> levels)
    {
        RequireBatch(budgets, indices, levels);
        int limbs = IndexLimbs;
        if (!LockstepGuess.Pays(Branches, budgets.Length))
        {
            for (int block = 0; block < budgets.Length; block++)
            {
                Unrank(budgets[block], indices.Slice(block * limbs, limbs), levels[(block * Length)..]);
            }

            return;
        }

        int* branches = stackalloc int[MostBranches];
        byte* lanes = stackalloc byte[LockstepGuess.ScratchBytes];
        var guess = new LockstepGuess(lanes, budgets.Length, kernelWeights, Branches.Count);
        fixed (ulong* counts = table)
        fixed (byte* chosen = levels)
        {
            for (int stage = 0; stage < stages.Length; stage++)
            {
                StartGuesses(stage, counts, budgets, indices, guess);
                guess.Run(stages[stage], chosen, Length);
                ConfirmGuesses(stage, budgets, indices, levels, branches);
            }
        }
    }

    /// <summary>
    /// As <see cref="TryRank"/> for each budget, which it overwrites. Where the trellis holds no such path, the budget
    /// ends negative and the index as zero.
    /// </summary>
    [SkipLocalsInit]
    public unsafe void RankMany(Span<int> budgets, ReadOnlySpan<byte> levels, Span<ulong> indices)
    {
        RequireBatch(budgets, indices, levels);
        (int limbs, int length) = (IndexLimbs, Length);
        if (levels[..(budgets.Length * length)].ContainsAnyExceptInRange((byte)0, (byte)(Branches.Count - 1)))
        {
            throw new ArgumentOutOfRangeException(nameof(levels), "Each must be in the alphabet.");
        }

        int* branches = stackalloc int[MostBranches];
        indices[..(budgets.Length * limbs)].Clear();
        foreach (BranchLister run in runs)
        {
            for (int block = 0; block < budgets.Length; block++)
            {
                if (budgets[block] >= 0)
                {
                    Span<ulong> index = indices.Slice(block * limbs, limbs);
                    budgets[block] = AddRun(run, budgets[block], levels[(block * length)..], index, branches);
                }
            }
        }

        for (int block = 0; block < budgets.Length; block++)
        {
            if (budgets[block] < 0 || !EndsInside(budgets[block], levels.Slice(block * length, length)))
            {
                budgets[block] = -1;
                indices.Slice(block * limbs, limbs).Clear();
            }
        }
    }

    // The kernels load and store without bounds checks.
    private void RequireBatch(ReadOnlySpan<int> budgets, ReadOnlySpan<ulong> indices, ReadOnlySpan<byte> levels)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(budgets.Length, MostBlocks, nameof(budgets));
        ArgumentOutOfRangeException.ThrowIfLessThan(indices.Length, budgets.Length * IndexLimbs, nameof(indices));
        ArgumentOutOfRangeException.ThrowIfLessThan(levels.Length, budgets.Length * Length, nameof(levels));
        if (budgets.ContainsAnyExceptInRange(0, MaxBudget))
        {
            throw new ArgumentOutOfRangeException(nameof(budgets), $"Each must be from 0 to {MaxBudget}.");
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private unsafe void StartGuesses(
        int number,
        ulong* counts,
        ReadOnlySpan<int> budgets,
        ReadOnlySpan<ulong> indices,
        LockstepGuess guess
    )
    {
        (Stage stage, Stage before) = (stages[number], stages[Math.Max(0, number - 1)]);
        ulong* columnBefore = counts + before.Origin + (stage.Start - 1 - before.Start) * before.Stride;
        int limbs = IndexLimbs;
        for (int block = 0; block < budgets.Length; block++)
        {
            int budget = budgets[block];
            int skippedBytes = SkippedBytes(new(columnBefore + budget * before.Width, stage.Used));
            byte* node = (byte*)(counts + stage.Origin + budget * stage.Width) + skippedBytes;
            guess.Start(block, node, (long)Limbs.Window(indices.Slice(block * limbs, limbs), 8 * skippedBytes));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private unsafe void ConfirmGuesses(int number, Span<int> budgets, Span<ulong> indices, Span<byte> levels, int* list)
    {
        Stage stage = stages[number];
        if (stage.End == Length)
        {
            // The counts of the last stage fit in the window, so its guess is exact.
            return;
        }

        BranchLister lister = stageListers[number];
        (int limbs, int length) = (IndexLimbs, Length);
        for (int block = 0; block < budgets.Length; block++)
        {
            Span<ulong> index = indices.Slice(block * limbs, stage.Used);
            Span<byte> sequence = levels[(block * length)..];
            int left = budgets[block];
            int count = lister.List(sequence, ref left, list);
            bool right = left >= 0 && TrySubtractCounts(list, count, index);
            budgets[block] = right ? left : UnrankInHalves(stage, budgets[block], index, sequence, list);
        }
    }
}
