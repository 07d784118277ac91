using Radio.Phy.Kernels;
using Radio.Vectors;

namespace Radio.Phy.Ofdm;

/// <summary>
/// Which subcarriers a symbol uses and what its pilots and training carry (802.11-2016, 17.3.3, 17.3.5.10 and 19.3.9 to 19.3.11).
/// A <i>row</i> holds one symbol: data tones in ascending frequency, then pilots, then zeros up to <see cref="Stride"/>.
/// </summary>
internal sealed class ToneMap
{
    // Subcarriers -26 to 26.
    private const string LegacyTraining = "++--++-+-++++++--++-+-++++0+--++-+-+-----++--+-+-++++";
    private const int WidestVector = 8;

    private static readonly float[] Polarity = PolaritySequence();

    private readonly float[][] pilotPatterns;

    private ToneMap(int fftSize, string training, int[] pilots, float[] pilotPattern, bool pilotsRotate, int copies = 1)
    {
        int edge = training.Length / 2;
        int[] data = [.. Enumerable.Range(-edge, training.Length).Where(k => training[k + edge] != '0').Except(pilots)];
        FftSize = fftSize;
        Copies = copies;
        DataTones = data.Length;
        PilotTones = pilots.Length;
        Subcarriers = [.. data, .. pilots];
        Bins = [.. Subcarriers.Select(k => k & (fftSize - 1))];
        Stride = (Subcarriers.Length + WidestVector - 1) / WidestVector * WidestVector;
        LongTraining = Row(k => new Iq(training[k + edge] == '+' ? 1 : -1, 0));
        UpperBandTurn = Row(k => fftSize > Timing.FftSize && k > 0 ? new Iq(0, 1) : new Iq(1, 0));
        pilotPatterns =
        [
            .. Enumerable
                .Range(0, pilotsRotate ? pilots.Length : 1)
                .Select(shift => (float[])[.. pilotPattern[shift..], .. pilotPattern[..shift]]),
        ];
        Forward = Fft.Create(fftSize, inverse: false, Simd.Width);
        Inverse = Fft.Create(fftSize, inverse: true, Simd.Width);
    }

    public static ToneMap Legacy { get; } =
        new(64, LegacyTraining, [-21, -7, 7, 21], [1, 1, 1, -1], pilotsRotate: false);

    /// <summary>The legacy tones in both halves of a 40 MHz channel.</summary>
    public static ToneMap Duplicate { get; } =
        new(
            128,
            LegacyTraining + "00000000000" + LegacyTraining,
            [-53, -39, -25, -11, 11, 25, 39, 53],
            [1, 1, 1, -1, 1, 1, 1, -1],
            pilotsRotate: false,
            copies: 2
        );

    public static ToneMap Ht20 { get; } =
        new(64, "++" + LegacyTraining + "--", [-21, -7, 7, 21], [1, 1, 1, -1], pilotsRotate: true);

    public static ToneMap Ht40 { get; } =
        new(
            128,
            LegacyTraining.Replace('0', '+') + "---+000-++-" + LegacyTraining.Replace('0', '+'),
            [-53, -25, -11, 11, 25, 53],
            [1, 1, 1, -1, -1, 1],
            pilotsRotate: true
        );

    public int FftSize { get; }

    /// <summary>Samples for each sample of <see cref="Timing"/>.</summary>
    public int Oversampling => FftSize / Timing.FftSize;

    /// <summary>How many tones carry each data point.</summary>
    public int Copies { get; }

    public int DataTones { get; }

    public int PilotTones { get; }

    public int Tones => Subcarriers.Length;

    /// <summary>Distinct data points in a symbol.</summary>
    public int Points => DataTones / Copies;

    public int Stride { get; }

    public int[] Subcarriers { get; }

    public int[] Bins { get; }

    public Iq[] LongTraining { get; }

    /// <summary>The upper half of a 40 MHz channel is sent turned by 90 degrees.</summary>
    public Iq[] UpperBandTurn { get; }

    public Fft Forward { get; }

    public Fft Inverse { get; }

    /// <summary>The map of a data field that is sent at its mode's own rate.</summary>
    public static ToneMap Of(Layout layout) =>
        layout switch
        {
            Layout.Legacy => Legacy,
            Layout.Ht20 => Ht20,
            _ => Ht40,
        };

    /// <summary>The map of the legacy preamble and the signal fields.</summary>
    public static ToneMap OfPreamble(int oversampling) => oversampling == 1 ? Legacy : Duplicate;

    public static float PilotPolarity(int symbolsAfterLegacySignal) =>
        Polarity[symbolsAfterLegacySignal % Polarity.Length];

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
    public void FillSlope(double phase, double slope, Span<Iq> row)
    {
        Span<Iq> ramp = stackalloc Iq[FftSize];
        IqKernels.Best.FillRamp(Angles.Rotation(phase - slope * (FftSize / 2)), slope, ramp);
        int[] subcarriers = Subcarriers;
        for (int tone = 0; tone < subcarriers.Length; tone++)
        {
            row[tone] = ramp[subcarriers[tone] + FftSize / 2];
        }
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
