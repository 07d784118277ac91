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
    public void Shift(Span<Iq> samples, long position) => Shift(samples, default, position, samples);

    /// <summary>Shifts the samples less an offset. <paramref name="position"/> may be negative.</summary>
    public void Shift(ReadOnlySpan<Iq> samples, Iq offset, long position, Span<Iq> result)
    {
        for (int done = 0, count; done < samples.Length; done += count)
        {
            int phase = (int)((position + done) & (RampLength - 1));
            count = Math.Min(samples.Length - done, RampLength - phase);
            Iq turn = RotationAt(position + done - phase);
            StreamKernels.Best.Shift(samples.Slice(done, count), offset, ramp.AsSpan(phase), turn, result[done..]);
        }
    }

    private Iq RotationAt(long sample)
    {
        double whole = Math.Floor(sample * cyclesPerSample);
        return Iq.Rotation(Math.Tau * Math.FusedMultiplyAdd(sample, cyclesPerSample, -whole));
    }
}
