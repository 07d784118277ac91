using System.Numerics;
using Radio.Phy.Kernels;
using Radio.Vectors;

namespace Radio.Phy.Measuring;

/// <summary>A mean power spectrum by Welch's method, at the 100 kHz resolution of the standard's mask.</summary>
internal sealed class PowerSpectrum
{
    private const double ResolutionHz = 100e3;

    // Of a Hann window, in bins of its own length.
    private const double NoiseBandwidth = 1.5;

    // A longer transform is made of several of this size, each of which gives every so-many-th bin.
    private const int Piece = 512;

    private readonly Fft fft = Fft.Create(Piece, inverse: false, Simd.Width);
    private readonly Iq[] ones = [.. Enumerable.Repeat(new Iq(1, 0), Piece)];
    private readonly Iq[][] shiftedWindows;
    private readonly Iq[] folded = new Iq[Piece];
    private readonly Iq[] bins = new Iq[Piece];
    private readonly double[] powers;
    private readonly int length;

    public PowerSpectrum(double sampleRate)
    {
        SampleRate = sampleRate;
        length = (int)Math.Round(NoiseBandwidth * sampleRate / ResolutionHz);
        powers = new double[Math.Max(Piece, BitOperations.RoundUpToPowerOf2((uint)length))];
        shiftedWindows = [.. Enumerable.Range(0, powers.Length / Piece).Select(ShiftedWindow)];
    }

    public double SampleRate { get; }

    /// <summary>Hertz from the centre of the samples, ascending, and power on an arbitrary scale.</summary>
    public IEnumerable<(double Hertz, double Power)> Bins =>
        Enumerable
            .Range(-powers.Length / 2, powers.Length)
            .Select(bin => (bin * SampleRate / powers.Length, powers[bin & (powers.Length - 1)]));

    public void Clear() => Array.Clear(powers);

    public void Add(ReadOnlySpan<Iq> samples, double weight)
    {
        for (int first = 0; first + length <= samples.Length; first += length / 2)
        {
            for (int shift = 0; shift < shiftedWindows.Length; shift++)
            {
                Transform(samples.Slice(first, length), shiftedWindows[shift]);
                for (int bin = 0; bin < Piece; bin++)
                {
                    powers[bin * shiftedWindows.Length + shift] += weight * bins[bin].Power;
                }
            }
        }
    }

    private void Transform(ReadOnlySpan<Iq> segment, ReadOnlySpan<Iq> window)
    {
        Array.Clear(folded);
        for (int at = 0; at < length; at += Piece)
        {
            int count = Math.Min(Piece, length - at);
            IqKernels.Best.AddConjugateProducts(segment.Slice(at, count), window.Slice(at, count), folded);
        }

        fft.Transform(folded, default, ones, bins);
    }

    private Iq[] ShiftedWindow(int shift) =>
        [
            .. Enumerable
                .Range(0, length)
                .Select(n =>
                    Iq.Rotation(Math.Tau * shift * n / powers.Length) * (1 - MathF.Cos(MathF.Tau * (n + 0.5f) / length))
                ),
        ];
}
