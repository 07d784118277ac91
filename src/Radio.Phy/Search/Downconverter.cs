using Radio.Phy.Waveform;

namespace Radio.Phy.Search;

/// <summary>
/// Brings a channel that lies off centre to 0 Hz. The radio's DC is removed first, since it would become a tone.
/// </summary>
internal sealed class Downconverter(double cyclesPerSample, int largestBlock)
{
    // DC is the mean of about the last 2^16 samples: a notch far narrower than a subcarrier.
    private const int CellLength = 1024;
    private const int CellsAveraged = 64;

    private readonly Mixer mixer = new(-cyclesPerSample);
    private readonly Iq[] output = new Iq[largestBlock];
    private long position;
    private Iq dc;
    private Iq residual;

    /// <summary>The shifted samples, valid until the next call.</summary>
    public ReadOnlySpan<Iq> Process(ReadOnlySpan<Iq> input)
    {
        Span<Iq> shifted = output.AsSpan(0, input.Length);
        long first = position;
        for (int done = 0; done < input.Length; )
        {
            int count = Math.Min(input.Length - done, CellLength - (int)(position % CellLength));
            RemoveDc(input.Slice(done, count), shifted.Slice(done, count));
            done += count;
        }

        mixer.Shift(shifted, first);
        return shifted;
    }

    private void RemoveDc(ReadOnlySpan<Iq> input, Span<Iq> result)
    {
        (Iq offset, Iq sum) = (dc, residual);
        for (int i = 0; i < input.Length; i++)
        {
            sum += result[i] = input[i] - offset;
        }

        position += input.Length;
        residual = sum;
        if (position % CellLength == 0)
        {
            float weight = 1f / (CellLength * Math.Min(position / CellLength, CellsAveraged));
            dc += float.IsFinite(residual.Power) ? residual * weight : default;
            residual = default;
        }
    }
}
