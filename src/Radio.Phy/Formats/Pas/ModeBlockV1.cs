using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Ofdm;
using Radio.Shaping;

namespace Radio.Phy.Formats;

/// <summary>Version 1 of a <see cref="ModeBlock"/>: 16- to 256-QAM, with all amplitude bits shaped or none.</summary>
internal static class ModeBlockV1
{
    public const int Version = 1;

    // Shaper codes. The built-in kinds lie between the first two, in their own order.
    private const int NoShaper = 0;
    private const int LastBuiltInShaper = 5;
    private const int UserShaper = 7;

    // The layout of a compatible VHT frame. Its width stands in place of the code, which is always the convolutional one.
    private const int VhtCarrier = 3;

    // The table in docs/frame-formats.md.
    private static readonly BitField LayoutField = new(22, 2);
    private static readonly BitField OrderField = new(24, 2);
    private static readonly BitField CodeField = new(26, 2);
    private static readonly BitField CodeRateField = new(28, 2);
    private static readonly BitField ShaperField = new(30, 3);
    private static readonly BitField NumeratorField = new(33, 12);
    private static readonly BitField DenominatorField = new(45, 10);
    private static readonly BitField BlockLengthField = new(55, 10);
    private static readonly BitField MantissaOrNumberField = new(65, 6);
    private static readonly BitField CompositionFlag = new(71, 1);
    private static readonly BitField CompatibleFlag = new(72, 1);
    private static readonly BitField ShortGuardFlag = new(73, 1);

    // By their codes, each with the format of a compatible frame in it.
    private static readonly Layout[] Layouts = [LegacyLayout.Instance, HtLayout.Ht20, HtLayout.Ht40];
    private static readonly FrameFormat[] Carriers = [LegacyFormat.Instance, HtFormat.Instance, HtFormat.Instance];

    public static bool CanName(in ModeSpec spec) =>
        spec.BitsPerDimension is >= 2 and <= 4
        && !spec.IsPartlyShaped
        && spec.Weights is null
        && (Layouts.Contains(spec.Layout) || spec.Format is VhtFormat);

    public static bool HasSecond(UInt128 first) => CompositionFlag.IsSet(first);

    /// <summary>Null if the block holds a reserved value. The mode lacks its composition, and may not exist.</summary>
    public static ModeSpec? Read(UInt128 first) =>
        HoldsReservedValue(first) ? null : WithShaping(ReadUnshaped(first), first);

    public static UInt128 Write(in ModeSpec spec) => UnshapedFields(spec) | ShapingFields(spec);

    private static bool HoldsReservedValue(UInt128 first)
    {
        int shaper = ShaperField.Read(first);
        bool knownShaper = shaper <= LastBuiltInShaper || (shaper == UserShaper && MantissaOrNumberField.IsSet(first));
        bool knownLayout = LayoutField.Read(first) < Layouts.Length || CompatibleFlag.IsSet(first);
        bool knownModulation = knownLayout && OrderField.Read(first) <= 2;
        int codes = LayoutField.Read(first) == VhtCarrier ? VhtLayouts.All.Length : 1;
        bool fitsFormat = CompatibleFlag.IsSet(first)
            ? shaper != NoShaper && CodeField.Read(first) < codes && !HasSecond(first)
            : !ShortGuardFlag.IsSet(first);
        return !(knownShaper && knownModulation && fitsFormat);
    }

    private static ModeSpec ReadUnshaped(UInt128 first)
    {
        int layout = LayoutField.Read(first);
        int bitsPerDimension = OrderField.Read(first) + 2;
        var codeRate = (CodeRate)CodeRateField.Read(first);
        int guard = ShortGuardFlag.IsSet(first) ? Timing.ShortGuard : Timing.Guard;
        if (layout == VhtCarrier)
        {
            return new(VhtFormat.Instance, VhtLayouts.All[CodeField.Read(first)], 2 * bitsPerDimension, codeRate)
            {
                Guard = guard,
            };
        }

        FrameFormat format = CompatibleFlag.IsSet(first) ? Carriers[layout] : PasFormat.Instance;
        return new(format, Layouts[layout], 2 * bitsPerDimension, codeRate)
        {
            Ldpc = CodeField.IsSet(first),
            CodeLength = CodeField.Read(first) * ModeBlock.CodeLengthUnit,
            Guard = guard,
        };
    }

    private static ModeSpec WithShaping(ModeSpec spec, UInt128 first)
    {
        int shaper = ShaperField.Read(first);
        int mantissaOrNumber = MantissaOrNumberField.Read(first);
        int blockLength = BlockLengthField.Read(first) + 1;
        spec = spec with { Mantissa = shaper == UserShaper ? 0 : mantissaOrNumber };
        if (shaper == NoShaper)
        {
            return spec;
        }

        ShaperKind kind = shaper == UserShaper ? ShaperRegistry.UserKind(mantissaOrNumber) : (ShaperKind)(shaper - 1);
        var rate = new Fraction(NumeratorField.Read(first), DenominatorField.Read(first) + 1);
        return spec.ShapedBy(kind, rate) with { GivenBlockLength = blockLength };
    }

    private static UInt128 UnshapedFields(in ModeSpec spec) =>
        LayoutAndCode(spec)
        | OrderField.Holding(spec.BitsPerDimension - 2)
        | CodeRateField.Holding((int)spec.CodeRate)
        | CompatibleFlag.Holding(spec.IsCompatible)
        | ShortGuardFlag.Holding(spec.ShortGuard);

    private static UInt128 LayoutAndCode(in ModeSpec spec) =>
        spec.Format is VhtFormat
            ? LayoutField.Holding(VhtCarrier) | CodeField.Holding(Array.IndexOf(VhtLayouts.All, spec.Layout))
            : LayoutField.Holding(Array.IndexOf(Layouts, spec.Layout))
                | CodeField.Holding(spec.CodeLength / ModeBlock.CodeLengthUnit);

    private static UInt128 ShapingFields(in ModeSpec spec)
    {
        if (spec.Shaper is not ShaperKind kind)
        {
            return 0;
        }

        int? userNumber = ShaperRegistry.UserNumber(kind);
        return ShaperField.Holding(userNumber is null ? (int)kind + 1 : UserShaper)
            | NumeratorField.Holding(spec.Rate.Numerator)
            | DenominatorField.Holding(spec.Rate.Denominator - 1)
            | BlockLengthField.Holding(spec.BlockLength - 1)
            | MantissaOrNumberField.Holding(userNumber ?? spec.Mantissa)
            | CompositionFlag.Holding(spec.Composition is not null);
    }
}
