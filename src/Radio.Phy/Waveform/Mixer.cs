using Radio.Phy.Kernels;

namespace Radio.Phy.Waveform;

/// <summary>Moves samples in frequency. The phase follows from each sample's number, so it never drifts.</summary>
internal sealed class Mixer
{
    private const int RampLength = 1024;

    private readonly double cyclesPerSample;
    private readonly Iq[] ramp;

    public Mixer(double cyclesPerSample)
    {
        this.cyclesPerSample = cyclesPerSample;
        ramp = [.. Enumerable.Range(0, RampLength).Select(n => RotationAt(n))];
    }

    /// <summary>Shifts in place. <paramref name="position"/> is the number of the first sample.</summary>
    public void Shift(Span<Iq> samples, long position)
    {
        while (!samples.IsEmpty)
        {
            int phase = (int)(position % RampLength);
            Span<Iq> piece = samples[..Math.Min(samples.Length, RampLength - phase)];
            IqKernels.Best.Multiply(piece, ramp.AsSpan(phase), RotationAt(position - phase), piece);
            samples = samples[piece.Length..];
            position += piece.Length;
        }
    }

    private Iq RotationAt(long sample)
    {
        double whole = Math.Floor(sample * cyclesPerSample);
        return Iq.Rotation(Math.Tau * Math.FusedMultiplyAdd(sample, cyclesPerSample, -whole));
    }
}
