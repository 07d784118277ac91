using System.Runtime.Intrinsics;
using Radio.Phy.Kernels;
using Radio.Vectors;

namespace Radio.Phy.Search;

/// <summary>Lists the narrow peaks of a short spectrum: the frequencies at which a tone may lie.</summary>
internal sealed class SpectralPeaks
{
    public const int Length = 512;

    // A peak stands this far above two thirds of the bins beside it. Its own window is 3 bins wide on each side.
    private const float Prominence = 12;
    private const int NearestBeside = 3;
    private const int FarthestBeside = 14;
    private const int MostAsHigh = 8;

    // Rounding leaves peaks this far under the strongest bin.
    private const float Rounding = 1e-10f;

    private static readonly Fft Transform = Fft.Create(Length, inverse: false, Simd.Width);
    private static readonly Iq[] Taper = Hann.Taper(Length);

    private readonly Iq[] bins = new Iq[Length];
    private readonly float[] power = new float[Length + 2 * FarthestBeside];
    private readonly List<(float Power, double Frequency)> peaks = [];

    /// <summary>The strongest first, in radians a sample. Valid until the next call.</summary>
    public List<(float Power, double Frequency)> Find(ReadOnlySpan<Iq> samples, Iq dc)
    {
        Transform.Transform(samples, dc, Taper, bins);
        float total = IqKernels.Best.Energy(bins, default);
        for (int i = 0; i < power.Length; i++)
        {
            power[i] = bins[(i - FarthestBeside) & (Length - 1)].Power;
        }

        peaks.Clear();
        for (int bin = 0; bin < Length; bin++)
        {
            ReadOnlySpan<float> around = power.AsSpan(bin, 2 * FarthestBeside + 1);
            if (StandsOut(around) && Centre(around) is double fraction && around[FarthestBeside] > Rounding * total)
            {
                peaks.Add((around[FarthestBeside], Math.IEEERemainder(bin + fraction, Length) * Math.Tau / Length));
            }
        }

        peaks.Sort(static (a, b) => b.Power.CompareTo(a.Power));
        return peaks;
    }

    private static bool StandsOut(ReadOnlySpan<float> around)
    {
        var limit = Vector128.Create(around[FarthestBeside] / Prominence);
        Vector128<int> lower = Vector128<int>.Zero;
        for (int i = 0; i <= FarthestBeside - NearestBeside; i += Vector128<float>.Count)
        {
            lower -= Vector128.LessThan(Vector128.Create(around[i..]), limit).AsInt32();
            lower -= Vector128
                .LessThan(Vector128.Create(around[(FarthestBeside + NearestBeside + i)..]), limit)
                .AsInt32();
        }

        return 2 * (FarthestBeside - NearestBeside + 1) - Vector128.Sum(lower) <= MostAsHigh;
    }

    // Where between the bins a tone under a Hann window lies; null unless the middle bin is the highest.
    private static double? Centre(ReadOnlySpan<float> around)
    {
        double below = Math.Sqrt(around[FarthestBeside - 1]),
            middle = Math.Sqrt(around[FarthestBeside]),
            above = Math.Sqrt(around[FarthestBeside + 1]);
        return middle > below && middle >= above ? 2 * (above - below) / (below + 2 * middle + above) : null;
    }
}
