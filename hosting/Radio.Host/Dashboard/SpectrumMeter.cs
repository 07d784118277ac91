using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Radio.Host.Dashboard;

/// <summary>Keeps short cuts of the stream. The transforms wait until a page asks, and run on its thread.</summary>
internal sealed class SpectrumMeter
{
    private const int Bins = 256;
    private const int CutLength = 4 * Bins;
    private const int CutCount = 32;
    private const double FloorPower = 1e-16;
    private static readonly double[] Taper = Window.HannPeriodic(Bins);

    private readonly Lock gate = new();
    private readonly Iq[] cuts = new Iq[CutCount * CutLength];
    private int next;
    private int filled;

    /// <summary>Never waits: while a page is copying, the block goes unseen.</summary>
    public void Add(ReadOnlySpan<Iq> block)
    {
        if (!gate.TryEnter())
        {
            return;
        }

        // A burst's edges are in the gaps at the block's ends, so the middle shows it best.
        int segments = Math.Min(block.Length, CutLength) / Bins;
        for (int segment = 0, start = (block.Length - segments * Bins) / 2; segment < segments; segment++)
        {
            block.Slice(start + segment * Bins, Bins).CopyTo(cuts.AsSpan(next));
            filled = Math.Max(filled, next + Bins);
            next = (next + Bins) % cuts.Length;
        }

        gate.Exit();
    }

    public SpectrumView View(double sampleRate)
    {
        double[] sum = new double[Bins],
            peak = new double[Bins];
        var segment = new Complex[Bins];
        int measured = 0;
        for (int start = 0; TryCopy(start, segment); start += Bins)
        {
            Fourier.Forward(segment, FourierOptions.Matlab);
            if (!Complex.IsFinite(segment[0]))
            {
                continue;
            }

            measured++;
            for (int bin = 0; bin < Bins; bin++)
            {
                // A full-scale tone reads 0 dB: the taper's mean is a half.
                double power = (segment[(bin + Bins / 2) % Bins] / (Bins / 2)).MagnitudeSquared();
                sum[bin] += power;
                peak[bin] = Math.Max(peak[bin], power);
            }
        }

        return measured == 0
            ? new(sampleRate, [], [])
            : new(sampleRate, [.. sum.Select(power => Level(power / measured))], [.. peak.Select(Level)]);
    }

    private static double Level(double power) => Math.Round(Decibels.FromPower(Math.Max(power, FloorPower)), 1);

    private bool TryCopy(int start, Span<Complex> segment)
    {
        lock (gate)
        {
            for (int n = 0; n < Bins && start < filled; n++)
            {
                segment[n] = new Complex(cuts[start + n].I, cuts[start + n].Q) * Taper[n];
            }

            return start < filled;
        }
    }
}
