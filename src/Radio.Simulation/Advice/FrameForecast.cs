using System.Numerics;
using MathNet.Numerics.RootFinding;
using Radio.Pas;
using Radio.Pas.Design;
using Radio.Phy;

namespace Radio.Simulation.Advice;

/// <summary>
/// Predicts how often the radio's decoders lose a pas frame on a known channel, from the bit-metric equivocation of its
/// subcarriers and from what its code was measured to tolerate.
/// </summary>
/// <remarks>
/// A frame of B bits arrives with probability exp(-B h), where ln h is linear in the <see cref="Features"/>. The
/// coefficients are in <see cref="CodeTolerances"/>.
/// </remarks>
internal sealed class FrameForecast
{
    public const int FeatureCount = 10;
    public const double LowestSnrDb = -20;
    public const double HighestSnrDb = 100;

    // Outside the table the equivocation is as good as constant.
    private const int TableFromDb = -30;
    private const int TableToDb = 56;
    private const int StepsPerDb = 2;

    // Far under what any code tolerates, so that the logarithm is finite.
    private const double LeastEquivocation = 1e-9;

    private readonly CodingScheme scheme;
    private readonly int bits;
    private readonly int codeLength;

    // Against the SNR of a subcarrier, for each coded bit: all the equivocation, its square, the shaped bits' part of
    // it and the signs'.
    private readonly Vector4[] equivocations;
    private readonly double redundancy;

    public FrameForecast(Mode mode, int payload)
    {
        (scheme, bits) = (mode.Scheme, 8 * payload);
        int dimensions = (int)PasCodec.SymbolsFor(scheme, bits) * scheme.SymbolDimensions;
        codeLength = mode.Ldpc
            ? LdpcFraming.ForPas(dimensions, scheme.BitsPerDimension, scheme.CodeLength, scheme.CodeRate).Code.Length
            : 0;

        // BPSK puts all of a subcarrier's power in one dimension.
        double bonusDb = scheme.InPhaseOnly ? Decibels.FromPower(2) : 0;
        var link = new BitMetricRate(scheme.AmplitudePmf(), DesignChannel.Awgn);
        redundancy = 1 - link.Entropy / link.LabelBits;
        equivocations = new Vector4[(TableToDb - TableFromDb) * StepsPerDb + 2];
        for (int i = 0; i < equivocations.Length; i++)
        {
            double[] ofBit = link.AwgnEquivocationOfBits(TableFromDb + bonusDb + (double)i / StepsPerDb);
            float all = (float)ofBit.Sum();
            float shaped = (float)ofBit.Skip(1).Take(scheme.ShapedBits).Sum();
            equivocations[i] = new Vector4(all, all * all / ofBit.Length, shaped, (float)ofBit[0]) / ofBit.Length;
        }
    }

    /// <summary>The mean SNR at which the frame error rate over the draws is as given; infinite if it is never as low.</summary>
    public double SnrDbFor(ChannelDraws draws, double errorRate)
    {
        double Excess(double snrDb) => Math.Log(Math.Max(ErrorRate(draws, snrDb), 1e-3 * errorRate) / errorRate);
        return Brent.TryFindRoot(Excess, LowestSnrDb, HighestSnrDb, 1e-3, 100, out double root)
            ? root
            : double.PositiveInfinity;
    }

    public double ErrorRate(ChannelDraws draws, double snrDb)
    {
        double sum = 0;
        for (int draw = 0; draw < draws.Count; draw++)
        {
            sum += LossChance(draws.GainsDb(draw), snrDb);
        }

        return sum / draws.Count;
    }

    /// <summary>The chance that one frame is lost on subcarriers with these power gains.</summary>
    public double LossChance(ReadOnlySpan<float> gainsDb, double snrDb)
    {
        Span<double> features = stackalloc double[FeatureCount];
        Features(gainsDb, snrDb, features);
        ReadOnlySpan<double> coefficients = CodeTolerances.Of(codeLength, scheme.CodeRate);
        double logHazard = 0;
        for (int i = 0; i < FeatureCount; i++)
        {
            logHazard += coefficients[i] * features[i];
        }

        return 1 - Math.Exp(-bits * Math.Exp(logHazard));
    }

    /// <summary>
    /// What the chance of a loss depends on. The mean equivocation decides most. The rest say how it is spread over the
    /// subcarriers and the bits of a label, which the code protects unequally.
    /// </summary>
    public void Features(ReadOnlySpan<float> gainsDb, double snrDb, Span<double> features)
    {
        Vector4 means = MeanEquivocations(gainsDb, snrDb);
        double mean = Math.Max(means.X, LeastEquivocation);
        double spread = Math.Sqrt(Math.Max(0, means.Y - mean * mean)) / mean;
        double shaped = Math.Sign(scheme.ShapedBits);
        features[0] = 1;
        features[1] = Math.Log(mean);
        features[2] = spread;
        features[3] = 1.0 / scheme.BitsPerDimension;
        features[4] = shaped;
        features[5] = (double)scheme.ShapedBits / scheme.BitsPerDimension;
        features[6] = redundancy;
        features[7] = means.Z / mean;
        features[8] = shaped * means.W / mean;
        features[9] = shaped * spread;
    }

    private Vector4 MeanEquivocations(ReadOnlySpan<float> gainsDb, double snrDb)
    {
        Vector4 sum = default;
        (float offset, float end) = ((float)snrDb - TableFromDb, equivocations.Length - 2);
        foreach (float gainDb in gainsDb)
        {
            float place = float.ClampNative((gainDb + offset) * StepsPerDb, 0, end);
            int below = float.ConvertToIntegerNative<int>(place);
            sum += Vector4.Lerp(equivocations[below], equivocations[below + 1], place - below);
        }

        return sum / gainsDb.Length;
    }
}
