using System.Globalization;
using Radio.Coding;
using Radio.Pas;
using Radio.Shaping;

namespace Radio.Phy;

/// <summary>The settings of a mode, with every default filled in. <see cref="ModeRules"/> says whether such a mode exists.</summary>
internal readonly record struct ModeSpec(FrameFormat Format, Layout Layout, int BitsPerSubcarrier, CodeRate CodeRate)
{
    public const int Rates = 8;
    public const int DefaultCodeLength = 648;

    // IEEE 802.11-2020, tables 17-4 and 19-27.
    private static readonly (int Bits, CodeRate Rate)[] LegacyRates =
    [
        (1, CodeRate.Half),
        (1, CodeRate.ThreeQuarters),
        (2, CodeRate.Half),
        (2, CodeRate.ThreeQuarters),
        (4, CodeRate.Half),
        (4, CodeRate.ThreeQuarters),
        (6, CodeRate.TwoThirds),
        (6, CodeRate.ThreeQuarters),
    ];

    private static readonly (int Bits, CodeRate Rate)[] HtRates =
    [
        (1, CodeRate.Half),
        (2, CodeRate.Half),
        (2, CodeRate.ThreeQuarters),
        (4, CodeRate.Half),
        (4, CodeRate.ThreeQuarters),
        (6, CodeRate.TwoThirds),
        (6, CodeRate.ThreeQuarters),
        (6, CodeRate.FiveSixths),
    ];

    public static Fraction DefaultRate => new(9, 4);

    public static ModeSpec DefaultPas =>
        new ModeSpec(FrameFormat.Pas, Layout.Legacy, 6, CodeRate.FiveSixths).ShapedBy(ShaperKind.Ess, DefaultRate);

    public bool Ldpc { get; init; }

    /// <summary>The longest codeword of a pas frame with LDPC; otherwise 0.</summary>
    public int CodeLength { get; init; }

    public bool ShortGuard { get; init; }

    /// <summary>Null for uniform signalling, which leaves the settings below at their defaults.</summary>
    public ShaperKind? Shaper { get; init; }

    public Fraction? ShapedRate { get; init; }

    /// <summary>0 stands for <see cref="DefaultBlockLength"/>.</summary>
    public int GivenBlockLength { get; init; }

    public int Mantissa { get; init; }

    /// <summary>A given CCDM composition as "37:30:19:10". Text keeps this record comparable by value.</summary>
    public string? Composition { get; init; }

    public int Subcarriers =>
        Layout switch
        {
            Layout.Legacy => 48,
            Layout.Ht20 => 52,
            _ => 108,
        };

    public int BitsPerDimension => BitsPerSubcarrier / 2;

    /// <summary>The index of a standard mode's modulation and code rate, or -1 if the standard has no such pair.</summary>
    public int Mcs => Array.IndexOf(Layout == Layout.Legacy ? LegacyRates : HtRates, (BitsPerSubcarrier, CodeRate));

    public int LegacyMbps => Fraction.Of(CodeRate, 12 * BitsPerSubcarrier).Numerator;

    /// <summary>Rt, in bits for each real dimension.</summary>
    public Fraction Rate => ShapedRate ?? Fraction.Of(CodeRate, Math.Max(1, BitsPerDimension));

    public Fraction Gamma => CodingScheme.Gamma(BitsPerDimension, CodeRate);

    public int[]? Counts =>
        Composition?.Split(':').Select(count => int.Parse(count, CultureInfo.InvariantCulture)).ToArray();

    public int DefaultBlockLength =>
        Counts?.Sum() ?? (CodeLength == 0 ? 2 * Subcarriers : Math.Min(2 * Subcarriers, CodeLength / BitsPerDimension));

    public int BlockLength => GivenBlockLength == 0 ? DefaultBlockLength : GivenBlockLength;

    /// <summary>The shaper of a full block, which carries the fewest bits that reach the rate.</summary>
    public ShaperSpec? BlockShaper =>
        Shaper is ShaperKind kind
            ? new(kind, 1 << BitsPerDimension, BlockLength, (Rate - Gamma).CeilingOf(BlockLength))
            {
                Mantissa = Mantissa,
                Composition = Counts,
            }
            : null;

    public ModeSpec Unshaped =>
        this with
        {
            Shaper = null,
            ShapedRate = null,
            GivenBlockLength = 0,
            Mantissa = 0,
            Composition = null,
        };

    public static ModeSpec Standard(Layout layout, int mcs)
    {
        (int bits, CodeRate rate) = (layout == Layout.Legacy ? LegacyRates : HtRates)[mcs];
        return new(layout == Layout.Legacy ? FrameFormat.Legacy : FrameFormat.Ht, layout, bits, rate);
    }

    public ModeSpec ShapedBy(ShaperKind kind, Fraction rate) => this with { Shaper = kind, ShapedRate = rate };

    /// <summary>The shortest string that parses back.</summary>
    public override string ToString() => ModeText.Write(this);
}
