using Radio.Coding;
using Radio.Pas.Design;
using Radio.Phy;
using Radio.Shaping;

namespace Radio.Host.Design;

/// <summary>Predicts where one 648-bit LDPC codeword fails once in a thousand, with an ideal receiver, without simulating it.</summary>
/// <remarks>
/// A code tolerates about the same equivocation a bit, whatever the constellation and the shaping. Fading adds the spread of
/// that equivocation from frame to frame, with one draw for each subcarrier.
/// </remarks>
internal static class LdpcForecast
{
    public const int CodeLength = 648;
    public const double ErrorRate = 1e-3;

    // The standard deviations above the mean that a normal variable exceeds at that rate.
    private const double Deviations = 3.09;

    public static double SnrDb(Mode mode, DesignChannel channel)
    {
        BitMetricRate link = Link(mode, channel);
        return DesignChannel.SolveSnrDb(snrDb => Margin(mode, link, snrDb), 0);
    }

    /// <summary>Equivocation to spare, in bits for each coded bit. The mode is expected to work if this is not negative.</summary>
    public static double Margin(Mode mode, DesignChannel channel, double snrDb) =>
        Margin(mode, Link(mode, channel), snrDb);

    /// <summary>The bit-metric rate of a pas mode's amplitudes.</summary>
    public static BitMetricRate Link(Mode mode, DesignChannel channel) =>
        new(
            mode.Scheme.Shaper is ShaperSpec shaper
                ? ShaperCache.Get(shaper).Pmf
                : new MaxwellBoltzmann(new Alphabet(1 << mode.Scheme.BitsPerDimension), 0).Pmf,
            channel
        );

    /// <summary>
    /// The equivocation a bit at which sum-product decoding fails half the time, and at the target rate: means over
    /// uniform 4-, 8- and 16-ASK on AWGN. LdpcCalibrationTests generates the table, and holds this one to it.
    /// </summary>
    public static (double AtHalf, double AtTarget) Tolerated(CodeRate rate) =>
        rate switch
        {
            CodeRate.Half => (0.452, 0.34),
            CodeRate.TwoThirds => (0.283, 0.195),
            CodeRate.ThreeQuarters => (0.206, 0.128),
            _ => (0.131, 0.0697),
        };

    private static double Margin(Mode mode, BitMetricRate link, double snrDb)
    {
        (double atHalf, double atTarget) = Tolerated(mode.CodeRate);
        double fadingSpread =
            Deviations * Math.Sqrt(link.EquivocationVariance(snrDb) / mode.DataSubcarriers) / link.LabelBits;
        return atHalf - link.Equivocation(snrDb) / link.LabelBits - double.Hypot(atHalf - atTarget, fadingSpread);
    }
}
