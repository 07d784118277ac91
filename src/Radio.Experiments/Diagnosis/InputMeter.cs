using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using Radio.Phy.Kernels;
using Radio.Streaming;

namespace Radio.Experiments;

/// <summary>Sorts short stretches of the input by power, which shows the noise and any signal without decoding it.</summary>
/// <param name="sampleRate">Of the input.</param>
/// <param name="offset">The channel's centre above that of the samples.</param>
/// <param name="hasFullScale">The samples come from a converter. Other floats may pass 1 unharmed.</param>
internal sealed class InputMeter(double sampleRate, double offset, bool hasFullScale)
{
    /// <summary>Noise alone spreads the stretches by 0.4 dB, so this much over the quiet ones is a signal.</summary>
    public const int SignalMarginDb = 4;

    // Short enough to fit between two frames.
    private const int CellLength = 128;
    private const int HighestDb = 60;

    // Just under the largest value of an 8-bit converter, 127/128.
    private const float FullScale = 0.98f;

    // A choice: the noise is read from the quietest twentieth of the stretches, which the gaps between frames supply.
    private const double QuietShare = 0.05;

    // A lone click is no signal.
    private const int FewestStrongCells = 4;

    // A signal that fills the whole band has no centre to find.
    private const double LeastCorrelation = 0.08;

    private static readonly Iq[] Averaging = [.. Enumerable.Repeat(new Iq(1f / CellLength, 0), CellLength)];

    private readonly Bin[] bins = new Bin[HighestDb - (int)LinkReading.SilenceDb + 1];
    private Complex dcSum;
    private long cells;

    public void Clear()
    {
        Array.Clear(bins);
        (dcSum, cells) = (0, 0);
    }

    public void Add(ReadOnlySpan<Iq> samples)
    {
        IqKernels kernels = IqKernels.Best;
        for (; samples.Length >= CellLength; samples = samples[CellLength..])
        {
            ReadOnlySpan<Iq> cell = samples[..CellLength];
            Iq mean = kernels.Dot(cell, Averaging);
            float power = kernels.Energy(cell, mean) / CellLength;
            if (!float.IsFinite(power))
            {
                continue;
            }

            Iq lagged = kernels.Dot(cell[1..], cell) * (1f / (CellLength - 1));
            double level = Math.Clamp(Decibels.FromPower(power), LinkReading.SilenceDb, HighestDb);
            ref Bin bin = ref bins[(int)Math.Round(level - LinkReading.SilenceDb)];
            bin.Cells++;
            bin.Clipped +=
                hasFullScale && Math.Abs(TensorPrimitives.MaxMagnitude(Iq.AsFloats(cell))) >= FullScale ? 1 : 0;
            bin.Power += power;
            bin.Lagged += new Complex(lagged.I - mean.Power, lagged.Q);
            dcSum += new Complex(mean.I, mean.Q);
            cells++;
        }
    }

    public LinkReading Read()
    {
        if (cells == 0)
        {
            return new();
        }

        int quiet = BinHolding((long)(QuietShare * cells));
        int strongest = BinHolding(Math.Max(cells - FewestStrongCells, 0));
        Bin[] strong = bins[Math.Min(Math.Max(quiet + SignalMarginDb, strongest - 10), strongest)..];
        var reading = new LinkReading
        {
            NoiseDb = quiet + LinkReading.SilenceDb,
            StrongestDb = strongest + LinkReading.SilenceDb,
            DcDb = Math.Max(Decibels.FromPower((dcSum / cells).MagnitudeSquared()), LinkReading.SilenceDb),
            ClippedShare = (double)strong.Sum(bin => bin.Clipped) / strong.Sum(bin => bin.Cells),
        };
        return strongest - quiet < SignalMarginDb ? reading : WithSpectrum(reading, strong);
    }

    // A flat spectrum of width W at f correlates from sample to sample as sinc(W / rate) exp(j 2 pi f / rate).
    private LinkReading WithSpectrum(LinkReading reading, Bin[] strong)
    {
        double signal = strong.Sum(bin => bin.Power - bin.Cells * Decibels.ToPower(reading.NoiseDb));
        Complex correlation = strong.Aggregate(Complex.Zero, (sum, bin) => sum + bin.Lagged) / signal;
        if (correlation.Magnitude is not > LeastCorrelation)
        {
            return reading;
        }

        double share = Bisection.FindRoot(
            width => Trig.Sinc(width) - Math.Min(correlation.Magnitude, 0.9999),
            0,
            1,
            1e-4
        );
        return reading with
        {
            SignalOffsetHz = correlation.Phase / Math.Tau * sampleRate - offset,
            SignalWidthHz = share * sampleRate,
        };
    }

    /// <summary>The bin of the stretch that has this many weaker ones.</summary>
    private int BinHolding(long rank)
    {
        int index = 0;
        for (long below = bins[0].Cells; below <= rank; below += bins[index].Cells)
        {
            index++;
        }

        return index;
    }

    private struct Bin
    {
        public long Cells;
        public long Clipped;
        public double Power;
        public Complex Lagged;
    }
}
