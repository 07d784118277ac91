using Radio.Shaping.Arithmetic;
using Radio.Shaping.Trellises;

namespace Radio.Shaping;

/// <summary>
/// The paths of one trellis in lexicographic order. On a sphere trellis that is enumerative sphere shaping, and on a
/// shell trellis a single-shell code.
/// </summary>
internal sealed class EssShaper(Trellis trellis, int budget, int bits)
    : Shaper(new(2 * trellis.Branches.Count), trellis.Length, bits)
{
    private readonly ulong[] count = trellis.Total(budget);

    public override int MaxEnergy => Alphabet.Energy(Length, budget);

    public override ReadOnlySpan<ulong> Count => count;

    public override long Bytes => trellis.Bytes;

    /// <summary>Whether <see cref="ShapeMany"/> and <see cref="DeshapeMany"/> are there.</summary>
    public bool TakesMany => trellis is FullTrellis;

    /// <summary>The limbs of each of many indices.</summary>
    public int IndexLimbs => ((FullTrellis)trellis).IndexLimbs;

    /// <summary>
    /// Writes the sequences of up to <see cref="FullTrellis.MostBlocks"/> indices in use, and overwrites those.
    /// </summary>
    public void ShapeMany(Span<ulong> indices, Span<byte> levels)
    {
        Span<int> budgets = stackalloc int[indices.Length / IndexLimbs];
        budgets.Fill(budget);
        ((FullTrellis)trellis).UnrankMany(budgets, indices, levels);
    }

    /// <summary>The inverse of <see cref="ShapeMany"/>. A sequence outside the codebook gives index 0.</summary>
    public void DeshapeMany(ReadOnlySpan<byte> levels, Span<ulong> indices)
    {
        int limbs = IndexLimbs;
        Span<int> budgets = stackalloc int[indices.Length / limbs];
        budgets.Fill(budget);
        ((FullTrellis)trellis).RankMany(budgets, levels, indices);
        for (; !indices.IsEmpty; indices = indices[limbs..])
        {
            if (Limbs.BitLength(indices[..limbs]) > Bits)
            {
                indices[..limbs].Clear();
            }
        }
    }

    protected override void Unrank(Span<ulong> index, Span<byte> levels) => trellis.Unrank(budget, index, levels);

    protected override bool TryRank(ReadOnlySpan<byte> levels, Span<ulong> index) =>
        trellis.TryRank(budget, levels, index);

    protected override double[] PmfOfFirst(ReadOnlySpan<ulong> count) =>
        new TrellisTally(trellis).Add(budget, count, count).Finish();
}
