using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Measuring;

/// <summary>
/// Reads a symbol's tones straight from samples at any rate. No filter comes first, so nothing of the neighbouring
/// symbols rings into the window.
/// </summary>
internal sealed class ToneReader
{
    private readonly IqKernels kernels = IqKernels.Best;
    private readonly ToneMap map;
    private readonly double period;
    private readonly double taper;
    private readonly int length;
    private readonly Iq[][] tones;
    private readonly Iq[] carrier;
    private readonly Iq[] ramp;
    private readonly Iq[] window;
    private readonly Iq[] slope;
    private double frequency;

    /// <param name="map">The tones to read.</param>
    /// <param name="guard">Their guard interval, in samples of the channel.</param>
    /// <param name="ratio">Samples for each sample of the channel.</param>
    public ToneReader(ToneMap map, int guard, double ratio)
    {
        this.map = map;
        period = map.FftSize * ratio;

        // If a period is no whole number of samples, ends that overlap and add up to 1 keep the tones orthogonal.
        bool whole = Math.Abs(period - Math.Round(period)) < 1e-6;
        taper = whole ? 0 : guard * ratio / 2;
        length = (int)(whole ? Math.Round(period) : Math.Ceiling(period + taper));
        tones = [.. map.Subcarriers.Select(Pattern)];
        carrier = Pattern(0);
        (ramp, window, slope) = (new Iq[length], new Iq[length], new Iq[map.Stride]);
        Tune(0);
    }

    /// <summary>Sets the frequency that is moved to 0, in radians a sample.</summary>
    public void Tune(double radiansPerSample)
    {
        frequency = radiansPerSample;
        kernels.FillRamp(new Iq(1, 0), -frequency, ramp);
    }

    /// <summary>Reads the window whose middle is at <paramref name="time"/>, which may lie between samples.</summary>
    public void Read(ReadOnlySpan<Iq> samples, double time, Span<Iq> row)
    {
        double late = Take(samples, time);
        map.FillSlope(0, -Math.Tau * late / period, slope);
        for (int tone = 0; tone < tones.Length; tone++)
        {
            row[tone] = kernels.Dot(window, tones[tone]) * slope[tone];
        }
    }

    /// <summary>The unused subcarrier 0 of that window.</summary>
    public Iq ReadCarrier(ReadOnlySpan<Iq> samples, double time)
    {
        Take(samples, time);
        return kernels.Dot(window, carrier);
    }

    /// <summary>What <see cref="ReadCarrier"/> gives for samples that are all 1.</summary>
    public Iq CarrierOfDc(double time) => kernels.Dot(ramp, carrier) * Iq.Rotation(-frequency * StartOf(time));

    private int StartOf(double time) => (int)Math.Round(time - (length - 1) / 2.0);

    // Returns how far the window's middle lies after the time asked for.
    private double Take(ReadOnlySpan<Iq> samples, double time)
    {
        int start = Math.Clamp(StartOf(time), 0, samples.Length - length);
        kernels.Multiply(samples.Slice(start, length), ramp, Iq.Rotation(-frequency * start), window);
        return start + (length - 1) / 2.0 - time;
    }

    private Iq[] Pattern(int subcarrier) =>
        [
            .. Enumerable
                .Range(0, length)
                .Select(n => n - (length - 1) / 2.0)
                .Select(time => Iq.Rotation(Math.Tau * subcarrier * time / period) * (float)(Weight(time) / period)),
        ];

    private double Weight(double time) =>
        taper == 0 ? 1 : (1 - double.SinPi(Math.Clamp((Math.Abs(time) - period / 2) / taper, -0.5, 0.5))) / 2;
}
