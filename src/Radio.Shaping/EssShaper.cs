using System.Runtime.CompilerServices;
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

    /// <summary>Whether <see cref="ShapePair"/> is there, and faster than shaping twice.</summary>
    public bool ShapesPairs => trellis is FullTrellis { PairsPay: true };

    /// <summary>Writes the sequences of two indices in use, end to end.</summary>
    [SkipLocalsInit]
    public void ShapePair(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second, Span<byte> levels)
    {
        Span<ulong> ranks = stackalloc ulong[2 * Width];
        Limbs.Copy(first, ranks[..Width]);
        Limbs.Copy(second, ranks[Width..]);
        ((FullTrellis)trellis).UnrankPair(budget, ranks[..Width], ranks[Width..], levels);
    }

    protected override void Unrank(Span<ulong> index, Span<byte> levels) => trellis.Unrank(budget, index, levels);

    protected override bool TryRank(ReadOnlySpan<byte> levels, Span<ulong> index) =>
        trellis.TryRank(budget, levels, index);

    protected override double[] PmfOfFirst(ReadOnlySpan<ulong> count) =>
        new TrellisTally(trellis).Add(budget, count, count).Finish();
}
