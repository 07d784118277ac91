using System.Globalization;
using System.Numerics;
using Radio.Input;

namespace Radio.Shaping;

/// <summary>
/// The given weight of each amplitude, lowest first, and the trellis branches that they become: lightest first, then by
/// amplitude. Taking out the least weight and any common factor changes no codebook, and keeps the table small.
/// </summary>
internal sealed class AmplitudeWeights
{
    /// <summary>In place of a weight: the amplitude is never used. So are those past the end of the list.</summary>
    public const int LeftOut = -1;

    public const int Largest = 100_000;

    /// <summary>Weight for each halving of the probability, unless the user gives another.</summary>
    public const double DefaultResolution = 16;

    private const string LeftOutText = "x";

    private readonly int least;
    private readonly int unit;

    /// <summary>The weights must have no <see cref="Objection"/>.</summary>
    public AmplitudeWeights(IReadOnlyList<int> weights)
    {
        int[] used = [.. Enumerable.Range(0, weights.Count).Where(level => weights[level] != LeftOut)];
        least = used.Min(level => weights[level]);
        unit = Math.Max(
            1,
            used.Aggregate(0, (common, level) => (int)BigInteger.GreatestCommonDivisor(common, weights[level] - least))
        );
        Reduced =
        [
            .. weights.Take(used[^1] + 1).Select(weight => weight == LeftOut ? LeftOut : (weight - least) / unit),
        ];
        Levels = [.. used.OrderBy(level => weights[level]).Select(level => (byte)level)];
        Branches = new([.. Levels.Select(level => Reduced[level])]);
    }

    /// <summary>The shortest list of the smallest weights that gives the same codebooks.</summary>
    public int[] Reduced { get; }

    /// <summary>The level of each branch.</summary>
    public byte[] Levels { get; }

    public Branches Branches { get; }

    /// <summary>Why these are no weights for this ASK, as a sentence; null if they are.</summary>
    public static string? Objection(IReadOnlyList<int> weights, int ask)
    {
        if (weights.Count > ask / 2)
        {
            return $"{ask}-ASK has {ask / 2} amplitudes to weight, not {weights.Count}.";
        }

        if (weights.Any(weight => weight is < LeftOut or > Largest))
        {
            return $"A weight is a whole number from 0 to {Largest}.";
        }

        return weights.Count(weight => weight != LeftOut) < 2
            ? "Weights must leave at least two amplitudes in use."
            : null;
    }

    /// <summary>round(f log2(p_max / p)) for each probability, which need not be normalised.</summary>
    public static int[] FromPmf(IReadOnlyList<double> pmf, double resolution)
    {
        double largest = pmf.Max();
        int WeightOf(double p) =>
            (int)Math.Min(Math.Round(resolution * Math.Log2(largest / p), MidpointRounding.AwayFromZero), Largest);
        return [.. pmf.Select(p => p > 0 ? WeightOf(p) : LeftOut)];
    }

    /// <summary>Reads one weight, or the x that leaves an amplitude out.</summary>
    public static int Parse(string text, string name) =>
        text.Trim().Equals(LeftOutText, StringComparison.OrdinalIgnoreCase)
            ? LeftOut
            : (int)Quantity.ParseInteger(text, name, 0, Largest);

    public static string Text(IEnumerable<int> weights, char separator) =>
        string.Join(
            separator,
            weights.Select(weight => weight == LeftOut ? LeftOutText : weight.ToString(CultureInfo.InvariantCulture))
        );

    /// <summary>The total of the given weights that a budget of the trellis stands for.</summary>
    public int Total(int length, int budget) => length * least + budget * unit;

    /// <summary>The largest budget within a total weight.</summary>
    public int BudgetFor(int length, int total) =>
        total >= length * least
            ? Math.Min((total - length * least) / unit, length * Branches.MaxWeight)
            : throw new BadInputException(
                $"A total weight of {total} is below {length * least}, the least that {length} amplitudes have."
            );
}
