using Radio.Phy.Kernels;
using Radio.Vectors;

namespace Radio.Phy.Waveform;

/// <summary>
/// Fades each symbol into the next over the standard's transition time (802.11-2016, 17.3.2.5), at the frame's own
/// rate or at twice it. The added samples come from each symbol's own tones, so no filter smears it into its neighbour.
/// </summary>
internal sealed class SymbolWindow
{
    private readonly int factor;
    private readonly float[] rise;
    private readonly Dictionary<int, HalfSampleShift> shifts = [];
    private readonly Scratch<Iq> period = new();

    /// <param name="factor">Samples out for each sample in: 1 or 2.</param>
    /// <param name="halfTransition">Half the transition time, in samples of the input.</param>
    public SymbolWindow(int factor, int halfTransition)
    {
        this.factor = factor;
        int half = factor * halfTransition;
        Overhang = half - 1;
        rise =
        [
            .. Enumerable.Range(1, 2 * half - 1).Select(k => (float)Math.Pow(Math.Sin(Math.PI * k / (4 * half)), 2)),
        ];
    }

    /// <summary>Samples out before the frame's first. As many, and one more, follow its last.</summary>
    public int Overhang { get; }

    public int OutputLength(int frameLength) => factor * frameLength + rise.Length;

    public void Apply(ReadOnlySpan<Iq> frame, ReadOnlySpan<CyclicSegment> segments, Span<Iq> output)
    {
        output[..rise.Length].Clear();
        foreach (CyclicSegment segment in segments)
        {
            Append(Period(frame[(segment.Length - segment.Period)..segment.Length]), factor * segment.Length, output);
            frame = frame[segment.Length..];
            output = output[(factor * segment.Length)..];
        }
    }

    // The output starts with the faded tail of the segment before, and is left ending in this one's.
    private void Append(ReadOnlySpan<Iq> cycle, int length, Span<Iq> output)
    {
        int phase = (cycle.Length - (length + Overhang) % cycle.Length) % cycle.Length;
        for (int i = 0; i < rise.Length; i++, phase = (phase + 1) % cycle.Length)
        {
            output[i] += cycle[phase] * rise[i];
        }

        for (Span<Iq> rest = output.Slice(rise.Length, length); !rest.IsEmpty; phase = 0)
        {
            int count = Math.Min(rest.Length, cycle.Length - phase);
            cycle.Slice(phase, count).CopyTo(rest);
            rest = rest[count..];
        }

        for (int i = 0; i < rise.Length; i++)
        {
            output[length + i] *= 1 - rise[i];
        }
    }

    private ReadOnlySpan<Iq> Period(ReadOnlySpan<Iq> samples)
    {
        if (factor == 1)
        {
            return samples;
        }

        if (!shifts.TryGetValue(samples.Length, out HalfSampleShift? shift))
        {
            shifts[samples.Length] = shift = new(samples.Length);
        }

        ReadOnlySpan<Iq> between = shift.Apply(samples);
        Span<Iq> both = period.Take(2 * samples.Length);
        for (int i = 0; i < samples.Length; i++)
        {
            both[2 * i] = samples[i];
            both[2 * i + 1] = between[i];
        }

        return both;
    }

    /// <summary>Finds the values halfway between the samples of one period.</summary>
    private sealed class HalfSampleShift(int size)
    {
        private readonly Fft forward = Fft.Create(size, inverse: false, Simd.Width);
        private readonly Fft inverse = Fft.Create(size, inverse: true, Simd.Width);
        private readonly Iq[] scale = [.. Enumerable.Repeat(new Iq(1f / size, 0), size)];
        private readonly Iq[] advance =
        [
            .. Enumerable
                .Range(0, size)
                .Select(bin => Iq.Rotation(Math.PI * (bin < size / 2 ? bin : bin - size) / size)),
        ];
        private readonly Iq[] spectrum = new Iq[size];
        private readonly Iq[] shifted = new Iq[size];

        public ReadOnlySpan<Iq> Apply(ReadOnlySpan<Iq> samples)
        {
            forward.Transform(samples, default, scale, spectrum);
            inverse.Transform(spectrum, default, advance, shifted);
            return shifted;
        }
    }
}
