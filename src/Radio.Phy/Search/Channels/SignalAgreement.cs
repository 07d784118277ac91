using Radio.Phy.Headers;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>
/// How well each 20 MHz band of a wide channel carries the signal fields that were decoded. Two frames that start within
/// a few microseconds of each other both show a training, and only this tells them from one wide frame.
/// </summary>
internal sealed class SignalAgreement(ToneMap map)
{
    private const int PerBand = SignalCodec.PointsPerSymbol;

    // Of the best band's agreement. Another frame's band has 0, or up to 0.8 by the bits that the two headers share.
    private const float LeastShare = 0.85f;
    private const float Deviations = 3;

    private readonly (float Found, float Energy)[] bands = new (float, float)[map.WidthFactor];
    private int symbols;

    public void Clear()
    {
        Array.Clear(bands);
        symbols = 0;
    }

    /// <param name="matched">A symbol's tones, each divided by what was sent on it.</param>
    /// <param name="channel">The channel that the training gave.</param>
    /// <param name="correlation">That of the two over all bands, which gives the carrier's phase.</param>
    public void Add(ReadOnlySpan<Iq> matched, ReadOnlySpan<Iq> channel, Iq correlation)
    {
        if (bands.Length == 1)
        {
            return;
        }

        symbols++;
        Iq back = correlation.Conjugate * (1 / correlation.Magnitude);
        for (int band = 0; band < bands.Length; band++)
        {
            ReadOnlySpan<Iq> gains = channel.Slice(band * PerBand, PerBand);
            bands[band].Found += (IqKernels.Best.Dot(matched.Slice(band * PerBand, PerBand), gains) * back).I;
            bands[band].Energy += IqKernels.Best.Energy(gains, default);
        }
    }

    /// <summary>False only if a band falls short by more than this noise variance on a tone can explain.</summary>
    public bool Holds(float noise)
    {
        // A gain that changes after the training lowers every band alike.
        float best = 0;
        foreach ((float found, float energy) in bands)
        {
            best = found > best * energy ? Math.Min(1, found / energy) : best;
        }

        foreach ((float found, float energy) in bands)
        {
            // A channel that could not be smoothed keeps half the noise of one training symbol.
            float expected = energy - symbols * PerBand * noise / 2;
            if (found < LeastShare * best * expected - Deviations * MathF.Sqrt(energy * noise / 2))
            {
                return false;
            }
        }

        return true;
    }
}
