using Radio.Channels;
using Radio.Vectors;

namespace Radio.Experiments;

/// <summary>Measures one arm's frames from their samples.</summary>
internal sealed class PowerMeter
{
    private double energy;
    private double peakSumDb;
    private double highestPeak;
    private long samples;
    private long frames;
    private long clipped;

    public double MeanPower => energy / samples;

    public void Add(ReadOnlySpan<Iq> frame, int clippedSamples = 0)
    {
        (double frameEnergy, float peak) = ChannelKernels.Measure(frame, Simd.Width);
        energy += frameEnergy;
        peakSumDb += Decibels.FromPower(peak);
        highestPeak = Math.Max(highestPeak, peak);
        samples += frame.Length;
        frames++;
        clipped += clippedSamples;
    }

    public SentPower Read(double levelDb)
    {
        double meanDb = Decibels.FromPower(MeanPower);
        return new(
            (float)(meanDb - levelDb),
            (float)(peakSumDb / frames - meanDb),
            (float)(Decibels.FromPower(highestPeak) - meanDb),
            clipped
        );
    }
}
