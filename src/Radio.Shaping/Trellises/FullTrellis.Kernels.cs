using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Trellises;

// The fast forms of the two algorithms.
//
// Ranking is Cover's sum of the counts that branch off below the path. It lists them without branching, and adds them in
// vectors with the carries put off to the end of each stage.
//
// Unranking guesses a stage of amplitudes from one 64-bit window on the index and the counts, then subtracts the exact rank
// of the guess. Truncated counts are too small, so a guess can only err upwards, and then that subtraction goes below zero.
// Such a stage, rare for random indices, is done again stepwise.
internal sealed partial class FullTrellis
{
    // Spare bits at the top of the window, so that differences keep their sign.
    private const int WindowHeadroom = 2;
    private const int LongestStage = 48;
    private const int MostBranches = LongestStage * Alphabet.MaxSize;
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

    public override bool TryRank(int budget, ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        int left = Alphabet.Size switch
        {
            2 => Rank<Two>(budget, levels, index),
            4 => Rank<Four>(budget, levels, index),
            _ => Rank<Eight>(budget, levels, index),
        };
        bool pruned = left == 0 && prunedColumns > 0 && !levels[prunedColumns..].ContainsAnyExcept((byte)0);
        return !pruned && (region == Region.Sphere ? left >= 0 : left == 0);
    }

    // A stage uses at most 48 of the 55 or more bits in the window. The rest keep a wrong guess rare.
    private static int StageLength(Alphabet alphabet) => LongestStage / alphabet.BitsPerAmplitude;

    // One comparison of Algorithm 1, without a branch. Returns all ones if the index stops at or before this level.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe long Pass(int level, long* windows, nint node, nint width, ref long beyond, ref long index, ref nint next)
    {
        long count = Unsafe.ReadUnaligned<long>(windows - Alphabet.Weight(level) * width + node);
        beyond -= count;
        long stopped = beyond >> 63;
        index -= count & ~stopped;
        next -= (nint)(((level + 1) * width) & ~stopped);
        return stopped;
    }

    // Writes where the branches of a node stand. The caller keeps only those below the path, by how far it moves on.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ListBranches<TSize>(int node, Vector128<int> firstFour, Vector128<int> lastFour, ref int list)
        where TSize : struct, ISize
    {
        (Vector128.Create(node) - firstFour).StoreUnsafe(ref list);
        if (TSize.Amplitudes > 4)
        {
            (Vector128.Create(node) - lastFour).StoreUnsafe(ref list, 4);
        }
    }

