using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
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
    private const int LongestStage = 32;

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

    // A stage uses about 36 of the 55 or more bits in the window. The rest keep a wrong guess rare.
    private static int StageLength(Alphabet alphabet) => Math.Min(LongestStage, 40 / alphabet.BitsPerAmplitude);

    // One comparison of Algorithm 1 without a branch: all ones in `passed` if the index lies beyond this count.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Pass(int level, byte* node, nint size, ref long beyond, ref long index, ref long chosen, ref long spent)
    {
        long count = Unsafe.ReadUnaligned<long>(node - Alphabet.Weight(level) * size);
        beyond -= count;
        long stopped = beyond >> 63;
        index -= count & ~stopped;
        chosen += stopped;
        spent += ((level + 1) * size) & ~stopped;
    }

    // Returns false if the guess leaves the trellis.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe bool Guess<TSize>(byte* column, nint stride, nint size, int budget, long index, Span<byte> levels)
        where TSize : struct, ISize
    {
        byte* node = column + budget * size;
        foreach (ref byte level in levels)
        {
            long beyond = index;
            long chosen = TSize.Amplitudes - 1;
            long spent = 0;
            Pass(0, node, size, ref beyond, ref index, ref chosen, ref spent);
            if (TSize.Amplitudes > 2)
            {
                Pass(1, node, size, ref beyond, ref index, ref chosen, ref spent);
                Pass(2, node, size, ref beyond, ref index, ref chosen, ref spent);
            }

            if (TSize.Amplitudes > 4)
            {
                Pass(3, node, size, ref beyond, ref index, ref chosen, ref spent);
                Pass(4, node, size, ref beyond, ref index, ref chosen, ref spent);
                Pass(5, node, size, ref beyond, ref index, ref chosen, ref spent);
                Pass(6, node, size, ref beyond, ref index, ref chosen, ref spent);
            }

            level = (byte)chosen;
            node = node + stride - spent;
            column += stride;
            if (node < column)
            {
                return false;
            }
        }

        return true;
    }

    // Lists where the counts below the path stand, and returns how many there are. Every branch is written; only the lower ones are kept.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ListLowerBranches<TSize>(in Stage stage, ReadOnlySpan<byte> levels, ref int budget, Span<int> branches)
        where TSize : struct, ISize
    {
        Vector128<int> firstFour = Vector128.Create(0, 1, 3, 6) * stage.Width;
        Vector128<int> lastFour = Vector128.Create(10, 15, 21, 28) * stage.Width;
        ref int list = ref MemoryMarshal.GetReference(branches);
        (int column, int stride, int width, int left) = (stage.Origin, stage.Stride, stage.Width, budget);
        nuint count = 0;
        foreach (byte level in levels[stage.Start..stage.End])
        {
            var node = Vector128.Create(column + left * width);
            (node - firstFour).StoreUnsafe(ref list, count);
            if (TSize.Amplitudes > 4)
            {
                (node - lastFour).StoreUnsafe(ref list, count + 4);
            }

            count += level;
            left -= Alphabet.Weight(level);
            column += stride;
        }

        budget = left;
        return (int)count;
    }

    [SkipLocalsInit]
    private unsafe void Unrank<TSize>(int budget, Span<ulong> index, Span<byte> levels)
        where TSize : struct, ISize
    {
        Span<int> branches = stackalloc int[LongestStage * Alphabet.MaxSize];
        Span<ulong> scratch = stackalloc ulong[stages[0].Width];
        fixed (ulong* counts = table)
        {
            ReadOnlySpan<ulong> node = Node(0, budget);
            foreach (ref readonly Stage stage in stages.AsSpan())
            {
                int skippedBytes = Math.Max(0, (Limbs.BitLength(node) + WindowHeadroom - 57) >> 3);
                long window = (long)Limbs.Window(index, 8 * skippedBytes);
                byte* column = (byte*)(counts + stage.Origin) + skippedBytes;
                bool right = Guess<TSize>(column, 8 * stage.Stride, 8 * stage.Width, budget, window, levels[stage.Start..stage.End]);
                int left = budget;
                if (right)
                {
                    Span<ulong> rank = scratch[..stage.Width];
                    rank.Clear();
                    AddCounts(branches[..ListLowerBranches<TSize>(stage, levels, ref left, branches)], stage.Width, rank);
                    right = Limbs.TrySubtract(index[..stage.Width], rank);
                }

                budget = right ? left : UnrankStepwise(stage.Start, stage.End, budget, index, levels);
                node = table.AsSpan(stage.Origin + (stage.End - stage.Start - 1) * stage.Stride + budget * stage.Width, stage.Width);
            }
        }
    }

    // Returns the budget left, which is negative for a sequence outside the sphere.
    [SkipLocalsInit]
    private int Rank<TSize>(int budget, ReadOnlySpan<byte> levels, Span<ulong> index)
        where TSize : struct, ISize
    {
        Span<int> branches = stackalloc int[LongestStage * Alphabet.MaxSize];
        foreach (ref readonly Stage stage in stages.AsSpan())
        {
            int count = ListLowerBranches<TSize>(stage, levels, ref budget, branches);
            if (budget < 0)
            {
                break;
            }

            AddCounts(branches[..count], stage.Width, index);
        }

        return budget;
    }

    // A lane sums one limb twice: whole, which wraps round, and its upper half, which tells how often it did.
    private void AddCounts(ReadOnlySpan<int> offsets, int width, Span<ulong> total)
    {
        ref ulong counts = ref MemoryMarshal.GetArrayDataReference(table);
        ulong carry = 0;
        for (int first = 0; first < width; first += Vector<ulong>.Count)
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
            Span<ulong> target = total.Slice(first, Math.Min(Vector<ulong>.Count, width - first));
            for (int lane = 0; lane < target.Length; lane++)
            {
                ulong sum = target[lane] + wrapped[lane];
                ulong carried = sum + carry;
                carry = carries[lane] + Limbs.Bit(sum < target[lane]) + Limbs.Bit(carried < sum);
                target[lane] = carried;
            }
        }

        if (carry != 0)
        {
            Limbs.Add(total[width..], [carry]);
        }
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
