using System.Runtime.InteropServices;
using MathNet.Numerics;
using Radio.Vectors;

namespace Radio.Phy.Waveform;

/// <summary>Reads a burst at any rate through a polyphase Kaiser low-pass filter.</summary>
internal sealed class Interpolator
{
    private const double StopbandDb = 70;

    // The nearest of 512 phases leaves errors of -67 dB on a signal that fills half of the input's band.
    private const int PhaseBits = 9;
    private const int Phases = 1 << PhaseBits;
    private const int FractionBits = 32;

    // The widest vector holds this many samples.
    private const int TapMultiple = 8;

    private readonly VectorWidth width;

    // Each tap stands twice, for I and for Q.
    private readonly float[] filters;

    /// <param name="passEdge">The end of the passband, in cycles an input sample.</param>
    /// <param name="stopEdge">The start of the stopband.</param>
    /// <param name="width">The kernel to use.</param>
    public Interpolator(double passEdge, double stopEdge, VectorWidth width)
    {
        // Kaiser's formulas for the length and for the window's shape.
        double length = (StopbandDb - 7.95) / (2.285 * Math.Tau * (stopEdge - passEdge));
        double beta = 0.1102 * (StopbandDb - 8.7);
        double band = passEdge + stopEdge;
        this.width = width;
        Taps = (int)Math.Ceiling(length / TapMultiple - 0.05) * TapMultiple;
        filters = new float[Phases * Taps * 2];
        for (int i = 0; i < Phases * Taps; i++)
        {
            double time = i % Taps - Delay - (double)(i / Taps) / Phases;
            double edge = 2 * time / Taps;
            double window =
                SpecialFunctions.BesselI0(beta * Math.Sqrt(1 - edge * edge)) / SpecialFunctions.BesselI0(beta);
            filters[2 * i] = filters[2 * i + 1] = (float)(band * Trig.Sinc(band * time) * window);
        }
    }

    public int Taps { get; }

    /// <summary>Input samples that the filter needs before the position it reads. It needs one more after it.</summary>
    public int Delay => Taps / 2 - 1;

    /// <summary>output[n] = the input at position <paramref name="first"/> + n <paramref name="step"/>.</summary>
    public void Read(ReadOnlySpan<Iq> input, double first, double step, Span<Iq> output)
    {
        // Half a phase is added, so that cutting the position short rounds it.
        long position = Fixed(first - Delay + 0.5 / Phases);
        long stride = Fixed(step);
        long last = (position + (output.Length - 1) * stride) >> FractionBits;
        ArgumentOutOfRangeException.ThrowIfNegative(Math.Min(position, stride), nameof(first));
        ArgumentOutOfRangeException.ThrowIfLessThan(input.Length, last + Taps, nameof(input));
        switch (width)
        {
            case VectorWidth.Bits512:
                Read<Floats512>(input, position, stride, output);
                break;
            case VectorWidth.Bits256:
                Read<Floats256>(input, position, stride, output);
                break;
            case VectorWidth.Bits128:
                Read<Floats128>(input, position, stride, output);
                break;
            default:
                ReadScalar(input, position, stride, output);
                break;
        }
    }

    private static long Fixed(double samples) => (long)Math.Round(Math.ScaleB(samples, FractionBits));

    private static int PhaseOf(long position) => (int)(position >> (FractionBits - PhaseBits)) & (Phases - 1);

    private void ReadScalar(ReadOnlySpan<Iq> input, long position, long stride, Span<Iq> output)
    {
        for (int n = 0; n < output.Length; n++, position += stride)
        {
            output[n] = default;
            for (int tap = 0; tap < Taps; tap++)
            {
                output[n] +=
                    input[(int)(position >> FractionBits) + tap] * filters[2 * (PhaseOf(position) * Taps + tap)];
            }
        }
    }

    private void Read<T>(ReadOnlySpan<Iq> input, long position, long stride, Span<Iq> output)
        where T : struct, IFloats<T>
    {
        ref float values = ref MemoryMarshal.GetReference(Iq.AsFloats(input));
        ref float weights = ref MemoryMarshal.GetArrayDataReference(filters);
        int length = 2 * Taps;
        for (int n = 0; n < output.Length; n++, position += stride)
        {
            int start = 2 * (int)(position >> FractionBits);
            int filter = PhaseOf(position) * length;
            T sum = T.Load(in values, start) * T.Load(in weights, filter);
            for (int i = T.Count; i < length; i += T.Count)
            {
                sum = T.MultiplyAdd(T.Load(in values, start + i), T.Load(in weights, filter + i), sum);
            }

            output[n] = sum.SumIq();
        }
    }
}
