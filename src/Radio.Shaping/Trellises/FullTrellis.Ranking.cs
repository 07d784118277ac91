using System.Runtime.CompilerServices;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Trellises;

// The fast form of Algorithm 2: Cover's sum of the counts that branch off below the path. It lists them without
// branching, and adds them in vectors with the carries put off until the width of the counts changes.
internal sealed partial class FullTrellis
{
    private const int LongestRun = 96;

    // Room for a run of the highest level, and for whole vectors written at its end.
    private const int MostBranches = (LongestRun + 1) * Alphabet.MaxSize;

    [SkipLocalsInit]
    public override unsafe bool TryRank(int budget, ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        int* branches = stackalloc int[MostBranches];
        foreach (BranchLister run in runs)
        {
            budget = AddRun(run, budget, levels, index, branches);
            if (budget < 0)
            {
                return false;
            }
        }

        return EndsInside(budget, levels);
    }

    // Returns the budget left. If that is negative, nothing was added.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe int AddRun(BranchLister run, int budget, ReadOnlySpan<byte> levels, Span<ulong> index, int* branches)
    {
        int count = run.List(levels, ref budget, branches);
        if (budget >= 0)
        {
            ulong carry = AddCounts(branches, count, index[..run.Used], flip: 0);
            for (int limb = run.Used; carry != 0 && limb < index.Length; limb++)
            {
                index[limb] += carry;
                carry = Limbs.Bit(index[limb] < carry);
            }
        }

        return budget;
    }

    private bool EndsInside(int budgetLeft, ReadOnlySpan<byte> levels)
    {
        bool pruned = budgetLeft == 0 && prunedColumns > 0 && !levels[prunedColumns..].ContainsAnyExcept((byte)0);
        return !pruned && (region == Region.Sphere || budgetLeft == 0);
    }

    // Joins neighbouring stages whose counts have the same width.
    private BranchLister[] JoinStages()
    {
        var joined = new List<Stage>();
        foreach (Stage stage in stages)
        {
            if (joined is [.., Stage last] && last.Width == stage.Width && stage.End - last.Start <= LongestRun)
            {
                joined[^1] = last with { End = stage.End };
            }
            else
            {
                joined.Add(stage);
            }
        }

        return [.. joined.Select(run => new BranchLister(Branches, run))];
    }
}
