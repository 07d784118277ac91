using MathNet.Numerics;
using Radio.Phy.Kernels;

namespace Radio.Phy.Search;

/// <summary>
/// Lowers a stream's rate to a channel's bandwidth with a polyphase Kaiser filter. Output sample n lies at input sample
/// n <see cref="Ratio"/>. It is flat to 0.455 of the output rate and 55 dB down from 0.545. It keeps nothing between
/// calls, so all channels of one width share it.
/// </summary>
internal sealed class Resampler
{
    private const int OutputSamplesSpanned = 38;
    private const double KaiserBeta = 5.2;

    // The nearest of this many phases is off by at most 0.001 of an input sample, for errors below -55 dB.
    private const int Phases = 512;

    private readonly int taps;
    private readonly Iq[] filters = [];
    private readonly (int First, float[] Taps)[] branches = [];
    private readonly Scratch<(int, int)> windows = new();
    private readonly Scratch<Iq> branchSamples = new();
    private readonly Scratch<Iq> output = new();

    public Resampler(double ratio)
    {
        Ratio = ratio;
        taps = (int)Math.Ceiling(OutputSamplesSpanned * ratio / 8) * 8;
        if (double.IsInteger(ratio))
        {
            branches = [.. Enumerable.Range(0, (int)ratio).Select(Branch)];
        }
        else
        {
            IEnumerable<int> places = Enumerable.Range(0, (Phases + 1) * taps);
            filters = [.. places.Select(i => new Iq(1, 1) * Weight(i % taps - Lead - (double)(i / taps) / Phases))];
        }
    }

    /// <summary>Input samples for each output sample; more than 1.</summary>
    public double Ratio { get; }

    // The taps before the middle one.
    private int Lead => taps / 2 - 1;

    /// <summary>The first input sample that an output sample rests on.</summary>
    public long FirstInput(long sample) => (long)Math.Floor(sample * Ratio) - Lead;

    /// <summary>The input sample after the last that an output sample rests on.</summary>
    public long InputEnd(long sample) => FirstInput(sample) + taps;

    /// <summary>How many output samples so many input samples complete.</summary>
    public long OutputsOf(long inputs)
    {
        long count = Math.Max(0, (long)((inputs - taps + Lead) / Ratio) - 1);
        while (InputEnd(count) <= inputs)
        {
            count++;
        }

        return count;
    }

    /// <summary>
    /// Output samples from <paramref name="first"/> on, valid until the next call. The input starts at that sample's
    /// <see cref="FirstInput"/>.
    /// </summary>
    public ReadOnlySpan<Iq> Process(ReadOnlySpan<Iq> input, long first, int count) =>
        branches.Length > 0 ? Decimate(input, count) : Interpolate(input, first, count);

    private ReadOnlySpan<Iq> Interpolate(ReadOnlySpan<Iq> input, long first, int count)
    {
        Span<(int, int)> places = windows.Take(count);
        double origin = Math.Floor(first * Ratio),
            sample = first;
        for (int i = 0; i < places.Length; i++, sample++)
        {
            // The rounding error of the product is added back, so that the phase stays exact on a stream of any length.
            double whole = Math.Floor(sample * Ratio);
            int phase = double.ConvertToIntegerNative<int>(Math.FusedMultiplyAdd(sample, Ratio, -whole) * Phases + 0.5);
            places[i] = (double.ConvertToIntegerNative<int>(whole - origin), Math.Clamp(phase, 0, Phases) * taps);
        }

        Span<Iq> result = output.Take(count);
        StreamKernels.Best.Weigh(input, filters, taps, places, result);
        return result;
    }

    // At a whole ratio each branch is a plain filter on every so-manieth sample, which gives many outputs at once.
    private ReadOnlySpan<Iq> Decimate(ReadOnlySpan<Iq> input, int count)
    {
        int step = branches.Length;
        int padded = (count + StreamKernels.FilterBatch - 1) / StreamKernels.FilterBatch * StreamKernels.FilterBatch;
        Span<Iq> result = output.Take(padded);
        result.Clear();
        foreach ((int first, float[] weights) in branches)
        {
            Span<Iq> picked = branchSamples.Take(padded + weights.Length - 1);
            Pick(input[first..], step, picked[..(count + weights.Length - 1)]);
            StreamKernels.Best.AddFiltered(picked, weights, result);
        }

        return result[..count];
    }

    private static void Pick(ReadOnlySpan<Iq> samples, int step, Span<Iq> picked)
    {
        for (int i = 0, from = 0; i < picked.Length; i++, from += step)
        {
            picked[i] = samples[from];
        }
    }

    // In the branch of the middle tap, all others fall on zeros of the sinc.
    private (int First, float[] Taps) Branch(int first)
    {
        int step = (int)Ratio;
        IEnumerable<int> places = Enumerable.Range(first, taps - first).Where(i => i % step == first);
        return first == Lead % step ? (Lead, [Weight(0)]) : (first, [.. places.Select(i => Weight(i - Lead))]);
    }

    private float Weight(double time)
    {
        double edge = 2 * time / taps;
        double window = SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(1 - edge * edge));
        return (float)(Trig.Sinc(time / Ratio) * window / (Ratio * SpecialFunctions.BesselI0(KaiserBeta)));
    }
}
