using System.Runtime.CompilerServices;
using Radio.Phy.Kernels;
using Radio.Vectors;

namespace Radio.Phy.Ofdm;

/// <summary>
/// Which subcarriers a symbol uses and what its pilots and training carry (802.11-2016, 17.3.3, 17.3.5.10 and 19.3.9 to
/// 19.3.11). A <i>row</i> holds one symbol: data tones in ascending frequency, then pilots, then zeros up to
/// <see cref="Stride"/>.
/// </summary>
internal sealed class ToneMap
{
    private const int WidestVector = 8;

    private static readonly float[] Polarity = PolaritySequence();

    private readonly float[][] pilotPatterns;
    private readonly RunCopier rowOfRamp;

    /// <param name="fftSize">Subcarriers across the whole channel.</param>
    /// <param name="bands">The rotation of each 20 MHz band of the channel, lowest first.</param>
    /// <param name="training">
    /// The long training's sign on each subcarrier, centred on 0, with '0' for an unused one.
    /// </param>
    /// <param name="pilots">Those of the used subcarriers that carry no data.</param>
    /// <param name="duplicated">Whether every band carries the same points.</param>
    public ToneMap(int fftSize, Iq[] bands, string training, Pilots pilots, bool duplicated = false)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(training.Length, fftSize, nameof(training));
        int edge = training.Length / 2;
        IEnumerable<int> used = Enumerable.Range(-edge, training.Length).Where(k => training[k + edge] != '0');
        int[] data = [.. used.Except(pilots.Subcarriers)];
        FftSize = fftSize;
        WidthFactor = bands.Length;
        Copies = duplicated ? bands.Length : 1;
        DataTones = data.Length;
        Points = DataTones / Copies;
        Subcarriers = [.. data, .. pilots.Subcarriers];
        Bins = [.. Subcarriers.Select(k => k & (fftSize - 1))];
        RowToBins = RunCopier.Scattering(Bins);
        BinsToRow = RunCopier.Gathering(Bins);
        rowOfRamp = RunCopier.Gathering(Subcarriers.Select(k => k + fftSize / 2));
        Stride = (Subcarriers.Length + WidestVector - 1) / WidestVector * WidestVector;
        LongTraining = Row(k => new Iq(training[k + edge] == '+' ? 1 : -1, 0));
        ToneRotation = Row(k => bands[(k + fftSize / 2) * bands.Length / fftSize]);
        pilotPatterns = pilots.Patterns();
        Forward = Fft.Create(fftSize, inverse: false, Simd.Width);
        Inverse = Fft.Create(fftSize, inverse: true, Simd.Width);
    }

    public int FftSize { get; }

    /// <summary>The channel's width over 20 MHz, and so its samples for each sample of <see cref="Timing"/>.</summary>
    public int WidthFactor { get; }

    /// <summary>The channel's width and nominal sample rate, in hertz.</summary>
    public double Bandwidth => WidthFactor * Timing.SampleRate;

    public double SubcarrierSpacingHz => Bandwidth / FftSize;

    /// <summary>How many tones carry each data point.</summary>
    public int Copies { get; }

    public int DataTones { get; }

    public int Tones => Subcarriers.Length;

    /// <summary>Distinct data points in a symbol.</summary>
    public int Points { get; }

    public int Stride { get; }

    public int[] Subcarriers { get; }

    public int[] Bins { get; }

    public RunCopier RowToBins { get; }

    public RunCopier BinsToRow { get; }

    public Iq[] LongTraining { get; }

    /// <summary>What each tone is multiplied by on the air, to lower the peaks of a wide channel.</summary>
    public Iq[] ToneRotation { get; }

    public Fft Forward { get; }

    public Fft Inverse { get; }

    public static float PilotPolarity(int symbolsAfterLegacySignal) =>
        Polarity[symbolsAfterLegacySignal % Polarity.Length];

    /// <summary>A subcarrier's distance from the middle of the copy that it lies in.</summary>
    public int WithinCopy(int subcarrier) => (subcarrier + FftSize / 2) % (FftSize / Copies) - FftSize / Copies / 2;

    public float[] PilotPattern(int dataSymbol) => pilotPatterns[(uint)dataSymbol % (uint)pilotPatterns.Length];

    /// <summary>Lays out one symbol's points and pilots as a row.</summary>
    public void FillRow(ReadOnlySpan<Iq> points, int dataSymbol, float polarity, Span<Iq> row)
    {
        for (int copy = 0; copy < Copies; copy++)
        {
            points.CopyTo(row[(copy * points.Length)..]);
        }

        float[] pattern = PilotPattern(dataSymbol);
        for (int pilot = 0; pilot < pattern.Length; pilot++)
        {
            row[DataTones + pilot] = new Iq(pattern[pilot] * polarity, 0);
        }
    }

    /// <summary>row = exp(j (phase + slope subcarrier)).</summary>
    [SkipLocalsInit]
    public void FillSlope(double phase, double slope, Span<Iq> row)
    {
        Span<Iq> ramp = stackalloc Iq[FftSize];
        IqKernels.Best.FillRamp(Angles.Rotation(phase - slope * (FftSize / 2)), slope, ramp);
        rowOfRamp.Copy(ramp, row);
    }

    public Iq[] Row(Func<int, Iq> valueOfSubcarrier) =>
        [.. Subcarriers.Select(valueOfSubcarrier), .. new Iq[Stride - Tones]];

    // The scrambler's sequence from all ones, with 0 as +1 (17.3.5.10).
    private static float[] PolaritySequence()
    {
        var sequence = new float[127];
        for (int i = 0, state = 127; i < sequence.Length; i++)
        {
            int bit = ((state >> 6) ^ (state >> 3)) & 1;
            state = ((state << 1) | bit) & 127;
            sequence[i] = 1 - 2 * bit;
        }

        return sequence;
    }
}
