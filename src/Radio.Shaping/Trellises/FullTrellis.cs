using System.Runtime.InteropServices;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Trellises;

/// <summary>
/// A trellis of exact counts in one flat table of limbs. This file builds it and holds the plain algorithm.
/// </summary>
/// <remarks>
/// The columns are grouped into stages, and the counts of one stage all have the same number of limbs, which shrinks
/// along the trellis. Below budget 0 each column has zeros, so that a branch which overspends needs no test.
/// </remarks>
internal sealed partial class FullTrellis : Trellis
{
    // Vector loads may run this many limbs past the last count.
    private const int Overrun = 8;

    private const int LimbsInCacheLine = 8;

    // A load that straddles two cache lines and misses is several times slower, so counts are spaced to avoid that. It
    // takes about a quarter more memory, which tables past this size, and so near a limit, do not spend.
    private const long MostLimbsToSpace = 2 << 20;

    private readonly ulong[] table;
    private readonly int firstAligned;
    private readonly Stage[] stages;
    private readonly BranchLister[] stageListers;
    private readonly BranchLister[] runs;

    // Fewer branches than a kernel has repeat the last weight. A guess that takes such a branch fails its subtraction.
    private readonly int[] kernelWeights;
    private readonly bool isPlain8Ask;
    private readonly int stageLength;
    private readonly Region region;
    private readonly int prunedColumns;

    /// <summary>
    /// Builds the trellis, without the nodes of budget 0 in columns 1 to <paramref name="prunedColumns"/>.
    /// </summary>
    public FullTrellis(Branches branches, int length, int maxBudget, Region region, int prunedColumns = 0)
        : base(branches, length, maxBudget)
    {
        isPlain8Ask = branches is { Count: 4, AreEnergies: true };
        this.region = region;
        this.prunedColumns = prunedColumns;
        stageLength = StageLength(branches);
        Stage[] unaligned = Layout(branches, length, maxBudget, out long limbs);
        table = GC.AllocateArray<ulong>(checked((int)limbs), pinned: true);
        firstAligned = (int)(
            -Marshal.UnsafeAddrOfPinnedArrayElement(table, 0) / sizeof(ulong) & (LimbsInCacheLine - 1)
        );
        stages = Array.ConvertAll(unaligned, stage => stage with { Origin = stage.Origin + firstAligned });
        stageListers = [.. stages.Select(stage => new BranchLister(branches, stage))];
        runs = JoinStages();
        kernelWeights =
        [
            .. Enumerable.Range(0, UnrolledBranches).Select(i => branches[Math.Min(i, branches.Count - 1)]),
        ];
        for (int budget = 0; budget <= (region == Region.Sphere ? maxBudget : 0); budget++)
        {
            Node(length, budget)[0] = Limbs.Bit(budget > 0 || prunedColumns < length);
        }

        for (int position = length - 1; position >= 0; position--)
        {
            FillColumn(position);
        }
    }

    public override long Bytes => 8L * table.Length;

    public static long BytesFor(Branches branches, int length, int maxBudget)
    {
        Layout(branches, length, maxBudget, out long limbs);
        return 8 * limbs;
    }

    public ReadOnlySpan<ulong> Count(int position, int budget) => Node(position, budget);

    public override ulong[] Total(int budget) => Node(0, budget).ToArray();

    public override int BitLength(int position, int budget) => Limbs.BitLength(Node(position, budget));

    public override double ScaledCount(int position, int budget, int scale) =>
        Limbs.ToDouble(Node(position, budget), scale);

    /// <summary>
    /// Algorithm 1 as printed, from position <paramref name="start"/> to <paramref name="end"/>. Returns the budget
    /// left.
    /// </summary>
    public int UnrankStepwise(int start, int end, int budget, Span<ulong> index, Span<byte> levels)
    {
        for (int position = start; position < end; position++)
        {
            int level = 0;
            while (level < Branches.Count - 1 && Limbs.TrySubtract(index, Node(position + 1, budget - Branches[level])))
            {
                level++;
            }

            levels[position] = (byte)level;
            budget -= Branches[level];
        }

        return budget;
    }

    private static Stage[] Layout(Branches branches, int length, int maxBudget, out long limbs)
    {
        Stage[] spaced = Layout(branches, length, maxBudget, spaced: true, out limbs);
        return limbs <= MostLimbsToSpace ? spaced : Layout(branches, length, maxBudget, spaced: false, out limbs);
    }

    private static Stage[] Layout(Branches branches, int length, int maxBudget, bool spaced, out long limbs)
    {
        int stageLength = StageLength(branches);
        int rootBits = SphereSize.MostBits(branches, length, maxBudget);
        var stages = new Stage[(length + stageLength - 1) / stageLength];

        // At least one, since lists of branches are padded with the first count of the table.
        int zeros = Math.Max(1, branches.MaxWeight);
        limbs = 0;
        for (int i = 0; i < stages.Length; i++)
        {
            // As wide as the column before the stage, since the window on the counts is placed by that column.
            int start = i * stageLength;
            int end = Math.Min(length, start + stageLength);
            int used = Limbs.For(Math.Min(rootBits, (length - start) * branches.Bits + 1) + WindowHeadroom);
            int width = spaced && used > 2 ? (used + 3) / 4 * 4 : used;
            long stride = (zeros + maxBudget + 1L) * width;
            if (i == 0)
            {
                limbs += stride;
            }
            else if (width != stages[i - 1].Width)
            {
                // Stages of one width stay evenly spaced, so that they can be ranked as one run.
                limbs += -limbs & (LimbsInCacheLine - 1);
            }

            stages[i] = new Stage(start, end, used, width, (int)stride, (int)limbs + zeros * width);
            limbs += (end - start) * stride;
        }

        limbs += Overrun + LimbsInCacheLine;
        return stages;
    }

    private Span<ulong> Node(int position, int budget)
    {
        Stage stage = stages[Math.Max(0, position - 1) / stageLength];
        return table.AsSpan(
            stage.Origin + (position - 1 - stage.Start) * stage.Stride + budget * stage.Width,
            stage.Used
        );
    }

    // The paper's recursion: each count is the sum of those that its branches lead to.
    private unsafe void FillColumn(int position)
    {
        Stage parents = stages[Math.Max(0, position - 1) / stageLength];
        Stage children = stages[position / stageLength];
        int parentColumn = parents.Origin + (position - 1 - parents.Start) * parents.Stride;
        int childColumn = children.Origin + (position - children.Start) * children.Stride;
        int* offsets = stackalloc int[2 * Alphabet.MaxSize];
        for (int budget = position >= 1 && position <= prunedColumns ? 1 : 0; budget <= MaxBudget; budget++)
        {
            for (int level = 0; level < Branches.Count; level++)
            {
                offsets[level] = childColumn + (budget - Branches[level]) * children.Width;
            }

            // A stage is as wide as the column before it needs, so nothing carries out.
            AddCounts(
                offsets,
                Branches.Count,
                table.AsSpan(parentColumn + budget * parents.Width, children.Used),
                flip: 0
            );
        }
    }
}
