using Radio.Phy.Ofdm;

namespace Radio.Phy.Measuring;

/// <summary>The standard's transmit mask, in dB relative to the highest density in the channel (dBr).</summary>
internal sealed class SpectralMask
{
    // In widths. The carrier's leakage has its own limit, and must not raise the reference.
    private const double CarrierZone = 0.015;

    private const double LeastDbr = -120;

    private readonly (double Hertz, double Dbr)[] corners;
    private readonly double width;
    private readonly double offset;

    /// <param name="map">The data field's tones.</param>
    /// <param name="width">The channel's width. A slower clock narrows the mask with it.</param>
    /// <param name="offset">The channel's centre above that of the samples.</param>
    public SpectralMask(ToneMap map, double width, double offset)
    {
        (this.width, this.offset) = (width, offset);
        double megahertz = 1e6 * width / map.Bandwidth;

        // The narrow subcarriers of 802.11ax reach closer to the edge, and its mask is steeper there.
        bool narrowTones = map.FftSize > Timing.FftSize * map.WidthFactor;
        double inside = narrowTones ? (map.WidthFactor == 1 ? 0.25 : 0.5) : 1;
        double outside = narrowTones ? 0.5 : 1;
        corners =
        [
            (width / 2 - inside * megahertz, 0),
            (width / 2 + outside * megahertz, -20),
            (width, -28),
            (1.5 * width, -40),
        ];
    }

    /// <summary>The sample rate that shows the mask out to one width on each side, where it is at -28 dBr.</summary>
    public double LeastSampleRate => 2 * (width + Math.Abs(offset));

    public double LimitAt(double hertz)
    {
        hertz = Math.Abs(hertz);
        int next = Array.FindIndex(corners, corner => corner.Hertz > hertz);
        if (next <= 0)
        {
            return next == 0 ? 0 : corners[^1].Dbr;
        }

        var (from, to) = (corners[next - 1], corners[next]);
        return double.Lerp(from.Dbr, to.Dbr, (hertz - from.Hertz) / (to.Hertz - from.Hertz));
    }

    /// <summary>The spectrum in dBr, against hertz from the channel's centre.</summary>
    public (double Hertz, double Dbr)[] Relative(PowerSpectrum spectrum)
    {
        (double Hertz, double Power)[] bins = [.. spectrum.Bins.Select(bin => (bin.Hertz - offset, bin.Power))];
        double reference = bins.Where(bin => Math.Abs(bin.Hertz) > CarrierZone * width)
            .Where(bin => Math.Abs(bin.Hertz) < corners[0].Hertz)
            .Max(bin => bin.Power);
        return [.. bins.Select(bin => (bin.Hertz, Math.Max(LeastDbr, Decibels.FromPower(bin.Power / reference))))];
    }

    /// <summary>The least distance under the mask outside its flat part; negative where it is broken.</summary>
    public double Margin(PowerSpectrum spectrum) =>
        Relative(spectrum)
            .Where(bin => Math.Abs(bin.Hertz) > corners[0].Hertz)
            .Min(bin => LimitAt(bin.Hertz) - bin.Dbr);
}
