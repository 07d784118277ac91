using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Estimation;

/// <summary>
/// Takes the noise out of a channel estimate with the Wiener filter of whichever <see cref="DelayModel"/> is likeliest.
/// A channel that fits none of them, such as a beamformed one, is left as measured.
/// </summary>
internal sealed class ChannelSmoother(ToneMap map)
{
    // Above 47 dB the misfit of a model is lost in rounding, and there is nothing to gain.
    private const float LeastRelativeNoise = 2e-5f;

    // Wider models are not tried once one leaves no more than this many times the noise unexplained.
    // What a right model leaves is a sum of about 20 or more exponential terms, so this is 2 or more standard deviations
    // above it.
    private const float GoodFit = 1.5f;

    private readonly DelayModel[] models = DelayModel.BankFor(map);
    private readonly ImpulseProfile profile = new(map);
    private readonly Iq[] centred = new Iq[map.Stride];
    private Iq[] centring = new Iq[map.Stride];
    private Iq[] bestCentring = new Iq[map.Stride];
    private Iq[] coefficients = new Iq[map.Stride];
    private Iq[] bestCoefficients = new Iq[map.Stride];
    private double bestDelay;

    /// <summary>
    /// Returns the share of <paramref name="noise"/>, the variance on each tone of <paramref name="raw"/>, that
    /// remains.
    /// </summary>
    public float Smooth(ReadOnlySpan<Iq> raw, float noise, Span<Iq> smooth)
    {
        IqKernels kernels = IqKernels.Best;
        float energy = kernels.Energy(raw, default);
        float power = Math.Max(energy / map.Tones - noise, 0.1f * noise);
        DelayModel? model = noise > LeastRelativeNoise * power ? ChooseModel(raw, energy, power, noise) : null;
        if (model is null)
        {
            raw.CopyTo(smooth);
            return 1;
        }

        float remaining = Combine(model, model.Directions, power, noise, centred);
        smooth.Clear();
        kernels.AddConjugateProducts(centred, bestCentring, smooth);
        return remaining;
    }

    /// <summary>
    /// As <see cref="Smooth"/>, onto the tones of a longer symbol. Sparse tones give delays only up to a multiple of
    /// their own symbol's duration, so the paths are taken to lie near <paramref name="usualDelay"/>.
    /// </summary>
    public float Interpolate(ReadOnlySpan<Iq> raw, float noise, int usualDelay, ToneMap dense, Span<Iq> channel)
    {
        IqKernels kernels = IqKernels.Best;
        float energy = kernels.Energy(raw, default);
        float power = Math.Max(energy / map.Tones - noise, 0.1f * noise);
        noise = Math.Max(noise, LeastRelativeNoise * power);
        if (ChooseModel(raw, energy, power, noise) is not DelayModel model)
        {
            // The missing tones need some model, and the widest assumes the least.
            model = models[^1];
            Keep(Project(raw, model));
        }

        float remaining = Combine(model, model.DirectionsOn(dense), power, noise, channel);
        double delay = usualDelay + Math.IEEERemainder(bestDelay - usualDelay, map.FftSize);
        Span<Iq> slope = stackalloc Iq[dense.Stride];
        dense.FillSlope(0, -Math.Tau * delay / dense.FftSize, slope);
        kernels.Multiply(channel, slope, new Iq(1, 0), channel);
        return remaining;
    }

    /// <summary>
    /// Smooths the least-squares estimate from sums of received times conjugate sent values, which it overwrites, and
    /// the energies sent (in I). <paramref name="noise"/> is that of one tone of one symbol.
    /// </summary>
    public void SmoothQuotients(Span<Iq> sums, ReadOnlySpan<Iq> energies, float noise, Span<Iq> smooth)
    {
        float summedInverses = 0;
        for (int tone = 0; tone < map.Tones; tone++)
        {
            float inverse = 1 / energies[tone].I;
            sums[tone] *= inverse;
            summedInverses += inverse;
        }

        Smooth(sums, noise * summedInverses / map.Tones, smooth);
    }

    private DelayModel? ChooseModel(ReadOnlySpan<Iq> raw, float energy, float power, float noise)
    {
        profile.Measure(raw);

        // Costs are negative log-likelihoods. The one to beat is that of unrelated tones.
        DelayModel? best = null;
        double lowestCost = map.Tones * Math.Log(1 + power / noise) + energy / (power + noise);
        foreach (DelayModel model in models)
        {
            double delay = Project(raw, model);
            double unexplained = energy,
                cost = 0,
                volume = 1;
            for (int i = 0; i < model.Variances.Length; i++)
            {
                double variance = model.Variances[i] * power + noise;
                unexplained -= coefficients[i].Power;
                cost += coefficients[i].Power / variance;
                volume *= Math.Sqrt(variance / noise);
            }

            cost += 2 * Math.Log(volume) + unexplained / noise;
            if (cost < lowestCost)
            {
                (best, lowestCost) = (model, cost);
                Keep(delay);
            }
            else if (best is not null && unexplained < GoodFit * noise * (map.Tones - model.Variances.Length))
            {
                break;
            }
        }

        return best;
    }

    // Makes the last projection the best one.
    private void Keep(double delay)
    {
        (coefficients, bestCoefficients) = (bestCoefficients, coefficients);
        (centring, bestCentring) = (bestCentring, centring);
        bestDelay = delay;
    }

    // Adds up the directions, each with its Wiener gain, and returns the share of the noise that they keep.
    private float Combine(DelayModel model, Iq[][] directions, float power, float noise, Span<Iq> sum)
    {
        float remaining = 0;
        sum.Clear();
        for (int i = 0; i < directions.Length; i++)
        {
            float gain = model.Variances[i] * power / (model.Variances[i] * power + noise);
            IqKernels.Best.AddScaled(directions[i], bestCoefficients[i] * gain, sum);
            remaining += gain;
        }

        return remaining / map.Tones;
    }

    // Moves the channel's paths to around delay 0, finds its part along each direction of the model, and returns the move.
    private double Project(ReadOnlySpan<Iq> raw, DelayModel model)
    {
        IqKernels kernels = IqKernels.Best;
        int step = map.WidthFactor,
            reach = ((int)(model.Spread / 2) + 1) * step;
        int middle = profile.StrongestStretch(reach);
        double delay = model.Spread <= 2 ? profile.MeanDelay(middle, 3 * step) : middle;
        map.FillSlope(0, Math.Tau * delay / map.FftSize, centred);
        Array.Clear(centring);
        kernels.AddConjugateProducts(centred, map.ToneRotation, centring);
        kernels.Multiply(raw, centring, new Iq(1, 0), centred);
        for (int i = 0; i < model.Variances.Length; i++)
        {
            coefficients[i] = kernels.Dot(centred, model.Directions[i]);
        }

        return delay;
    }
}
