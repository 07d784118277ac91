using Radio.Shaping.Arithmetic;

namespace Radio.Shaping;

/// <summary>
/// Partial shaping (arXiv 1904.04528). The inner shaper picks a group of 2^u neighbouring amplitudes, and the last u
/// bits of the Gray label pick the member. An index is the inner one, followed by those bits of each amplitude in turn.
/// </summary>
internal sealed class PartialShaper(IShaper inner, int unshapedBits)
    : Shaper(new(inner.Ask << unshapedBits), inner.Length, inner.Bits + unshapedBits * inner.Length)
{
    /// <summary>A built-in inner shaper; a user's has no figures beyond those of <see cref="IShaper"/>.</summary>
    public Shaper Inner => (Shaper)inner;

    public override int MaxEnergy => Inner.MaxEnergy;

    public override ReadOnlySpan<ulong> Count
    {
        get
        {
            var count = new ulong[Width + 1];
            PlaceInner(Inner.Count, count);
            return count;
        }
    }

    public override IReadOnlyList<double> WholePmf => Spread(Inner.WholePmf, unshapedBits);

    public override long Bytes => Inner.Bytes;

    private int LowBits => unshapedBits * Length;

    /// <summary>The probability of each amplitude, given that of each group.</summary>
    public static double[] Spread(IEnumerable<double> groups, int unshapedBits) =>
        [.. groups.SelectMany(p => Enumerable.Repeat(p / (1 << unshapedBits), 1 << unshapedBits))];

    /// <summary>The mean energy of amplitudes whose groups, as amplitudes of the inner ASK, have this energy.</summary>
    public static double Energy(double innerEnergy, int length, int unshapedBits)
    {
        int spacingSquared = 1 << (2 * unshapedBits);
        return spacingSquared * innerEnergy + length * (spacingSquared - 1) / 3.0;
    }

    protected override void Unrank(Span<ulong> index, Span<byte> levels)
    {
        Span<ulong> innerIndex = stackalloc ulong[Limbs.For(inner.Bits)];
        for (int limb = 0; limb < innerIndex.Length; limb++)
        {
            innerIndex[limb] = Limbs.Window(index, LowBits + 64 * limb);
        }

        inner.Shape(innerIndex, levels);
        for (int position = 0; position < Length; position++)
        {
            ulong label = Limbs.Window(index, Place(position));
            int level = levels[position];
            for (int bit = unshapedBits - 1; bit >= 0; bit--)
            {
                level = (level << 1) | ((level ^ (int)(label >> bit)) & 1);
            }

            levels[position] = (byte)level;
        }
    }

    protected override bool TryRank(ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        Span<byte> groups = stackalloc byte[Length];
        for (int position = 0; position < Length; position++)
        {
            (int level, int place) = (levels[position], Place(position));
            groups[position] = (byte)(level >> unshapedBits);
            ulong label = (ulong)((level ^ (level >> 1)) & ((1 << unshapedBits) - 1));
            Limbs.Add(index[(place >> 6)..], [label << place, label >> 1 >> ~place]);
        }

        Span<ulong> innerIndex = stackalloc ulong[Limbs.For(inner.Bits)];
        bool found = inner.TryDeshape(groups, innerIndex);
        PlaceInner(innerIndex, index);
        return found;
    }

    protected override double[] PmfOfFirst(ReadOnlySpan<ulong> count) => Spread(inner.Pmf, unshapedBits);

    private int Place(int position) => (Length - 1 - position) * unshapedBits;

    private void PlaceInner(ReadOnlySpan<ulong> value, Span<ulong> total) =>
        Limbs.AddProduct(total[(LowBits >> 6)..], value, [1UL << LowBits]);
}
