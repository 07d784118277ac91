using System.Numerics.Tensors;

namespace Radio.Channels;

/// <summary>The faults of a radio that have no memory.</summary>
internal static class FrontEnd
{
    /// <summary>
    /// Rapp's solid-state amplifier with smoothness 3: unit gain for small signals, no phase distortion.
    /// </summary>
    public static void Compress(Span<Iq> samples, float saturationPower)
    {
        foreach (ref Iq sample in samples)
        {
            float drive = sample.Power / saturationPower;
            sample *= 1 / MathF.Sqrt(MathF.Cbrt(1 + drive * drive * drive));
        }
    }

    /// <summary>
    /// A receiver's mixer whose I branch is stronger than Q and whose branches are off quadrature. Mean power is kept.
    /// </summary>
    public static void Unbalance(Span<Iq> samples, double gainDb, double phaseDegrees)
    {
        (float gainI, Iq skew) = Branches(gainDb, phaseDegrees);
        foreach (ref Iq sample in samples)
        {
            sample = new(gainI * sample.I, skew.I * sample.Q - skew.Q * sample.I);
        }
    }

    /// <summary>The same fault in a transmitter, which sends Q on a carrier that leads by more than 90 degrees.</summary>
    public static void UnbalanceTransmitter(Span<Iq> samples, double gainDb, double phaseDegrees)
    {
        (float gainI, Iq skew) = Branches(gainDb, phaseDegrees);
        foreach (ref Iq sample in samples)
        {
            sample = new(gainI * sample.I - skew.Q * sample.Q, skew.I * sample.Q);
        }
    }

    public static void AddOffset(Span<Iq> samples, Iq offset)
    {
        foreach (ref Iq sample in samples)
        {
            sample += offset;
        }
    }

    /// <summary>
    /// Rounds I and Q to 2^<paramref name="bits"/> even steps placed symmetrically about zero, and clips beyond them.
    /// </summary>
    public static void Quantise(Span<Iq> samples, int bits, float fullScale)
    {
        Span<float> values = Iq.AsFloats(samples);
        float half = 1 << (bits - 1);
        TensorPrimitives.Multiply(values, half / fullScale, values);
        TensorPrimitives.Floor<float>(values, values);
        TensorPrimitives.Max(values, -half, values);
        TensorPrimitives.Min(values, half - 1, values);
        TensorPrimitives.Add(values, 0.5f, values);
        TensorPrimitives.Multiply(values, fullScale / half, values);
    }

    private static (float GainI, Iq Skew) Branches(double gainDb, double phaseDegrees)
    {
        double ratio = Decibels.ToAmplitude(gainDb);
        float gainQ = (float)Math.Sqrt(2 / (1 + ratio * ratio));
        return ((float)ratio * gainQ, Iq.Rotation(double.DegreesToRadians(phaseDegrees)) * gainQ);
    }
}
