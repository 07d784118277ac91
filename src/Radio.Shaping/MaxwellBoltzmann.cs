using MathNet.Numerics.RootFinding;

namespace Radio.Shaping;

/// <summary>The amplitude distribution P(a) = K exp(-lambda a^2), which has the least energy for its entropy.</summary>
/// <remarks>With other weights than those of the energies, 1 + 8 times the weight stands for a^2.</remarks>
internal sealed class MaxwellBoltzmann
{
    // At this lambda, amplitude 3 has probability 4e-18: the distribution is a point, as far as a double can tell.
    private const double LargestLambda = 5;

    private readonly Branches branches;

    public MaxwellBoltzmann(Branches branches, double lambda)
    {
        this.branches = branches;
        var pmf = new double[branches.Count];
        double sum = 0;
        for (int level = 0; level < pmf.Length; level++)
        {
            sum += pmf[level] = Math.Exp(-8 * lambda * branches[level]);
        }

        for (int level = 0; level < pmf.Length; level++)
        {
            pmf[level] /= sum;
            MeanWeight += pmf[level] * branches[level];
        }

        Lambda = lambda;
        Pmf = pmf;
        Entropy = (Math.Log(sum) + 8 * lambda * MeanWeight) / Math.Log(2);
    }

    public double Lambda { get; }

    public IReadOnlyList<double> Pmf { get; }

    /// <summary>H(A) in bits. The sign adds one more.</summary>
    public double Entropy { get; }

    public double MeanWeight { get; }

    public double Energy => 1 + 8 * MeanWeight;

    public double WeightDeviation =>
        Math.Sqrt(Pmf.Select((p, level) => p * Math.Pow(branches[level] - MeanWeight, 2)).Sum());

    /// <summary>The distribution with this H(A), or the nearest that exists.</summary>
    public static MaxwellBoltzmann WithEntropy(Branches branches, double entropy) =>
        Solve(branches, distribution => distribution.Entropy - entropy);

    /// <summary>The distribution with this energy an amplitude; the uniform one from its energy up.</summary>
    public static MaxwellBoltzmann WithEnergy(Branches branches, double energy) =>
        Solve(branches, distribution => distribution.Energy - energy);

    private static MaxwellBoltzmann Solve(Branches branches, Func<MaxwellBoltzmann, double> excess)
    {
        double Excess(double lambda) => excess(new MaxwellBoltzmann(branches, lambda));
        double root =
            Excess(0) <= 1e-12 ? 0
            : Excess(LargestLambda) >= -1e-12 ? LargestLambda
            : Brent.FindRoot(Excess, 0, LargestLambda, 1e-11, 200);
        return new MaxwellBoltzmann(branches, root);
    }
}
