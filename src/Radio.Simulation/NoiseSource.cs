using Radio.Channels;

namespace Radio.Simulation;

/// <summary>
/// A generator of white Gaussian noise. There are two, alike in all but the values that a seed gives. Stored counts
/// depend on those values down to their rounding, so neither can stand in for the other.
/// </summary>
internal abstract class NoiseSource
{
    /// <summary>The noise of simulations.</summary>
    public static NoiseSource Ziggurat { get; } = new ZigguratNoise();

    /// <summary>The noise of the built-in channel, and of an experiment's ideal curves.</summary>
    public static NoiseSource BoxMuller { get; } = new BoxMullerNoise();

    public abstract void Add(Span<Iq> samples, ref SeededRandom random);

    /// <summary>The factor that brings what <see cref="Add"/> gives to a power of 1 / <paramref name="snr"/>.</summary>
    public abstract float Amplitude(float snr);

    private sealed class ZigguratNoise : NoiseSource
    {
        public override void Add(Span<Iq> samples, ref SeededRandom random) =>
            random.AddGaussian(Iq.AsFloats(samples), 1);

        public override float Amplitude(float snr) => MathF.Sqrt(0.5f / snr);
    }

    private sealed class BoxMullerNoise : NoiseSource
    {
        public override void Add(Span<Iq> samples, ref SeededRandom random) => WhiteNoise.Add(samples, 1, ref random);

        public override float Amplitude(float snr) => 1 / MathF.Sqrt(snr);
    }
}
