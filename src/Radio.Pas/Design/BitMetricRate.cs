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

    // Larger ASK than 16 needs this much more for each further bit.
    private const int DbPerBit = 6;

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

    private int HighestDb => SplineHighDb + DbPerBit * Math.Max(0, LabelBits - 4);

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

    /// <summary>H(B_i | Y) of each label bit without fading, the sign's first.</summary>
    public double[] AwgnEquivocationOfBits(double snrDb)
    {
        var ofBit = new double[LabelBits];
        AwgnEquivocations.At(probabilities, spacing: 2 * Math.Sqrt(Decibels.ToPower(snrDb) / energy), ofBit);
        return ofBit;
    }

    private double SplineEquivocation(double snrDb)
    {
        if (spline is null)
        {
            double[] grid = [.. Enumerable.Range(SplineLowDb, HighestDb - SplineLowDb + 1).Select(db => (double)db)];
            spline = CubicSpline.InterpolateNaturalSorted(grid, [.. grid.Select(AwgnEquivocation)]);
        }

        return spline.Interpolate(Math.Clamp(snrDb, SplineLowDb, HighestDb));
    }

    private double AwgnEquivocation(double snrDb) => AwgnEquivocationOfBits(snrDb).Sum();
}
