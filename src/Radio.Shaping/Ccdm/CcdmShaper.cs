using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Ccdm;

/// <summary>Constant composition distribution matching by arithmetic coding in exact integers.</summary>
/// <remarks>
/// Drawing amplitudes without replacement divides [0, 1) into M equal intervals, one for each sequence in lexicographic
/// order. Index i stands for [i, i + 1) / 2^k and is sent as the first sequence whose interval starts there: rank
/// ceil(i M / 2^k).
/// </remarks>
internal sealed class CcdmShaper : Shaper
{
    private readonly int[] composition;
    private readonly ulong[] count;

    public CcdmShaper(Alphabet alphabet, IReadOnlyList<int> composition, int bits)
        : base(alphabet, composition.Sum(), bits)
    {
        this.composition = [.. composition];
        count = Compositions.Count(alphabet, composition);
    }

    public IReadOnlyList<int> Composition => composition;

    public override int MaxEnergy => Alphabet.Energy(Length, Compositions.Weight(composition));

    public override ReadOnlySpan<ulong> Count => count;

    public override long Bytes => 8L * count.Length + 4L * composition.Length;

    protected override void Unrank(Span<ulong> index, Span<byte> levels)
    {
        Span<ulong> rank = stackalloc ulong[Width];
        RankOf(index, rank);
        Span<int> left = stackalloc int[composition.Length];
        Span<ulong> interval = stackalloc ulong[Width];
        composition.CopyTo(left);
        count.CopyTo(interval);
        for (int position = 0; position < Length; position++)
        {
            // In units of 1 / remaining, a level's share of the interval is the interval times the number left of it.
            uint remaining = (uint)(Length - position);
            int live = Limbs.For(Limbs.BitLength(interval) + 11);
            Span<ulong> share = index[..live];
            rank = rank[..live];
            interval = interval[..live];
            Limbs.Multiply(rank, remaining);
            int level = -1;
            do
            {
                interval.CopyTo(share);
                Limbs.Multiply(share, (ulong)left[++level]);
            } while (Limbs.TrySubtract(rank, share));

            share.CopyTo(interval);
            Limbs.DivideExactly(interval, remaining);
            Limbs.DivideExactly(rank, remaining);
            levels[position] = (byte)level;
            left[level]--;
        }
    }

    protected override bool TryRank(ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        Span<ulong> rank = stackalloc ulong[Width];
        if (!TryLexicographicRank(levels, rank))
        {
            return false;
        }

        // The index is floor(rank 2^k / M). An earlier sequence starts in the same input interval if the remainder
        // reaches 2^k.
        Span<ulong> scaled = stackalloc ulong[2 * Width];
        Limbs.AddProduct(scaled[(Bits >> 6)..], rank, [1UL << Bits]);
        Limbs.Divide(scaled, count, index);
        return Limbs.BitLength(scaled) <= Bits;
    }

    protected override double[] PmfOfFirst(ReadOnlySpan<ulong> count) =>
        [.. composition.Select(occurrences => (double)occurrences / Length)];

    private void RankOf(ReadOnlySpan<ulong> index, Span<ulong> rank)
    {
        Span<ulong> product = stackalloc ulong[2 * Width];
        product[..(Bits >> 6)].Fill(ulong.MaxValue);
        product[Bits >> 6] = (1UL << Bits) - 1;
        Limbs.AddProduct(product, index, count);
        for (int i = 0; i < rank.Length; i++)
        {
            rank[i] = Limbs.Window(product, Bits + 64 * i);
        }
    }

    // Works back from the last amplitude, so that the number of orderings of the tail grows by one exact step at a
    // time.
    private bool TryLexicographicRank(ReadOnlySpan<byte> levels, Span<ulong> rank)
    {
        Span<int> seen = stackalloc int[composition.Length];
        Span<ulong> orderings = stackalloc ulong[Width];
        Span<ulong> scratch = stackalloc ulong[Width];
        orderings[0] = 1;
        for (int position = Length - 1; position >= 0; position--)
        {
            int level = levels[position];
            if (++seen[level] > composition[level])
            {
                return false;
            }

            int lower = 0;
            foreach (int occurrences in seen[..level])
            {
                lower += occurrences;
            }

            Span<ulong> live = orderings[..Limbs.For(Limbs.BitLength(orderings) + 11)];
            Span<ulong> before = scratch[..live.Length];
            live.CopyTo(before);
            Limbs.Multiply(before, (ulong)lower);
            Limbs.DivideExactly(before, (uint)seen[level]);
            Limbs.Add(rank, before);
            Limbs.Multiply(live, (ulong)(Length - position));
            Limbs.DivideExactly(live, (uint)seen[level]);
        }

        return true;
    }
}
