using System.Numerics.Tensors;
using Radio.Vectors;

namespace Radio.Channels;

/// <summary>
/// Compresses a stream at four times its rate, so that distortion outside the sampled band is filtered off instead of
/// folding into it. Only the distortion passes the filters: a small signal is just delayed.
/// </summary>
internal sealed class Amplifier(int largestBlock)
{
    public const int Oversampling = 4;

    /// <summary>In samples.</summary>
    public const int Delay = Taps - 1;

    // Flat to 0.45 of the sample rate, and 50 dB down from 0.55.
    private const int Taps = 32;
    private const double KaiserBeta = 4.8;

    private readonly Phase[] phases = [.. Enumerable.Range(0, Oversampling).Select(p => new Phase(p, largestBlock))];
    private readonly Iq[] input = new Iq[Delay + largestBlock];
    private readonly Iq[] work = new Iq[largestBlock];

    public void Process(Span<Iq> samples, float saturationPower)
    {
        int count = samples.Length;
        Span<Iq> between = work.AsSpan(0, count);
        samples.CopyTo(input.AsSpan(Delay));
        input.AsSpan(0, count).CopyTo(samples);
        foreach (Phase phase in phases)
        {
            Span<Iq> distortion = phase.Distortion.AsSpan(Delay, count);
            ChannelKernels.Convolve(input, phase.Up, between, Simd.Width);
            between.CopyTo(distortion);
            FrontEnd.Compress(distortion, saturationPower);
            TensorPrimitives.Subtract(Iq.AsFloats(distortion), Iq.AsFloats(between), Iq.AsFloats(distortion));

            ChannelKernels.Convolve(phase.Distortion, phase.Down, between, Simd.Width);
            TensorPrimitives.Add(Iq.AsFloats(samples), Iq.AsFloats(between), Iq.AsFloats(samples));
            phase.Distortion.AsSpan(count, Delay).CopyTo(phase.Distortion);
        }

        input.AsSpan(count, Delay).CopyTo(input);
    }

    // One of the four instants within a sample. Its two filters mirror each other, so their delays add up to Delay.
    private sealed class Phase
    {
        public Phase(int index, int largestBlock)
        {
            float[] pulse = FractionalDelay.Pulse((double)index / Oversampling, Taps / 2, KaiserBeta);
            float sum = pulse.Sum();
            Up = [.. pulse.Select(tap => new Iq(tap / sum, 0))];
            Down = [.. Enumerable.Reverse(Up).Select(tap => tap * (1f / Oversampling))];
            Distortion = new Iq[Delay + largestBlock];
        }

        public Iq[] Up { get; }

        public Iq[] Down { get; }

        /// <summary>The filter's history, then the block's.</summary>
        public Iq[] Distortion { get; }
    }
}
