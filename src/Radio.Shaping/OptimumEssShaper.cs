using Radio.Shaping.Arithmetic;
using Radio.Shaping.Trellises;

namespace Radio.Shaping;

/// <summary>ESS in lexicographic order, with every unused sequence taken from the outer shell.</summary>
/// <remarks>
/// As in the paper, the nodes of the top energy level are removed from the first columns, as many as leave 2^k
/// sequences. Whole nodes seldom leave exactly 2^k, so the last sequences of what remains of the outer shell are
/// skipped too: from the index of the first of them on, the order continues in the trellis of the inner sphere.
/// </remarks>
internal sealed class OptimumEssShaper : Shaper
{
    private readonly FullTrellis pruned;
    private readonly FullTrellis inner;
    private readonly int budget;
    private readonly ulong[] outerInUse;
    private readonly ulong[] firstSkipped;

    /// <summary>
    /// <paramref name="budget"/> is the least, and not 0, whose sphere has 2^<paramref name="bits"/> sequences.
    /// </summary>
    public OptimumEssShaper(FullTrellis sphere, int budget, int bits)
        : base(new(2 * sphere.Branches.Count), sphere.Length, bits)
    {
        this.budget = budget;
        inner = sphere;
        outerInUse = Limbs.PowerOfTwo(bits, Width);
        Limbs.Subtract(outerInUse, inner.Count(0, budget - 1));
        pruned = new FullTrellis(Alphabet, Length, budget, Region.Sphere, ColumnsToPrune());
        firstSkipped = FindFirstSkipped();
    }

    public override int MaxEnergy => Alphabet.Energy(Length, budget);

    public override ReadOnlySpan<ulong> Count => pruned.Count(0, budget);

    public override IReadOnlyList<double> WholePmf => new TrellisTally(pruned).Add(budget, Count, Count).Finish();

    public override long Bytes => pruned.Bytes + inner.Bytes;

    protected override void Unrank(Span<ulong> index, Span<byte> levels)
    {
        if (Limbs.Compare(index, firstSkipped) < 0)
        {
            pruned.Unrank(budget, index, levels);
        }
        else
        {
            Limbs.Subtract(index, outerInUse);
            inner.Unrank(budget - 1, index, levels);
        }
    }

    protected override bool TryRank(ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        if (pruned.TryRank(budget, levels, index) && Limbs.Compare(index, firstSkipped) < 0)
        {
            return true;
        }

        index.Clear();
        bool found = inner.TryRank(budget - 1, levels, index);
        Limbs.Add(index, outerInUse);
        return found;
    }

    // The pruned trellis up to the first skipped sequence, and the inner sphere from there on.
    protected override double[] PmfOfFirst(ReadOnlySpan<ulong> count)
    {
        ulong[] innerBefore = [.. firstSkipped];
        Limbs.Subtract(innerBefore, outerInUse);
        double[] head = new TrellisTally(pruned).Add(budget, firstSkipped, count).Finish();
        double[] whole = new TrellisTally(inner).Add(budget - 1, inner.Count(0, budget - 1), count).Finish();
        double[] countedTwice = new TrellisTally(inner).Add(budget - 1, innerBefore, count).Finish();
        return [.. head.Select((p, level) => p + Math.Max(0, whole[level] - countedTwice[level]))];
    }

    // Pruning p columns removes the sequences that spend the whole budget in p amplitudes: a shell of that length.
    private int ColumnsToPrune()
    {
        ulong[] surplus = inner.Total(budget);
        Limbs.Subtract(surplus, Limbs.PowerOfTwo(Bits, Width));
        var removed = new ulong[Width];
        for (int columns = 1; ; columns++)
        {
            Limbs.Copy(inner.Count(Length - columns, budget), removed);
            Limbs.Subtract(removed, inner.Count(Length - columns, budget - 1));
            if (Limbs.Compare(removed, surplus) > 0)
            {
                return columns - 1;
            }
        }
    }

    // Walks to the outer-shell sequence of rank `outerInUse`, adding up its index in the pruned trellis.
    private ulong[] FindFirstSkipped()
    {
        var index = new ulong[Width];
        if (Limbs.Compare(Count, Limbs.PowerOfTwo(Bits, Width)) == 0)
        {
            Limbs.Copy(Count, index);
            return index;
        }

        ulong[] rank = [.. outerInUse];
        var outer = new ulong[Width];
        int left = budget;
        for (int position = 1; position <= Length; position++)
        {
            for (int level = 0; ; level++)
            {
                int next = left - Alphabet.Weight(level);
                Limbs.Copy(pruned.Count(position, next), outer);
                Limbs.Subtract(outer, next > 0 ? inner.Count(position, next - 1) : []);
                if (!Limbs.TrySubtract(rank, outer))
                {
                    left = next;
                    break;
                }

                Limbs.Add(index, pruned.Count(position, next));
            }
        }

        return index;
    }
}
