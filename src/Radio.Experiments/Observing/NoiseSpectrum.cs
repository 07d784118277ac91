using Radio.Phy.Ofdm;

namespace Radio.Experiments;

/// <summary>
/// Measures the noise on each subcarrier in the 16 µs of silence before frames. Distortion needs a signal, so none is
/// in it, and the receiver's filter has shaped it as it shapes the frames.
/// </summary>
internal sealed class NoiseSpectrum
{
    // Three windows of 3.2 µs, which start 4 µs after one frame's end and stop 2.4 µs before the next.
    private const int Windows = 3;
    private const double WindowsBeforeFrame = 3.75;

    // A gap has 192 samples or more, so noise alone never doubles its power.
    private const double BurstOverMedian = 2;
    private const double Faintest = 1e-25;

    private readonly double oversampling;
    private readonly int window;
    private readonly Iq[][] tones;

    public NoiseSpectrum(ExperimentPlan plan, double sampleRate)
    {
        int bins = BinsOf(plan);
        oversampling = sampleRate / plan.Width;
        window = (int)Math.Round(bins * oversampling);
        tones = [.. Enumerable.Range(-bins / 2, bins).Select(bin => Tone(plan.Offset + bin * plan.Width / bins))];

        Iq[] Tone(double hertz) =>
            [.. Enumerable.Range(0, window).Select(n => Iq.Rotation(-Math.Tau * hertz * n / sampleRate))];
    }

    public int GapLength => Windows * window;

    /// <summary>Samples from a gap's start to that of its frame.</summary>
    public int Lead => (int)(WindowsBeforeFrame * window);

    public static int BinsOf(ExperimentPlan plan) => Timing.FftSize * plan.Arms[0].Mode.Layout.Tones.WidthFactor;

    /// <summary>Null if there is no gap, or no noise in them.</summary>
    public GapNoise? Measure(IEnumerable<Iq[]> gaps)
    {
        double[][] spectra = [.. gaps.Select(Spectrum).Where(spectrum => double.IsFinite(spectrum.Sum()))];
        double[] totals = [.. spectra.Select(spectrum => spectrum.Average()).Order()];
        if (totals.Length == 0 || totals[totals.Length / 2] < Faintest)
        {
            return null;
        }

        double[][] quiet =
        [
            .. spectra.Where(spectrum => spectrum.Average() <= BurstOverMedian * totals[totals.Length / 2]),
        ];
        IEnumerable<double> mean = tones.Select((_, bin) => quiet.Average(spectrum => spectrum[bin]) + Faintest);
        return new(
            spectra.Length,
            spectra.Length - quiet.Length,
            [.. mean.Select(power => (float)Math.Round(Decibels.FromPower(power), 2))]
        );
    }

    private double[] Spectrum(Iq[] gap)
    {
        Iq dc = gap.Aggregate((sum, sample) => sum + sample) * (1f / gap.Length);
        double[] powers = new double[tones.Length];
        for (int start = 0; start < gap.Length; start += window)
        {
            for (int bin = 0; bin < tones.Length; bin++)
            {
                Iq sum = default;
                for (int n = 0; n < window; n++)
                {
                    sum += (gap[start + n] - dc) * tones[bin][n];
                }

                powers[bin] += sum.Power / (gap.Length * oversampling);
            }
        }

        return powers;
    }
}
