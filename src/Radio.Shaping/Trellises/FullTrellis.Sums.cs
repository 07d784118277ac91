using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Trellises;

// Adds lists of counts. A lane sums one limb twice: whole, which wraps round, and its upper half, which tells how often
// it did. No load is much wider than a count, so that few straddle cache lines.
internal sealed partial class FullTrellis
{
    // Adds the counts at these offsets, as wide as the total, and returns the carry out. They must lie below one path,
    // so that their sum is no wider. There must be room for four more offsets.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe ulong AddCounts(int* offsets, int count, Span<ulong> total, ulong flip)
    {
        // The table starts with zeros, which pad the list to whole fours.
        Vector128.Create(firstAligned).Store(offsets + count);
        ref ulong counts = ref MemoryMarshal.GetArrayDataReference(table);
        uint* list = (uint*)offsets;
        return total.Length switch
        {
            1 => AddSingleLimbs(ref counts, list, list + count, ref total[0], flip),
            2 => AddLimbPairs(ref counts, list, list + count, total, flip),
            > 4 when Vector512.IsHardwareAccelerated => AddEightLimbsAtOnce(
                ref counts,
                list,
                list + count,
                total,
                flip
            ),
            _ => AddLongCounts(ref counts, list, list + count, total, flip),
        };
    }

    private static unsafe ulong AddSingleLimbs(ref ulong counts, uint* offset, uint* end, ref ulong total, ulong flip)
    {
        ulong sum = 0;
        for (; offset < end; offset += 4)
        {
            sum += Unsafe.Add(ref counts, offset[0]) + Unsafe.Add(ref counts, offset[1]);
            sum += Unsafe.Add(ref counts, offset[2]) + Unsafe.Add(ref counts, offset[3]);
        }

        return AddLimb(ref total, sum, 0, flip);
    }

    private static unsafe ulong AddLimbPairs(ref ulong counts, uint* offset, uint* end, Span<ulong> total, ulong flip)
    {
        (Vector128<ulong> wrapped, Vector128<ulong> upper) = (default, default);
        for (; offset < end; offset += 4)
        {
            Vector128<ulong> a = Vector128.LoadUnsafe(ref counts, offset[0]);
            Vector128<ulong> b = Vector128.LoadUnsafe(ref counts, offset[1]);
            Vector128<ulong> c = Vector128.LoadUnsafe(ref counts, offset[2]);
            Vector128<ulong> d = Vector128.LoadUnsafe(ref counts, offset[3]);
            wrapped += a + b + (c + d);
            upper += (a >>> 32) + (b >>> 32) + ((c >>> 32) + (d >>> 32));
        }

        ulong wraps = ((upper + ((wrapped - (upper << 32)) >>> 32)) >>> 32)[0];
        return AddLimb(ref total[1], wrapped[1] + wraps, AddLimb(ref total[0], wrapped[0], 0, flip), flip);
    }

    [SkipLocalsInit]
    private static unsafe ulong AddLongCounts(ref ulong counts, uint* list, uint* end, Span<ulong> total, ulong flip)
    {
        ulong carry = 0;
        for (int first = 0; first < total.Length; first += Vector<ulong>.Count)
        {
            (Vector<ulong> wrapped, Vector<ulong> upper) = (default, default);
            ref ulong limbs = ref Unsafe.Add(ref counts, first);
            for (uint* offset = list; offset < end; offset += 4)
            {
                Vector<ulong> a = Vector.LoadUnsafe(ref limbs, offset[0]);
                Vector<ulong> b = Vector.LoadUnsafe(ref limbs, offset[1]);
                Vector<ulong> c = Vector.LoadUnsafe(ref limbs, offset[2]);
                Vector<ulong> d = Vector.LoadUnsafe(ref limbs, offset[3]);
                wrapped += a + b + (c + d);
                upper += (a >>> 32) + (b >>> 32) + ((c >>> 32) + (d >>> 32));
            }

            Vector<ulong> sums = wrapped;
            Vector<ulong> wraps = (upper + ((wrapped - (upper << 32)) >>> 32)) >>> 32;
            Span<ulong> part = total.Slice(first, Math.Min(Vector<ulong>.Count, total.Length - first));
            carry = AddLanes(part, (ulong*)&sums, (ulong*)&wraps, carry, flip);
        }

        return carry;
    }

    [SkipLocalsInit]
    private static unsafe ulong AddEightLimbsAtOnce(
        ref ulong counts,
        uint* list,
        uint* end,
        Span<ulong> total,
        ulong flip
    )
    {
        ulong carry = 0;
        for (int first = 0; first < total.Length; first += Vector512<ulong>.Count)
        {
            (Vector512<ulong> wrapped, Vector512<ulong> upper) = (default, default);
            ref ulong limbs = ref Unsafe.Add(ref counts, first);
            for (uint* offset = list; offset < end; offset += 4)
            {
                Vector512<ulong> a = Vector512.LoadUnsafe(ref limbs, offset[0]);
                Vector512<ulong> b = Vector512.LoadUnsafe(ref limbs, offset[1]);
                Vector512<ulong> c = Vector512.LoadUnsafe(ref limbs, offset[2]);
                Vector512<ulong> d = Vector512.LoadUnsafe(ref limbs, offset[3]);
                wrapped += a + b + (c + d);
                upper += (a >>> 32) + (b >>> 32) + ((c >>> 32) + (d >>> 32));
            }

            Vector512<ulong> sums = wrapped;
            Vector512<ulong> wraps = (upper + ((wrapped - (upper << 32)) >>> 32)) >>> 32;
            Span<ulong> part = total.Slice(first, Math.Min(Vector512<ulong>.Count, total.Length - first));
            carry = AddLanes(part, (ulong*)&sums, (ulong*)&wraps, carry, flip);
        }

        return carry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe ulong AddLanes(Span<ulong> total, ulong* sums, ulong* wraps, ulong carry, ulong flip)
    {
        foreach (ref ulong limb in total)
        {
            carry = *wraps++ + AddLimb(ref limb, *sums++, carry, flip);
        }

        return carry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong AddLimb(ref ulong total, ulong value, ulong carry, ulong flip)
    {
        ulong sum = (total ^ flip) + value;
        ulong carried = sum + carry;
        total = carried ^ flip;
        return Limbs.Bit(sum < value) + Limbs.Bit(carried < sum);
    }
}
