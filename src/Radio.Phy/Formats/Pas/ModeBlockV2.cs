using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Ofdm;
using Radio.Shaping;

namespace Radio.Phy.Formats;

/// <summary>
/// Version 2 of a <see cref="ModeBlock"/>. It fits more modes in the same bits by numbering the combinations that can
/// exist, and the numbers left over are reserved for other kinds of frame.
/// </summary>
internal static class ModeBlockV2
{
    public const int Version = 2;
    public const int LargestWeight = 510;

    // No mode carries more bits a dimension, so a denominator q has this times q numerators.
    private const int HighestRate = 5;

    // Shaper codes: 32 precisions for each kind that takes a mantissa, then the users' numbers, then the other kinds.
    private const int Precisions = 32;
    private const int UserBase = 128;
    private const int OptimumEss = 192;
    private const int BestComposition = 193;
    private const int GivenComposition = 194;

    // The table in docs/frame-formats.md.
    private static readonly BitField LayoutField = new(22, 3);
    public static readonly BitField ConstellationField = new(25, 5);
    private static readonly BitField CodeField = new(30, 2);
    private static readonly BitField CodeRateField = new(32, 2);
    private static readonly BitField ShaperField = new(34, 8);
    private static readonly BitField RateField = new(42, 22);
    private static readonly BitField BlockLengthField = new(64, 10);

    // Each by its code. Only append to these.
    private static readonly (Layout Layout, int Guard)[] Layouts =
    [
        (LegacyLayout.Instance, Timing.Guard),
        (HtLayout.Ht20, Timing.Guard),
        (HtLayout.Ht40, Timing.Guard),
        (VhtLayouts.Vht80, Timing.Guard),
        (HeLayout.Instance, Timing.Guard),
        (HeLayout.Instance, 2 * Timing.Guard),
        (HeLayout.Instance, HeLayout.LongestGuard),
    ];
    private static readonly ShaperKind[] KindsWithMantissa =
    [
        ShaperKind.Ess,
        ShaperKind.Laroia,
        ShaperKind.ShellMapping,
        ShaperKind.Weighted,
    ];
    private static readonly (int BitsPerSubcarrier, int ShapedBits)[] Constellations =
    [
        (1, 0),
        .. from m in Enumerable.Range(1, 6) from s in Enumerable.Range(0, m) select (2 * m, s),
    ];

    public static bool HasComposition(UInt128 first) => ShaperField.Read(first) == GivenComposition;

    /// <summary>Null if the block holds a reserved value. The mode lacks its lists, and may not exist.</summary>
    public static ModeSpec? Read(UInt128 first)
    {
        int constellation = ConstellationField.Read(first);
        if (ReadCode(first) is not ModeSpec code || constellation >= Constellations.Length)
        {
            return null;
        }

        (int bits, int shapedBits) = Constellations[constellation];
        ModeSpec spec = code with { BitsPerSubcarrier = bits, GivenShapedBits = shapedBits };
        if (shapedBits == 0)
        {
            return ShaperField.IsSet(first) || RateField.IsSet(first) || BlockLengthField.IsSet(first) ? null : spec;
        }

        // One block holds the counts of 16-ASK at most.
        bool countsFit = !HasComposition(first) || shapedBits <= 3;
        return
            countsFit
            && ShaperOf(ShaperField.Read(first)) is (ShaperKind kind, int mantissa)
            && RateOf(RateField.Read(first)) is Fraction rate
            ? spec.ShapedBy(kind, rate) with
            {
                Mantissa = mantissa,
                GivenBlockLength = BlockLengthField.Read(first) + 1,
            }
            : null;
    }

    public static UInt128 Write(in ModeSpec spec)
    {
        int constellation = Array.IndexOf(
            Constellations,
            (spec.BitsPerSubcarrier, spec.Shaper is null ? 0 : spec.ShapedBits)
        );
        UInt128 fields = CodeFields(spec) | ConstellationField.Holding(constellation);
        if (spec.Shaper is not ShaperKind kind)
        {
            return fields;
        }

        return fields
            | ShaperField.Holding(ShaperCode(kind, spec))
            | RateField.Holding(FirstRateCode(spec.Rate.Denominator) + spec.Rate.Numerator - 1)
            | BlockLengthField.Holding(spec.BlockLength - 1);
    }

    /// <summary>A BPSK mode with the layout and code that every kind of block gives; null if the layout is reserved.</summary>
    public static ModeSpec? ReadCode(UInt128 first) =>
        LayoutField.Read(first) < Layouts.Length
            ? new(PasFormat.Instance, Layouts[LayoutField.Read(first)].Layout, 1, (CodeRate)CodeRateField.Read(first))
            {
                Guard = Layouts[LayoutField.Read(first)].Guard,
                Ldpc = CodeField.IsSet(first),
                CodeLength = CodeField.Read(first) * ModeBlock.CodeLengthUnit,
            }
            : null;

    public static UInt128 CodeFields(in ModeSpec spec) =>
        LayoutField.Holding(Array.IndexOf(Layouts, (spec.Layout, spec.Guard)))
        | CodeField.Holding(spec.CodeLength / ModeBlock.CodeLengthUnit)
        | CodeRateField.Holding((int)spec.CodeRate);

    private static int FirstRateCode(int denominator) => HighestRate * denominator * (denominator - 1) / 2;

    // Only a fraction in lowest terms is a rate.
    private static Fraction? RateOf(int code)
    {
        int denominator = (int)((1 + Math.Sqrt(1 + 8 * (code / HighestRate))) / 2);
        var rate = new Fraction(code - FirstRateCode(denominator) + 1, denominator);
        return denominator <= ShapingKeys.MaxRateDenominator && rate.Denominator == denominator ? rate : null;
    }

    private static int ShaperCode(ShaperKind kind, in ModeSpec spec) =>
        kind switch
        {
            ShaperKind.OptimumEss => OptimumEss,
            ShaperKind.Ccdm => spec.Composition is null ? BestComposition : GivenComposition,
            _ when ShaperRegistry.UserNumber(kind) is int number => UserBase + number,
            _ => Precisions * Array.IndexOf(KindsWithMantissa, kind) + Math.Max(0, spec.Mantissa - 1),
        };

    private static (ShaperKind Kind, int Mantissa)? ShaperOf(int code) =>
        code switch
        {
            < UserBase => (KindsWithMantissa[code / Precisions], code % Precisions == 0 ? 0 : code % Precisions + 1),
            > UserBase and < OptimumEss => (ShaperRegistry.UserKind(code - UserBase), 0),
            OptimumEss => (ShaperKind.OptimumEss, 0),
            BestComposition or GivenComposition => (ShaperKind.Ccdm, 0),
            _ => null,
        };
}
