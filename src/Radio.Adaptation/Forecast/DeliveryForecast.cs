using MathNet.Numerics;
using Radio.Coding;
using Radio.Pas;

namespace Radio.Adaptation.Forecast;

/// <summary>
/// The chance that the radio's whole receiver delivers an adaptive frame. That of a loss is the normal distribution
/// function of a sum that is linear in the <see cref="Features"/>, with the weights of <see cref="ReceiverTolerances"/>.
/// </summary>
/// <param name="Exposure">On the channel that is expected.</param>
/// <param name="Framing">The frame's codewords.</param>
/// <param name="ShapedShare">Of the coded bits.</param>
internal readonly record struct DeliveryForecast(Exposure Exposure, LdpcFraming Framing, double ShapedShare)
{
    public const int FeatureCount = 7;

    // The codes fail when the equivocation is about this share of their parity. It only centres the features.
    private const double UsualShare = 0.6;

    /// <param name="uncertaintyDb">The standard deviation of the true SNR about the expected one.</param>
    public double Chance(double uncertaintyDb)
    {
        Span<double> features = stackalloc double[FeatureCount];
        Features(features);
        ReadOnlySpan<double> weights = ReceiverTolerances.Of(Framing.Code.Length, Framing.Code.Rate);
        double deviations = 0;
        for (int i = 0; i < FeatureCount; i++)
        {
            deviations += weights[i] * features[i];
        }

        double blur = (weights[1] + weights[2] * features[3]) * Exposure.Slope * uncertaintyDb;
        return SpecialFunctions.Erfc(deviations / Math.Sqrt(2 * (1 + blur * blur))) / 2;
    }

    /// <summary>The mean equivocation decides most, and more sharply the more codewords share it.</summary>
    public void Features(Span<double> features)
    {
        LdpcCode code = Framing.Code;
        double parity = 1 - (double)code.InfoLength / code.Length;
        double strain = Math.Log(Exposure.Mean / (UsualShare * parity));
        double codewords = Math.Log(Framing.Count);
        features[0] = 1;
        features[1] = strain;
        features[2] = strain * codewords;
        features[3] = codewords;
        features[4] = Exposure.Concentration;
        features[5] = 1 - (double)Framing.SentBits / (Framing.Count * code.Length);
        features[6] = ShapedShare;
    }
}
