using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.ShellMapping;

/// <summary>
/// Counts how often each level occurs in the first so many sequences of shells in shell-mapping order. The probability
/// of each wholly used shell is handed down from long columns to their halves, so the result is exact to rounding.
/// </summary>
internal sealed class HalvedShellsTally(Alphabet alphabet, IReadOnlyList<ShellColumn> longestFirst)
{
    // Below the rounding error of the result, even when summed over every shell.
    private const double Negligible = 1e-22;

    private readonly Dictionary<ShellColumn, double[]> wholeShells = longestFirst.ToDictionary(
        column => column,
        column => new double[column.MaxWeight + 1]
    );
    private readonly double[] occurrences = new double[alphabet.Size];

    /// <summary>
    /// Adds the first <paramref name="count"/> sequences of a shell, which together have this probability.
    /// </summary>
    public void Add(ShellColumn column, int weight, ReadOnlySpan<ulong> count, double probability)
    {
        if (probability <= Negligible)
        {
            return;
        }

        if (column is not { First: ShellColumn first, Second: ShellColumn second })
        {
            occurrences[ShellColumn.LevelOf(weight)] += probability;
            return;
        }

        Span<ulong> rest = stackalloc ulong[column.Width];
        Span<ulong> scratch = stackalloc ulong[column.Width];
        Limbs.Copy(count, rest);
        (double[] firstShells, double[] secondShells) = (wholeShells[first], wholeShells[second]);
        for (int split = column.LeastSplit(weight); Limbs.BitLength(rest) > 0; split++)
        {
            ReadOnlySpan<ulong> pairs = column.Pairs(weight, split, scratch);
            if (!Limbs.TrySubtract(rest, pairs))
            {
                AddSomePairs(first, split, second, weight - split, rest, probability * Limbs.Ratio(rest, count));
                return;
            }

            double share = probability * Limbs.Ratio(pairs, count);
            firstShells[split] += share;
            secondShells[weight - split] += share;
        }
    }

    /// <summary>The probability of each level, averaged over positions.</summary>
    public double[] Finish()
    {
        foreach (ShellColumn column in longestFirst)
        {
            double[] probabilities = wholeShells[column];
            for (int weight = 0; weight < probabilities.Length; weight++)
            {
                Add(column, weight, column.Count(weight), probabilities[weight]);
            }
        }

        return [.. occurrences.Select(count => count / longestFirst[0].Length)];
    }

    // The first pairs are some first halves with every second half, then one more first half with some second halves.
    private void AddSomePairs(
        ShellColumn first,
        int firstWeight,
        ShellColumn second,
        int secondWeight,
        ReadOnlySpan<ulong> count,
        double probability
    )
    {
        ulong[] seconds = [.. count];
        var firsts = new ulong[count.Length];
        Limbs.Divide(seconds, second.Count(secondWeight), firsts);
        double ofLastRow = probability * Limbs.Ratio(seconds, count);
        double ofWholeRows = Limbs.BitLength(firsts) == 0 ? 0 : probability - ofLastRow;
        wholeShells[second][secondWeight] += ofWholeRows;
        Add(first, firstWeight, firsts, ofWholeRows);
        Add(second, secondWeight, seconds, ofLastRow);
        if (ofLastRow > Negligible)
        {
            var levels = new byte[first.Length];
            HalvedShells.Unrank(first, firstWeight, firsts, levels);
            foreach (byte level in levels)
            {
                occurrences[level] += ofLastRow;
            }
        }
    }
}
