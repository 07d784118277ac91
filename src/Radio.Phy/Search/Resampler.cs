using MathNet.Numerics;
using Radio.Phy.Kernels;

namespace Radio.Phy.Search;

/// <summary>
/// Lowers a stream's rate to a channel's bandwidth with a polyphase Kaiser filter. Output sample n lies at input sample
/// n <see cref="Ratio"/>. It is flat to 0.455 of the output rate and 55 dB down from 0.545.
/// </summary>
internal sealed class Resampler
{
    private const int OutputSamplesSpanned = 38;
    private const double KaiserBeta = 5.2;

    // The nearest of this many phases is off by at most 0.001 of an input sample, for errors below -55 dB.
    private const int Phases = 512;

    private readonly int taps;
    private readonly Iq[] filters;
    private readonly SampleHistory history;
    private readonly Iq[] output;
    private long produced;

    public Resampler(double ratio, int largestBlock)
    {
        Ratio = ratio;
        taps = (int)Math.Ceiling(OutputSamplesSpanned * ratio / 8) * 8;
        filters = new Iq[(Phases + 1) * taps];
        double scale = 1 / (ratio * SpecialFunctions.BesselI0(KaiserBeta));
        for (int i = 0; i < filters.Length; i++)
        {
            double time = i % taps - (taps / 2 - 1) - (double)(i / taps) / Phases,
                edge = 2 * time / taps;
            double window = SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(1 - edge * edge));
            filters[i] = new Iq((float)(scale * Trig.Sinc(time / ratio) * window), 0);
        }

        history = new SampleHistory(taps, largestBlock);
        output = new Iq[largestBlock];
    }

    /// <summary>Input samples for each output sample; more than 1.</summary>
    public double Ratio { get; }

    public void Restart()
    {
        history.Restart(0);
        produced = 0;
    }

    /// <summary>The samples that <paramref name="input"/> completes, valid until the next call.</summary>
    public ReadOnlySpan<Iq> Process(ReadOnlySpan<Iq> input)
    {
        history.Append(input);
        IqKernels kernels = IqKernels.Best;
        for (int count = 0; ; count++, produced++)
        {
            // The rounding error of the product is added back, so that the phase stays exact on a stream of any length.
            double position = produced * Ratio,
                whole = Math.Floor(position);
            int phase = Math.Clamp((int)(Math.FusedMultiplyAdd(produced, Ratio, -whole) * Phases + 0.5), 0, Phases);
            long first = (long)whole - (taps / 2 - 1);
            if (first + taps > history.End)
            {
                return output.AsSpan(0, count);
            }

            output[count] = kernels.Dot(filters.AsSpan(phase * taps, taps), history.From(first)).Conjugate;
        }
    }
}
