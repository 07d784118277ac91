using Radio.Phy.Waveform;

namespace Radio.Phy.Search;

/// <summary>
/// Takes one channel out of the input: to 0 Hz, and to its own rate. Any stretch that the input still holds can be read,
/// so a channel may skip samples or go back over them.
/// </summary>
internal sealed class Tuner(InputStream input, double cyclesPerSample, Resampler? resampler)
{
    private readonly Mixer? mixer = cyclesPerSample == 0 ? null : new(-cyclesPerSample);

    /// <summary>Samples of the input for each sample of the channel.</summary>
    public double Ratio { get; } = resampler?.Ratio ?? 1;

    /// <summary>The sample after the last that can be read.</summary>
    public long End => resampler?.OutputsOf(input.End) ?? input.End;

    /// <summary>A sample from which on all can be read.</summary>
    public long Oldest => (long)((input.Oldest - (resampler?.FirstInput(0) ?? 0)) / Ratio) + 1;

    /// <summary>Valid until the next call on any tuner of this input.</summary>
    public ReadOnlySpan<Iq> Read(long first, int count)
    {
        if (resampler is null)
        {
            return Centred(first, first + count);
        }

        ReadOnlySpan<Iq> samples = Centred(resampler.FirstInput(first), resampler.InputEnd(first + count - 1));
        return resampler.Process(samples, first, count);
    }

    private ReadOnlySpan<Iq> Centred(long first, long end) =>
        mixer is null ? input.Read(first, (int)(end - first)) : input.ReadShifted(first, (int)(end - first), mixer);
}
