using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace Radio.Pas.Design;

/// <summary>
/// A memoryless channel whose gain the receiver knows: AWGN, or fading of unit mean power drawn anew for each complex
/// symbol. Rates are in bits per real dimension, and SNRs are means.
/// </summary>
internal sealed class DesignChannel
{
    private const double RicianFactor = 10;
    private const double LowestSnrDb = -40;
    private const double HighestSnrDb = 100;

    // Quadrature nodes of the power gain in dB, and their probabilities.
    private readonly (double GainDb, double Weight)[] fades;

    private DesignChannel(string name, (double GainDb, double Weight)[] fades)
    {
        Name = name;
        this.fades = fades;
    }

    public static DesignChannel Awgn { get; } = new("awgn", [(0, 1)]);

    public static DesignChannel Rician { get; } = new("rician", RicianFades(RicianFactor));

    public static DesignChannel Rayleigh { get; } = new("rayleigh", RicianFades(0));

    public static IReadOnlyList<DesignChannel> All { get; } = [Awgn, Rician, Rayleigh];

    public string Name { get; }

    public bool IsFading => fades is not [(0, _)];

    /// <summary>The channel whose gains are spread as these are. How they go together in a frame is lost.</summary>
    public static DesignChannel WithGains(string name, IReadOnlyCollection<float> gainsDb)
    {
        const double BinsPerDb = 4;
        IEnumerable<KeyValuePair<double, int>> bins = gainsDb.CountBy(gainDb =>
            Math.Round(gainDb * BinsPerDb) / BinsPerDb
        );
        return new(name, [.. bins.Select(bin => (bin.Key, (double)bin.Value / gainsDb.Count))]);
    }

    /// <summary>
    /// The SNR at which a rate that grows with it reaches <paramref name="target"/>; infinite if it never does.
    /// </summary>
    public static double SolveSnrDb(Func<double, double> rate, double target) =>
        rate(HighestSnrDb) <= target ? double.PositiveInfinity
        : rate(LowestSnrDb) >= target ? LowestSnrDb
        : Brent.FindRoot(snrDb => rate(snrDb) - target, LowestSnrDb, HighestSnrDb, 1e-7, 200);

    /// <summary>The mean, over the fading, of a function of the instantaneous SNR in dB.</summary>
    public double Mean(double snrDb, Func<double, double> ofSnrDb) =>
        fades.Sum(fade => fade.Weight * ofSnrDb(snrDb + fade.GainDb));

    public double Capacity(double snrDb) => Mean(snrDb, AwgnCapacity);

    public double CapacitySnrDb(double rate) => SolveSnrDb(Capacity, rate);

    /// <summary>
    /// The normal approximation C - sqrt(V / N) Q^-1(error rate) to the best rate of a block of N real dimensions.
    /// </summary>
    public double NormalApproximation(double snrDb, int length, double errorRate)
    {
        // The dispersion V has a part from the noise, and one from the fading, where each draw lasts two real
        // dimensions.
        double capacity = Capacity(snrDb);
        double noiseShare = Mean(snrDb, instantDb => 1 / (1 + Decibels.ToPower(instantDb)));
        double dispersion =
            (1 - noiseShare * noiseShare) / (2 * Constants.Ln2 * Constants.Ln2)
            + 2 * Mean(snrDb, instantDb => Math.Pow(AwgnCapacity(instantDb) - capacity, 2));
        return Math.Max(0, capacity + Math.Sqrt(dispersion / length) * Normal.InvCDF(0, 1, errorRate));
    }

    public double NormalApproximationSnrDb(double rate, int length, double errorRate) =>
        SolveSnrDb(snrDb => NormalApproximation(snrDb, length, errorRate), rate);

    private static double AwgnCapacity(double snrDb) => Math.Log2(1 + Decibels.ToPower(snrDb)) / 2;

    private static (double GainDb, double Weight)[] RicianFades(double factor)
    {
        var rule = new GaussLegendreRule(-70, 14, 256);
        double DensityInDb(double power) =>
            power
            * Math.Exp(-(1 + factor) * power)
            * SpecialFunctions.BesselI0(2 * Math.Sqrt(factor * (1 + factor) * power));
        double[] weights =
        [
            .. rule.Abscissas.Zip(rule.Weights, (gainDb, weight) => weight * DensityInDb(Decibels.ToPower(gainDb))),
        ];
        double total = weights.Sum();
        return [.. rule.Abscissas.Zip(weights, (gainDb, weight) => (gainDb, weight / total))];
    }
}
