using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Trellises;

/// <summary>
/// Counts how often each level occurs in the first so many paths of a trellis. Those paths are some whole nodes, and a
/// part of one more in each column. The probability of each whole node is carried forward, so the result is exact to
/// rounding.
/// </summary>
internal sealed class TrellisTally(Trellis trellis)
{
    // Below the rounding error of the result, even when summed over every node.
    private const double Negligible = 1e-22;
    private const double Rounding = 1e-15;

    private readonly double[]?[] wholeNodes = new double[trellis.Length + 1][];
    private readonly double[] occurrences = new double[trellis.Branches.Count];

    /// <summary>
    /// Adds the first <paramref name="count"/> paths for a budget, each with probability 1 / <paramref name="outOf"/>.
    /// </summary>
    public TrellisTally Add(int budget, ReadOnlySpan<ulong> count, ReadOnlySpan<ulong> outOf)
    {
        if (Limbs.BitLength(count) > 0)
        {
            Spread(0, budget, Limbs.Ratio(count, outOf), Limbs.Ratio(count, trellis.Total(budget)));
        }

        return this;
    }

    /// <summary>The probability of each level, averaged over positions.</summary>
    public double[] Finish()
    {
        for (int position = 1; position < trellis.Length; position++)
        {
            double[] column = wholeNodes[position] ?? [];
            wholeNodes[position] = null;
            for (int budget = 0; budget < column.Length; budget++)
            {
                if (column[budget] > Negligible)
                {
                    Spread(position, budget, column[budget], 1);
                }
            }
        }

        return [.. occurrences.Select(count => count / trellis.Length)];
    }

    // Shares out the probability of the first `fraction` of a node's paths. With rounded counts, even a whole node ends
    // inside a branch.
    private void Spread(int position, int budget, double probability, double fraction)
    {
        double tolerance = Rounding * probability;
        double ofWholeNode = probability / fraction;
        for (; position < trellis.Length && probability > Math.Max(tolerance, Negligible); position++)
        {
            int scale = trellis.BitLength(position, budget);
            double perCount = ofWholeNode / trellis.ScaledCount(position, budget, scale);
            double[] next = wholeNodes[position + 1] ??= new double[trellis.MaxBudget + 1];
            int level = 0;
            for (; level < occurrences.Length && trellis.Branches[level] <= budget; level++)
            {
                ofWholeNode = perCount * trellis.ScaledCount(position + 1, budget - trellis.Branches[level], scale);
                if (ofWholeNode > probability + tolerance)
                {
                    break;
                }

                next[budget - trellis.Branches[level]] += ofWholeNode;
                occurrences[level] += ofWholeNode;
                probability -= ofWholeNode;
            }

            if (level == occurrences.Length || trellis.Branches[level] > budget || probability <= tolerance)
            {
                return;
            }

            occurrences[level] += probability;
            budget -= trellis.Branches[level];
        }
    }
}
