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

    protected override void Unrank(Span<ulong> index, Span<byte> levels) => trellis.Unrank(budget, index, levels);

    protected override bool TryRank(ReadOnlySpan<byte> levels, Span<ulong> index) =>
        trellis.TryRank(budget, levels, index);

    protected override double[] PmfOfFirst(ReadOnlySpan<ulong> count) =>
        new TrellisTally(trellis).Add(budget, count, count).Finish();
}
