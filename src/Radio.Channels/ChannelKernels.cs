using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Radio.Vectors;

namespace Radio.Channels;

/// <summary>The channel's inner loops, on interleaved samples.</summary>
internal static class ChannelKernels
{
    /// <summary>
    /// output[n] = sum over k of taps[k] * input[n + taps.Length - 1 - k]: the input starts with the filter's history.
    /// </summary>
    public static void Convolve(ReadOnlySpan<Iq> input, ReadOnlySpan<Iq> taps, Span<Iq> output, VectorWidth width)
    {
        ArgumentOutOfRangeException.ThrowIfZero(taps.Length, nameof(taps));
        input = input[..(output.Length + taps.Length - 1)];
        if (width >= VectorWidth.Bits512 && output.Length >= Floats512.Count)
        {
            Convolve<Floats512>(input, taps, output);
        }
        else if (width >= VectorWidth.Bits256 && output.Length >= Floats256.Count)
        {
            Convolve<Floats256>(input, taps, output);
        }
        else if (width >= VectorWidth.Bits128 && output.Length >= Floats128.Count)
        {
            Convolve<Floats128>(input, taps, output);
        }
        else
        {
            ConvolveScalar(input, taps, output);
        }
    }

    /// <summary>
    /// samples[n] *= common * (cosines[2n] + j sines[2n]). The tables hold each value twice, once for I and once for Q.
    /// </summary>
    public static void Rotate(
        Span<Iq> samples,
        ReadOnlySpan<float> cosines,
        ReadOnlySpan<float> sines,
        Iq common,
        VectorWidth width
    )
    {
        cosines = cosines[..(2 * samples.Length)];
        sines = sines[..(2 * samples.Length)];
        int done = width switch
        {
            VectorWidth.Bits512 => Rotate<Floats512>(Iq.AsFloats(samples), cosines, sines, common),
            VectorWidth.Bits256 => Rotate<Floats256>(Iq.AsFloats(samples), cosines, sines, common),
            VectorWidth.Bits128 => Rotate<Floats128>(Iq.AsFloats(samples), cosines, sines, common),
            _ => 0,
        };
        for (int n = done; n < samples.Length; n++)
        {
            samples[n] = samples[n] * new Iq(cosines[2 * n], sines[2 * n]) * common;
        }
    }

    /// <summary>The sum and the largest of the samples' powers.</summary>
    public static (double Energy, float Peak) Measure(ReadOnlySpan<Iq> samples, VectorWidth width)
    {
        (int done, double energy, float peak) = width switch
        {
            VectorWidth.Bits512 => Measure<Floats512>(Iq.AsFloats(samples)),
            VectorWidth.Bits256 => Measure<Floats256>(Iq.AsFloats(samples)),
            VectorWidth.Bits128 => Measure<Floats128>(Iq.AsFloats(samples)),
            _ => default,
        };
        foreach (Iq sample in samples[done..])
        {
            energy += sample.Power;
            peak = Math.Max(peak, sample.Power);
        }

        return (energy, peak);
    }

    private static (int Done, double Energy, float Peak) Measure<T>(ReadOnlySpan<float> values)
        where T : struct, IFloats<T>
    {
        ref float samples = ref MemoryMarshal.GetReference(values);
        T energy = default,
            peak = default;
        int at = 0;
        for (; at + T.Count <= values.Length; at += T.Count)
        {
            T x = T.Load(in samples, at),
                turned = T.QuarterTurn(x);
            energy = T.MultiplyAdd(x, x, energy);
            peak = T.Max(peak, T.MultiplyAdd(x, x, turned * turned));
        }

        Span<float> peaks = stackalloc float[T.Count];
        peak.Store(ref peaks[0], 0);
        return (at / 2, energy.Sum(), TensorPrimitives.Max(peaks));
    }

    private static void ConvolveScalar(ReadOnlySpan<Iq> input, ReadOnlySpan<Iq> taps, Span<Iq> output)
    {
        for (int n = 0; n < output.Length; n++)
        {
            Iq sum = default;
            for (int k = 0; k < taps.Length; k++)
            {
                sum += taps[k] * input[n + taps.Length - 1 - k];
            }

            output[n] = sum;
        }
    }

    // Two vectors a step keep four sums in flight. The last step overlaps the one before, so there is no tail.
    private static void Convolve<T>(ReadOnlySpan<Iq> input, ReadOnlySpan<Iq> taps, Span<Iq> output)
        where T : struct, IFloats<T>
    {
        ref float source = ref MemoryMarshal.GetReference(Iq.AsFloats(input));
        ref float destination = ref MemoryMarshal.GetReference(Iq.AsFloats(output));
        for (int next = 0; next < output.Length; next += T.Count)
        {
            int at = 2 * Math.Min(next, output.Length - T.Count);
            int from = at + 2 * (taps.Length - 1);
            T realLow = default,
                realHigh = default,
                imaginaryLow = default,
                imaginaryHigh = default;
            foreach (Iq tap in taps)
            {
                T low = T.Load(in source, from),
                    high = T.Load(in source, from + T.Count);
                T real = T.Broadcast(tap.I),
                    imaginary = T.Broadcast(tap.Q);
                realLow = T.MultiplyAdd(low, real, realLow);
                realHigh = T.MultiplyAdd(high, real, realHigh);
                imaginaryLow = T.MultiplyAdd(low, imaginary, imaginaryLow);
                imaginaryHigh = T.MultiplyAdd(high, imaginary, imaginaryHigh);
                from -= 2;
            }

            (realLow + T.QuarterTurn(imaginaryLow)).Store(ref destination, at);
            (realHigh + T.QuarterTurn(imaginaryHigh)).Store(ref destination, at + T.Count);
        }
    }

    private static int Rotate<T>(Span<float> values, ReadOnlySpan<float> cosines, ReadOnlySpan<float> sines, Iq common)
        where T : struct, IFloats<T>
    {
        ref float samples = ref MemoryMarshal.GetReference(values);
        ref float cosine = ref MemoryMarshal.GetReference(cosines);
        ref float sine = ref MemoryMarshal.GetReference(sines);
        T commonI = T.Broadcast(common.I),
            commonQ = T.Broadcast(common.Q);
        int at = 0;
        for (; at + T.Count <= values.Length; at += T.Count)
        {
            T x = T.Load(in samples, at);
            T turned = T.MultiplyAdd(x, T.Load(in cosine, at), T.QuarterTurn(x) * T.Load(in sine, at));
            T.MultiplyAdd(turned, commonI, T.QuarterTurn(turned) * commonQ).Store(ref samples, at);
        }

        return at / 2;
    }
}
