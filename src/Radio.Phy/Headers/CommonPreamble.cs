using Radio.Phy.Ofdm;

namespace Radio.Phy.Headers;

/// <summary>
/// The tones and training of the legacy preamble, which every format starts with (802.11-2016, 17.3.3 and 17.3.5.10).
/// A wider channel repeats it in each 20 MHz band (19.3.9.3).
/// </summary>
internal static class CommonPreamble
{
    /// <summary>Subcarriers -26 to 26.</summary>
    public const string LongTrainingSigns = "++--++-+-++++++--++-+-++++0+--++-+-+-----++--+-+-++++";

    // Subcarriers -24, -20 ... 24, times 1 + j.
    private const string ShortTrainingSigns = "+-+--+0--++++";

    // One row for each channel width: 20, 40 and 80 MHz (21.3.7.5).
    private static readonly Iq[][] BandRotations =
    [
        [new(1, 0)],
        [new(1, 0), new(0, 1)],
        [new(1, 0), new(-1, 0), new(-1, 0), new(-1, 0)],
    ];

    private static readonly Dictionary<int, ToneMap> Maps = BandRotations.ToDictionary(
        bands => bands.Length,
        CreateTones
    );

    public static IEnumerable<int> WidthFactors => Maps.Keys;

    public static ToneMap Tones(int widthFactor) => Maps[widthFactor];

    /// <summary>The rotation of each 20 MHz band of a channel.</summary>
    public static Iq[] Bands(int widthFactor) => BandRotations.Single(bands => bands.Length == widthFactor);

    /// <summary>The short and long training fields.</summary>
    public static Iq[] TrainingFields(ToneMap map)
    {
        var modulator = new SymbolModulator(map);
        var shortSymbol = new Iq[map.FftSize];
        var longSymbol = new Iq[map.FftSize];
        modulator.WriteRow(map.Row(k => ShortTrainingValue(map.WithinCopy(k))), shortSymbol);
        modulator.WriteRow(map.LongTraining, longSymbol);
        int half = map.FftSize / 2;
        return
        [
            .. shortSymbol,
            .. shortSymbol,
            .. shortSymbol[..half],
            .. longSymbol[half..],
            .. longSymbol,
            .. longSymbol,
        ];
    }

    private static ToneMap CreateTones(Iq[] bands)
    {
        int size = Timing.FftSize * bands.Length;
        int[] centres =
        [
            .. Enumerable.Range(0, bands.Length).Select(band => (2 * band + 1) * Timing.FftSize / 2 - size / 2),
        ];
        var pilots = new Pilots(
            Subcarriers: [.. centres.SelectMany(centre => (int[])[centre - 21, centre - 7, centre + 7, centre + 21])],
            Pattern: [.. centres.SelectMany(_ => (float[])[1, 1, 1, -1])],
            Rotate: false
        );
        string between = new('0', Timing.FftSize - LongTrainingSigns.Length);
        string training = string.Join(between, centres.Select(_ => LongTrainingSigns));
        return new(size, bands, training, pilots, duplicated: true);
    }

    private static Iq ShortTrainingValue(int subcarrier)
    {
        float level = MathF.Sqrt(13f / 6);
        char sign = subcarrier % 4 == 0 ? ShortTrainingSigns[subcarrier / 4 + 6] : '0';
        return sign switch
        {
            '+' => new Iq(level, level),
            '-' => new Iq(-level, -level),
            _ => default,
        };
    }
}
