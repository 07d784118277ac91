using System.Numerics.Tensors;
using Radio.Vectors;

namespace Radio.Channels;

/// <summary>
/// The difference between two local oscillators: a carrier offset, and Wiener phase noise of a given 3 dB linewidth.
/// </summary>
internal sealed class Oscillator
{
    private const int TableLength = 1024;

    private readonly double radiansPerSample;
    private readonly double jitterPerSample;
    private readonly float[] cosines = new float[2 * TableLength];
    private readonly float[] sines = new float[2 * TableLength];
    private readonly float[] angles = new float[2 * TableLength];
    private double phase;

    public Oscillator(double offsetHz, double linewidthHz, double sampleRate)
    {
        radiansPerSample = Math.Tau * offsetHz / sampleRate;
        jitterPerSample = Math.Sqrt(Math.Tau * linewidthHz / sampleRate);
        for (int i = 0; i < cosines.Length; i++)
        {
            (cosines[i], sines[i]) = Iq.Rotation(radiansPerSample * (i / 2));
        }
    }

    public void Restart(double radians) => phase = radians;

    public void Process(Span<Iq> samples, ref SeededRandom random)
    {
        for (int at = 0; at < samples.Length; at += TableLength)
        {
            Span<Iq> piece = samples.Slice(at, Math.Min(TableLength, samples.Length - at));
            double advance =
                jitterPerSample > 0 ? FillNoisyTables(piece.Length, ref random) : radiansPerSample * piece.Length;
            ChannelKernels.Rotate(piece, cosines, sines, Iq.Rotation(phase), Simd.Width);
            phase = (phase + advance) % Math.Tau;
        }
    }

    private double FillNoisyTables(int count, ref SeededRandom random)
    {
        double angle = 0;
        for (int n = 0; n < count; n++)
        {
            angles[2 * n] = angles[2 * n + 1] = (float)angle;
            angle += radiansPerSample + jitterPerSample * random.NextGaussian();
        }

        TensorPrimitives.SinCos<float>(angles.AsSpan(0, 2 * count), sines, cosines);
        return angle;
    }
}
