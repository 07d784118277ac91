using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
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
            int count = run.List(levels, ref budget, branches);
            if (budget < 0)
            {
                return false;
            }

            ulong carry = AddCounts(branches, count, index[..run.Width], flip: 0);
            if (carry != 0)
            {
                Limbs.Add(index[run.Width..], [carry]);
            }
        }

        bool pruned = budget == 0 && prunedColumns > 0 && !levels[prunedColumns..].ContainsAnyExcept((byte)0);
        return !pruned && (region == Region.Sphere || budget == 0);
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

    // Adds the counts at these offsets, as wide as the total, and returns the carry out. There must be room for four
    // more offsets. A lane sums one limb twice: whole, which wraps round, and its upper half, which tells how often it
    // did.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe ulong AddCounts(int* offsets, int count, Span<ulong> total, ulong flip)
    {
        // The table starts with zeros, so offset 0 pads the list to whole fours.
        Vector128<int>.Zero.Store(offsets + count);
        ulong carry = 0;
        for (int first = 0; first < total.Length; first += Vector<ulong>.Count)
        {
            Vector<ulong> wrapped = Vector<ulong>.Zero;
            Vector<ulong> upper = Vector<ulong>.Zero;
            ref ulong limbs = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(table), first);
            for (uint* offset = (uint*)offsets, end = offset + count; offset < end; offset += 4)
            {
                Vector<ulong> a = Vector.LoadUnsafe(ref limbs, offset[0]);
                Vector<ulong> b = Vector.LoadUnsafe(ref limbs, offset[1]);
                Vector<ulong> c = Vector.LoadUnsafe(ref limbs, offset[2]);
                Vector<ulong> d = Vector.LoadUnsafe(ref limbs, offset[3]);
                wrapped += a + b + (c + d);
                upper += (a >>> 32) + (b >>> 32) + ((c >>> 32) + (d >>> 32));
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
}
