using Radio.Pas.Loading;

namespace Radio.Phy.Formats;

/// <summary>
/// Which class a subcarrier gets at each SNR: the one with the most rate less a price on its equivocation. The tables
/// are part of the frame format, so they must not change.
/// </summary>
internal sealed class Ladder
{
    /// <summary>Levels and thresholds count in these parts of a decibel.</summary>
    public const int StepsPerDb = 32;

    /// <summary>At this level and above, even the weakest subcarrier of a map is on the last rung.</summary>
    public const int HighestLevel = 80 * StepsPerDb;

    private readonly Lazy<ToneClass[]> classes;
    private readonly byte[] rungOfStep;

    private Ladder(string name, params (double FromDb, int Bits, int ShapedBits, int BlockBits)[] rungs)
    {
        Name = name;
        classes = new(() =>
            [ToneClass.Empty, .. rungs.Select(rung => ToneClass.Of(rung.Bits, rung.ShapedBits, rung.BlockBits))]
        );
        rungOfStep =
        [
            .. Enumerable
                .Range(0, (int)(rungs[^1].FromDb * StepsPerDb) + 1)
                .Select(step => (byte)rungs.Count(rung => rung.FromDb * StepsPerDb <= step)),
        ];
    }

    public static Ladder Uniform { get; } =
        new(
            "uniform",
            (0.5, 2, 0, 0),
            (7, 4, 0, 0),
            (14, 6, 0, 0),
            (20.5, 8, 0, 0),
            (26.5, 10, 0, 0),
            (32.75, 12, 0, 0)
        );

    public static Ladder Shaped { get; } =
        new(
            "shaped",
            (0.5, 2, 0, 0),
            (5, 4, 1, 124),
            (7.25, 4, 1, 188),
            (9, 4, 1, 220),
            (10.25, 6, 2, 284),
            (11.25, 6, 2, 348),
            (13, 6, 2, 412),
            (15.25, 6, 2, 476),
            (16.75, 8, 2, 348),
            (19, 8, 2, 412),
            (21.5, 8, 2, 476),
            (23, 10, 2, 348),
            (25, 10, 2, 412),
            (27.5, 10, 2, 476),
            (29, 12, 2, 348),
            (31.25, 12, 2, 412),
            (33.75, 12, 2, 476),
            (37.5, 12, 0, 0)
        );

    /// <summary>By their codes in the signal field. Only append to these.</summary>
    public static IReadOnlyList<Ladder> All { get; } = [Uniform, Shaped];

    public string Name { get; }

    /// <summary>By rung, from the empty one. Asking may build the trellises.</summary>
    public ReadOnlySpan<ToneClass> Classes => classes.Value;

    /// <summary>The rung of each subcarrier, when the strongest of the map has the SNR <paramref name="level"/>.</summary>
    public void Climb(ToneProfile map, int level, Span<byte> rungs)
    {
        for (int tone = 0; tone < rungs.Length; tone++)
        {
            // Without this dither, all subcarriers of one depth would change class at once, and no level fill the symbols.
            int dither = tone * 13 % StepsPerDb;
            int step = level + dither - StepsPerDb * map.DepthOf(tone, rungs.Length);
            rungs[tone] = rungOfStep[Math.Clamp(step, 0, rungOfStep.Length - 1)];
        }
    }

    public Load LoadOf(ToneProfile map, int level, int tones)
    {
        Span<byte> rungs = stackalloc byte[tones];
        Climb(map, level, rungs);
        var load = new ToneClass[tones];
        for (int tone = 0; tone < tones; tone++)
        {
            load[tone] = Classes[rungs[tone]];
        }

        return new(load);
    }
}
