namespace Radio.Phy.Ofdm;

/// <summary>Turns rows of one tone map into OFDM symbols of unit mean power, without windowing.</summary>
internal sealed class SymbolModulator
{
    // Subcarriers -24, -20 ... 24 of a 20 MHz band, times 1 + j (802.11-2016, 17.3.3).
    private const string ShortTrainingSigns = "+-+--+0--++++";

    private readonly ToneMap map;
    private readonly Iq[] weights;
    private readonly Iq[] bins;
    private readonly Iq[] row;

    public SymbolModulator(ToneMap map)
    {
        this.map = map;
        weights = new Iq[map.FftSize];
        bins = new Iq[map.FftSize];
        row = new Iq[map.Stride];
        for (int tone = 0; tone < map.Tones; tone++)
        {
            weights[map.Bins[tone]] = map.UpperBandTurn[tone] * (1 / MathF.Sqrt(map.Tones));
        }
    }

    /// <summary>The legacy short and long training fields.</summary>
    public static Iq[] LegacyTrainingFields(ToneMap map)
    {
        var modulator = new SymbolModulator(map);
        int size = map.FftSize,
            bandCentre = map.Copies == 1 ? 0 : size / 4;
        Iq[] shortRow = map.Row(k => ShortTrainingValue(k - Math.Sign(k) * bandCentre));
        Iq[] shortSymbol = new Iq[size],
            longSymbol = new Iq[size];
        modulator.WriteRow(shortRow, shortSymbol);
        modulator.WriteRow(map.LongTraining, longSymbol);
        return
        [
            .. shortSymbol,
            .. shortSymbol,
            .. shortSymbol[..(size / 2)],
            .. longSymbol[(size / 2)..],
            .. longSymbol,
            .. longSymbol,
        ];
    }

    /// <summary>Writes one symbol; whatever <paramref name="samples"/> holds beyond the FFT size is its guard interval.</summary>
    public void Write(ReadOnlySpan<Iq> points, int dataSymbol, float polarity, Span<Iq> samples)
    {
        map.FillRow(points, dataSymbol, polarity, row);
        WriteRow(row, samples);
    }

    public void WriteRow(ReadOnlySpan<Iq> values, Span<Iq> samples)
    {
        int[] binOfTone = map.Bins;
        Span<Iq> spectrum = bins;
        values = values[..binOfTone.Length];
        for (int tone = 0; tone < values.Length; tone++)
        {
            spectrum[binOfTone[tone]] = values[tone];
        }

        int guard = samples.Length - map.FftSize;
        map.Inverse.Transform(spectrum, default, weights, samples[guard..]);
        samples[^guard..].CopyTo(samples);
    }

    private static Iq ShortTrainingValue(int subcarrier)
    {
        float level = MathF.Sqrt(13f / 6);
        return subcarrier % 4 != 0
            ? default
            : ShortTrainingSigns[subcarrier / 4 + 6] switch
            {
                '+' => new Iq(level, level),
                '-' => new Iq(-level, -level),
                _ => default,
            };
    }
}
