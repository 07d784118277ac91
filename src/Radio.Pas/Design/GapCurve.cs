using System.Globalization;
using MathNet.Numerics.Optimization;
using Radio.Shaping;

namespace Radio.Pas.Design;

/// <summary>One way to split the redundancy between shaping and coding.</summary>
/// <param name="Entropy">H(X), the sign included.</param>
/// <param name="CodeRate">The rate of the code that supplies the rest of the redundancy.</param>
/// <param name="SnrDb">Where the bit-metric rate reaches the target.</param>
/// <param name="GapDb">How far that is above the SNR at which capacity does.</param>
/// <param name="Distribution">The amplitudes that have this entropy.</param>
internal sealed record Split(
    double Entropy,
    double CodeRate,
    double SnrDb,
    double GapDb,
    MaxwellBoltzmann Distribution
);

/// <summary>
/// Wachsmann's curve: the gap to capacity against the entropy of Maxwell-Boltzmann amplitudes, at one transmission
/// rate.
/// </summary>
internal sealed class GapCurve
{
    /// <summary>A rate stays this far from 0 and from the bits in a symbol, where the SNR is infinite.</summary>
    public const double RateMargin = 0.05;

    private const double EntropyStep = 0.05;

    // The curve is steepest at its uniform end, so it gets these points there too.
    private static readonly double[] NearUniform = [0.0025, 0.01, 0.025];

    private readonly Alphabet alphabet;

    public GapCurve(int ask, double rate, DesignChannel channel)
    {
        RequireAsk(ask);
        alphabet = new Alphabet(ask);
        if (!(rate >= RateMargin && rate <= LabelBits - RateMargin))
        {
            throw new BadInputException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"A design for {ask}-ASK needs a rate from {RateMargin} to {LabelBits - RateMargin} "
                        + $"bits per real dimension, not {rate}."
                )
            );
        }

        (Rate, Channel) = (rate, channel);
        CapacitySnrDb = channel.CapacitySnrDb(rate);
        int steps = (int)Math.Ceiling((LabelBits - LeastEntropy) / EntropyStep - 1e-6);
        IEnumerable<double> shapingBits = Enumerable
            .Range(0, steps)
            .Select(step => step * EntropyStep)
            .Concat(NearUniform);
        Points = [.. shapingBits.OrderDescending().Select(bits => At(Math.Round(LabelBits - bits, 4)))];
        Best = Refine(Points.MinBy(point => point.GapDb)!);
    }

    public int Ask => alphabet.Ask;

    public int LabelBits => alphabet.BitsPerAmplitude + 1;

    public double Rate { get; }

    public DesignChannel Channel { get; }

    public double CapacitySnrDb { get; }

    /// <summary>From nearly uncoded up to uniform.</summary>
    public IReadOnlyList<Split> Points { get; }

    public Split Uniform => Points[^1];

    public Split Best { get; }

    public double GainDb => Uniform.GapDb - Best.GapDb;

    // The sign alone has one bit.
    private double LeastEntropy => Math.Max(1, Rate);

    public static void RequireAsk(int ask)
    {
        if (!Alphabet.Exists(ask))
        {
            throw new BadInputException($"Designs are for 4-, 8-, 16-, 32- and 64-ASK, not {ask}-ASK.");
        }
    }

    public Split At(double entropy)
    {
        MaxwellBoltzmann distribution = MaxwellBoltzmann.WithEntropy(alphabet, entropy - 1);
        double snrDb = new BitMetricRate(distribution.Pmf, Channel).SnrDbFor(Rate);
        return new Split(entropy, (LabelBits + Rate - entropy) / LabelBits, snrDb, snrDb - CapacitySnrDb, distribution);
    }

    /// <summary>The entropy that leaves a code of this rate exactly the redundancy it adds.</summary>
    public double EntropyFor(double codeRate) => LabelBits + Rate - LabelBits * codeRate;

    private Split Refine(Split coarse)
    {
        double low = Math.Max(coarse.Entropy - EntropyStep, LeastEntropy + 1e-3);
        double high = Math.Min(coarse.Entropy + EntropyStep, LabelBits);

        // The minimiser wants its minimum strictly inside, so the gap goes on rising past the ends.
        double Gap(double entropy) =>
            At(Math.Clamp(entropy, low, high)).GapDb + 1e3 * Math.Abs(entropy - Math.Clamp(entropy, low, high));
        double best = GoldenSectionMinimizer
            .Minimum(ObjectiveFunction.ScalarValue(Gap), low - EntropyStep, high + EntropyStep, xTolerance: 1e-3)
            .MinimizingPoint;
        Split fine = At(Math.Clamp(best, low, high));
        return fine.GapDb < coarse.GapDb ? fine : coarse;
    }
}
