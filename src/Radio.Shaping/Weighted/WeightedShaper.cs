using System.Runtime.CompilerServices;
using Radio.Shaping.Trellises;

namespace Radio.Shaping;

/// <summary>Weighted ESS: the sequences up to a total weight, in the lexicographic order of their branches.</summary>
internal sealed class WeightedShaper : Shaper
{
    private const byte NoBranch = byte.MaxValue;

    private readonly AmplitudeWeights weights;
    private readonly Trellis trellis;
    private readonly int budget;
    private readonly ulong[] count;
    private readonly byte[] branchOfLevel;

    public WeightedShaper(Alphabet alphabet, AmplitudeWeights weights, Trellis trellis, int budget, int bits)
        : base(alphabet, trellis.Length, bits)
    {
        (this.weights, this.trellis, this.budget) = (weights, trellis, budget);
        count = trellis.Total(budget);
        branchOfLevel = [.. Enumerable.Repeat(NoBranch, alphabet.Size)];
        foreach ((int branch, byte level) in weights.Levels.Index())
        {
            branchOfLevel[level] = (byte)branch;
        }
    }

    /// <summary>The total weight in the units of the trellis.</summary>
    public int Budget => budget;

    public override int MaxEnergy => weights.Total(Length, budget);

    public override ReadOnlySpan<ulong> Count => count;

    public override long Bytes => trellis.Bytes;

    /// <summary>The pmf of the same mean weight that endless blocks would have.</summary>
    public IReadOnlyList<double> IdealPmf()
    {
        double meanWeight = weights.Levels.Sum(level => Pmf[level] * weights.Reduced[level]);
        return OfLevels(MaxwellBoltzmann.WithEnergy(weights.Branches, 1 + 8 * meanWeight).Pmf);
    }

    protected override void Unrank(Span<ulong> index, Span<byte> levels)
    {
        trellis.Unrank(budget, index, levels);
        byte[] levelOfBranch = weights.Levels;
        foreach (ref byte level in levels)
        {
            level = levelOfBranch[level];
        }
    }

    [SkipLocalsInit]
    protected override bool TryRank(ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        Span<byte> path = stackalloc byte[levels.Length];
        for (int position = 0; position < path.Length; position++)
        {
            path[position] = branchOfLevel[levels[position]];
        }

        return !path.Contains(NoBranch) && trellis.TryRank(budget, path, index);
    }

    protected override double[] PmfOfFirst(ReadOnlySpan<ulong> count) =>
        OfLevels(new TrellisTally(trellis).Add(budget, count, count).Finish());

    private double[] OfLevels(IReadOnlyList<double> ofBranch) =>
        [.. branchOfLevel.Select(branch => branch == NoBranch ? 0 : ofBranch[branch])];
}