    // Lists the branches below the guess, and returns how many there are; -1 if the guess leaves the trellis.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe int Guess<TSize>(in Stage stage, long* windows, long index, ref int budget, byte* levels, int* branches)
        where TSize : struct, ISize
    {
        nint width = stage.Width;
        nint stride = stage.Stride;
        nint column = stage.Origin;
        nint node = column + budget * width;
        (Vector128<int> firstFour, Vector128<int> lastFour) = BranchDistances(stage);
        int* list = branches;
        for (byte* level = levels + stage.Start, end = levels + stage.End; level < end; level++)
        {
            Prefetch(windows + node + PrefetchedColumn * stride);
            ListBranches<TSize>((int)node, firstFour, lastFour, ref *list);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<int> FirstFour, Vector128<int> LastFour) BranchDistances(in Stage stage) =>
        (Vector128.Create(0, 1, 3, 6) * stage.Width, Vector128.Create(10, 15, 21, 28) * stage.Width);

    // Lists the branches below a known path, and returns how many there are.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe int ListLowerBranches<TSize>(in Stage stage, ReadOnlySpan<byte> levels, ref int budget, int* branches)
        where TSize : struct, ISize
    {
        (Vector128<int> firstFour, Vector128<int> lastFour) = BranchDistances(stage);
        (int column, int stride, int width, int left) = (stage.Origin, stage.Stride, stage.Width, budget);
        int* list = branches;
        foreach (byte level in levels[stage.Start..stage.End])
        {
            ListBranches<TSize>(column + left * width, firstFour, lastFour, ref *list);
            list += level;
            left -= Alphabet.Weight(level);
            column += stride;
        }

        budget = left;
        return (int)(list - branches);
    }

    [SkipLocalsInit]
    private unsafe void Unrank<TSize>(int budget, Span<ulong> index, Span<byte> levels)
        where TSize : struct, ISize
    {
        int* branches = stackalloc int[MostBranches];
        fixed (ulong* counts = table)
        fixed (byte* chosen = levels[..Length])
        {
            ReadOnlySpan<ulong> node = table.AsSpan(stages[0].Origin - stages[0].Stride + budget * stages[0].Width, stages[0].Width);
            foreach (ref readonly Stage stage in stages.AsSpan())
            {
                int skippedBytes = Math.Max(0, (Limbs.BitLength(node) + WindowHeadroom - 57) >> 3);
                long window = (long)Limbs.Window(index, 8 * skippedBytes);
                int left = budget;
                int count = Guess<TSize>(stage, (long*)((byte*)counts + skippedBytes), window, ref left, chosen, branches);
                bool right = count >= 0 && TrySubtractCounts(new ReadOnlySpan<int>(branches, count), index[..stage.Width]);
                budget = right ? left : UnrankStepwise(stage.Start, stage.End, budget, index, levels);
                node = table.AsSpan(stage.Origin + (stage.End - stage.Start - 1) * stage.Stride + budget * stage.Width, stage.Width);
            }
        }
    }

    // Returns the budget left, which is negative for a sequence outside the sphere.
    [SkipLocalsInit]
    private unsafe int Rank<TSize>(int budget, ReadOnlySpan<byte> levels, Span<ulong> index)
        where TSize : struct, ISize
    {
        int* branches = stackalloc int[MostBranches];
        foreach (ref readonly Stage stage in stages.AsSpan())
        {
            int count = ListLowerBranches<TSize>(stage, levels, ref budget, branches);
            if (budget < 0)
            {
                break;
            }

            AddCounts(new ReadOnlySpan<int>(branches, count), stage.Width, index);
        }

        return budget;
    }

    // Subtracting is adding to the complement. Leaves the index as it was if the counts exceed it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TrySubtractCounts(ReadOnlySpan<int> offsets, Span<ulong> index)
    {
        bool enough = AddCounts(offsets, index, flip: ulong.MaxValue) == 0;
        if (!enough)
        {
            AddCounts(offsets, index, flip: 0);
        }

        return enough;
    }

    private void AddCounts(ReadOnlySpan<int> offsets, int width, Span<ulong> total)
    {
        ulong carry = AddCounts(offsets, total[..width], flip: 0);
        if (carry != 0)
        {
            Limbs.Add(total[width..], [carry]);
        }
    }

    // A lane sums one limb twice: whole, which wraps round, and its upper half, which tells how often it did. Returns the carry out.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong AddCounts(ReadOnlySpan<int> offsets, Span<ulong> total, ulong flip)
    {
        ref ulong counts = ref MemoryMarshal.GetArrayDataReference(table);
        ulong carry = 0;
        for (int first = 0; first < total.Length; first += Vector<ulong>.Count)
        {
            Vector<ulong> wrapped = Vector<ulong>.Zero;
            Vector<ulong> upper = Vector<ulong>.Zero;
            ref ulong limbs = ref Unsafe.Add(ref counts, first);
            foreach (int offset in offsets)
            {
                Vector<ulong> count = Vector.LoadUnsafe(ref limbs, (uint)offset);
                wrapped += count;
                upper += count >>> 32;
            }

            Vector<ulong> carries = (upper + ((wrapped - (upper << 32)) >>> 32)) >>> 32;
            Span<ulong> target = total.Slice(first, Math.Min(Vector<ulong>.Count, total.Length - first));
            for (int lane = 0; lane < target.Length; lane++)
            {
                ulong limb = target[lane] ^ flip;
                ulong sum = limb + wrapped[lane];
                ulong carried = sum + carry;
                carry = carries[lane] + Limbs.Bit(sum < limb) + Limbs.Bit(carried < sum);
                target[lane] = carried ^ flip;
            }
        }

        return carry;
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
