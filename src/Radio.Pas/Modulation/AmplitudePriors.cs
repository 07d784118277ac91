namespace Radio.Pas;

/// <summary>What the demapper knows beforehand about each real dimension of one OFDM symbol.</summary>
internal sealed class AmplitudePriors
{
    // A frame's shorter last block may use an amplitude that full blocks never do, so none is ruled out.
    private const double SmallestProbability = 1e-4;

    private readonly float[] costs;

    /// <param name="pmf">The probability of each level in the shaped dimensions.</param>
    /// <param name="dimensions">Real dimensions in the symbol.</param>
    /// <param name="shaped">Which of them are shaped; the others are uniform.</param>
    public AmplitudePriors(IReadOnlyList<double> pmf, int dimensions, IEnumerable<int> shaped)
    {
        costs = new float[pmf.Count * dimensions];
        foreach (int dimension in shaped)
        {
            for (int level = 0; level < pmf.Count; level++)
            {
                costs[level * dimensions + dimension] = (float)-Math.Log(Math.Max(pmf[level], SmallestProbability));
            }
        }
    }

    /// <summary>-ln P(level), a row of dimensions for each level.</summary>
    public ReadOnlySpan<float> Costs => costs;
}

/// <summary>Consecutive OFDM symbols with the same priors, or with none.</summary>
internal readonly record struct PriorRun(int Symbols, AmplitudePriors? Priors);
