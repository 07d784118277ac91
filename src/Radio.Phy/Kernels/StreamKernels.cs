using Radio.Vectors;

namespace Radio.Phy.Kernels;

/// <summary>
/// The loops that take one channel out of a wider stream. This class is the plain scalar twin;
/// <see cref="VectorStreamKernels{T}"/> overrides each loop.
/// </summary>
internal class StreamKernels
{
    /// <summary><see cref="AddFiltered"/> rounds every result alike if their number is a multiple of this.</summary>
    public const int FilterBatch = 32;

    public static StreamKernels Best { get; } = For(Simd.Width);

    public static StreamKernels For(VectorWidth width) =>
        width switch
        {
            VectorWidth.Bits512 => new VectorStreamKernels<Floats512>(),
            VectorWidth.Bits256 => new VectorStreamKernels<Floats256>(),
            VectorWidth.Bits128 => new VectorStreamKernels<Floats128>(),
            _ => new StreamKernels(),
        };

    public virtual Iq Sum(ReadOnlySpan<Iq> samples)
    {
        Iq sum = default;
        foreach (Iq sample in samples)
        {
            sum += sample;
        }

        return sum;
    }

    /// <summary>result = (samples - offset) ramp factor.</summary>
    public virtual void Shift(ReadOnlySpan<Iq> samples, Iq offset, ReadOnlySpan<Iq> ramp, Iq factor, Span<Iq> result)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            result[i] = (samples[i] - offset) * ramp[i] * factor;
        }
    }

    /// <summary>sum[n] += the sum over k of samples[n + k] taps[k], for every n of the sum.</summary>
    public virtual void AddFiltered(ReadOnlySpan<Iq> samples, ReadOnlySpan<float> taps, Span<Iq> sum)
    {
        for (int n = 0; n < sum.Length; n++)
        {
            for (int k = 0; k < taps.Length; k++)
            {
                sum[n] += samples[n + k] * taps[k];
            }
        }
    }

    /// <summary>
    /// Each result is the sum of <paramref name="taps"/> samples times as many weights, I and Q apart, from the two
    /// places that its window gives. The number of taps is a multiple of 8.
    /// </summary>
    public virtual void Weigh(
        ReadOnlySpan<Iq> samples,
        ReadOnlySpan<Iq> weights,
        int taps,
        ReadOnlySpan<(int Sample, int Weight)> windows,
        Span<Iq> result
    )
    {
        RequireWholeVectors(taps);
        for (int n = 0; n < windows.Length; n++)
        {
            result[n] = default;
            for (int k = 0; k < taps; k++)
            {
                (Iq sample, Iq weight) = (samples[windows[n].Sample + k], weights[windows[n].Weight + k]);
                result[n] += new Iq(sample.I * weight.I, sample.Q * weight.Q);
            }
        }
    }

    protected static void RequireWholeVectors(int taps) =>
        ArgumentOutOfRangeException.ThrowIfNotEqual(taps % 8, 0, nameof(taps));
}
