using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.Interpolation;
using Radio.Shaping;

namespace Radio.Pas.Design;

/// <summary>
/// What a bit-metric decoder achieves on Gray-labelled ASK with these amplitude probabilities and uniform signs.
/// </summary>
internal sealed class BitMetricRate
{
    // Fading asks for hundreds of SNRs at once, so it reads them from a spline. Outside this range the equivocation is
    // flat.
    private const int SplineLowDb = -50;
    private const int SplineHighDb = 50;

    private static readonly (double Noise, double Weight)[] UnitNoise = NoiseQuadrature();

    private readonly double[] probabilities;
    private readonly double energy;
    private readonly DesignChannel channel;
    private CubicSpline? spline;

    public BitMetricRate(IReadOnlyList<double> amplitudePmf, DesignChannel channel)
    {
        this.channel = channel;
        probabilities = [.. amplitudePmf.Reverse().Concat(amplitudePmf).Select(p => p / 2)];
        energy = Alphabet.MeanEnergy(amplitudePmf);
        Entropy = -probabilities.Where(p => p > 0).Sum(p => p * Math.Log2(p));
    }

    /// <summary>H(X), the sign included.</summary>
    public double Entropy { get; }

    /// <summary>m, the bits in a label.</summary>
    public int LabelBits => int.Log2(probabilities.Length);

    /// <summary>R_BMD = H(X) - sum of H(B_i | Y), in bits per real dimension.</summary>
    public double At(double snrDb) => Math.Max(0, Entropy - Equivocation(snrDb));

    public double SnrDbFor(double rate) => DesignChannel.SolveSnrDb(At, rate);

    /// <summary>The sum of H(B_i | Y): the redundancy that an ideal code needs in each symbol.</summary>
    public double Equivocation(double snrDb) =>
        channel.IsFading ? channel.Mean(snrDb, SplineEquivocation) : AwgnEquivocation(snrDb);

    /// <summary>How much the equivocation varies from one fading draw to the next.</summary>
    public double EquivocationVariance(double snrDb)
    {
        double mean = Equivocation(snrDb);
        return channel.IsFading
            ? channel.Mean(snrDb, instantDb => Math.Pow(SplineEquivocation(instantDb) - mean, 2))
            : 0;
    }

    private static (double Noise, double Weight)[] NoiseQuadrature()
    {
        var rule = new GaussLegendreRule(-7, 7, 64);
        return [.. rule.Abscissas.Zip(rule.Weights, (noise, weight) => (noise, weight * Normal.PDF(0, 1, noise)))];
    }

    private double SplineEquivocation(double snrDb)
    {
        if (spline is null)
        {
            double[] grid = [.. Enumerable.Range(SplineLowDb, SplineHighDb - SplineLowDb + 1).Select(db => (double)db)];
            spline = CubicSpline.InterpolateNaturalSorted(grid, [.. grid.Select(AwgnEquivocation)]);
        }

        return spline.Interpolate(Math.Clamp(snrDb, SplineLowDb, SplineHighDb));
    }

    // The labelling is symmetric, so the positive points stand for all.
    private double AwgnEquivocation(double snrDb)
    {
        double spacing = 2 * Math.Sqrt(Decibels.ToPower(snrDb) / energy);
        double sum = 0;
        for (int sent = probabilities.Length / 2; sent < probabilities.Length; sent++)
        {
            foreach ((double noise, double weight) in probabilities[sent] > 0 ? UnitNoise : [])
            {
                sum += 2 * probabilities[sent] * weight * Surprise(sent, noise, spacing);
            }
        }

        return sum;
    }

    // -log2 of the posterior probability of each sent bit, summed over the label. Distances are in units of sigma.
    private double Surprise(int sent, double noise, double spacing)
    {
        Span<double> agreeing = stackalloc double[LabelBits];
        double total = 0;
        for (int point = 0; point < probabilities.Length; point++)
        {
            double distance = noise + (sent - point) * spacing;
            double likelihood = probabilities[point] * Math.Exp(-distance * distance / 2);
            int differing = sent ^ (sent >> 1) ^ point ^ (point >> 1);
            total += likelihood;
            for (int bit = 0; bit < agreeing.Length; bit++)
            {
                agreeing[bit] += (differing >> bit & 1) == 0 ? likelihood : 0;
            }
        }

        double posterior = 1;
        foreach (double likelihood in agreeing)
        {
            posterior *= likelihood / total;
        }

        return -Math.Log2(posterior);
    }
}
