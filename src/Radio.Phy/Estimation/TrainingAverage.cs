using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Estimation;

/// <summary>The channel as the mean over symbols of known content, and the noise as their scatter about it.</summary>
internal sealed class TrainingAverage(ToneMap map)
{
    // Rounding hides any noise more than 60 dB below the signal.
    private const float LeastRelativeNoise = 1e-6f;

    private readonly Iq[] sum = new Iq[map.Stride];
    private double energy;
    private double times;

    public int Count { get; private set; }

    public ReadOnlySpan<Iq> Sum => sum;

    public double MeanTime => times / Count;

    /// <summary>The number of independent complex values behind <see cref="MeasureNoise"/>.</summary>
    public int NoiseDegrees => (Count - 1) * map.Tones;

    public void Clear()
    {
        Array.Clear(sum);
        (energy, times, Count) = (0, 0, 0);
    }

    /// <summary>
    /// Adds one symbol's view of the channel, or the mean of several, turned back by the carrier phase at its time.
    /// </summary>
    public void Add(ReadOnlySpan<Iq> channel, double phase, double time, int symbols = 1)
    {
        IqKernels.Best.AddScaled(channel, Iq.Rotation(-phase) * symbols, sum);
        energy += IqKernels.Best.Energy(channel, default) * symbols;
        times += time * symbols;
        Count += symbols;
    }

    /// <summary>The variance on one tone of one symbol. Needs two symbols.</summary>
    public float MeasureNoise() =>
        (float)
            Math.Max(
                (energy - IqKernels.Best.Energy(sum, default) / Count) / NoiseDegrees,
                LeastRelativeNoise * energy / (Count * map.Tones)
            );

    /// <summary>Writes the smoothed mean, and returns its error variance over the noise variance.</summary>
    public float Smooth(ChannelSmoother smoother, float noise, Span<Iq> channel)
    {
        Span<Iq> mean = stackalloc Iq[sum.Length];
        GetMean(mean);
        return smoother.Smooth(mean, noise / Count, channel) / Count;
    }

    public void GetMean(Span<Iq> channel)
    {
        channel.Clear();
        IqKernels.Best.AddScaled(sum, new Iq(1f / Count, 0), channel);
    }
}
