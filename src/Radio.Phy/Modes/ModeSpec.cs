using System.Globalization;
using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Formats;
using Radio.Phy.Ofdm;
using Radio.Shaping;

namespace Radio.Phy;

/// <summary>
/// The settings of a mode, with every default filled in. <see cref="ModeRules"/> says whether such a mode exists.
/// </summary>
internal readonly record struct ModeSpec(FrameFormat Format, Layout Layout, int BitsPerSubcarrier, CodeRate CodeRate)
{
    public bool Ldpc { get; init; }

    /// <summary>The longest codeword of a pas frame with LDPC; otherwise 0.</summary>
    public int CodeLength { get; init; }

    /// <summary>The guard interval of a data symbol, in the samples of <see cref="Timing"/>.</summary>
    public int Guard { get; init; } = Timing.Guard;

    /// <summary>The size of an HE-LTF: 1, 2 or 4, or 0 for the usual one of the guard interval.</summary>
    public int GivenTrainingSize { get; init; }

    /// <summary>The packet extension to send, in the samples of <see cref="Timing"/>. No received mode has one.</summary>
    public int Extension { get; init; }

    /// <summary>Null for uniform signalling, which leaves the settings below at their defaults.</summary>
    public ShaperKind? Shaper { get; init; }

    public Fraction? ShapedRate { get; init; }

    /// <summary>0 stands for <see cref="DefaultBlockLength"/>.</summary>
    public int GivenBlockLength { get; init; }

    public int Mantissa { get; init; }

    /// <summary>A given CCDM composition as "37:30:19:10". Text keeps this record comparable by value.</summary>
    public string? Composition { get; init; }

    /// <summary>Given weights in their reduced form, as "0:1:3:6".</summary>
    public string? Weights { get; init; }

    /// <summary>0 stands for all the amplitude bits.</summary>
    public int GivenShapedBits { get; init; }

    /// <summary>What each subcarrier of an adaptive frame carries; null in every other format.</summary>
    public LoadSpec? Load { get; init; }

    public int ShapedBits => GivenShapedBits == 0 ? BitsPerDimension - 1 : GivenShapedBits;

    public bool IsPartlyShaped => ShapedBits != BitsPerDimension - 1;

    public int[]? WeightList =>
        Weights?.Split(':').Select(weight => AmplitudeWeights.Parse(weight, "weights")).ToArray();

    public bool ShortGuard => Guard == Timing.ShortGuard;

    /// <summary>A standard frame whose PSDU is chosen so that its amplitudes come out shaped.</summary>
    public bool IsCompatible => Shaper is not null && Format is StandardFormat;

    public int Subcarriers => Layout.Tones.Points;

    public int BitsPerDimension => BitsPerSubcarrier / 2;

    public string Modulation => Load?.Ladder is null ? ModulationOf(BitsPerSubcarrier) : "loaded";

    /// <summary>Rt, in bits for each real dimension.</summary>
    public Fraction Rate => ShapedRate ?? Fraction.Of(CodeRate, Math.Max(1, BitsPerDimension));

    public Fraction Gamma => CodingScheme.Gamma(BitsPerDimension, CodeRate, ShapedBits);

    public int[]? Counts =>
        Composition?.Split(':').Select(count => int.Parse(count, CultureInfo.InvariantCulture)).ToArray();

    public int DefaultBlockLength =>
        Counts?.Sum()
        ?? (CodeLength == 0 ? SymbolBlock : Math.Min(SymbolBlock, CodeLength / Math.Max(1, BitsPerDimension)));

    public int BlockLength => GivenBlockLength == 0 ? DefaultBlockLength : GivenBlockLength;

    /// <summary>What sets the shaped bits of a full block. It carries the fewest bits that reach the rate.</summary>
    public ShaperSpec? BlockShaper =>
        Shaper is ShaperKind kind
            ? new(kind, 2 << ShapedBits, BlockLength, (Rate - Gamma).CeilingOf(BlockLength))
            {
                Mantissa = Mantissa,
                Composition = Counts,
                Weights = WeightList,
            }
            : null;

    public CodingScheme Scheme =>
        new(Subcarriers, Math.Max(1, BitsPerDimension), CodeRate, CodeLength, Rate, BlockShaper)
        {
            InPhaseOnly = BitsPerSubcarrier == 1,
        };

    public ModeSpec Unshaped =>
        this with
        {
            Shaper = null,
            ShapedRate = null,
            GivenBlockLength = 0,
            Mantissa = 0,
            Composition = null,
            Weights = null,
            GivenShapedBits = 0,
        };

    // A whole symbol of 234 tones would take eight times the tables of half a one, for a few hundredths of a decibel.
    private int SymbolBlock => Subcarriers > 128 ? Subcarriers : 2 * Subcarriers;

    public static string ModulationOf(int bitsPerSubcarrier) =>
        bitsPerSubcarrier switch
        {
            1 => "BPSK",
            2 => "QPSK",
            _ => $"{1 << bitsPerSubcarrier}-QAM",
        };

    public ModeSpec ShapedBy(ShaperKind kind, Fraction rate) => this with { Shaper = kind, ShapedRate = rate };

    /// <summary>The shortest string that parses back.</summary>
    public override string ToString() => ModeText.Write(this);
}
