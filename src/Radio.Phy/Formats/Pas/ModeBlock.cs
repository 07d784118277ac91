using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Ofdm;
using Radio.Shaping;

namespace Radio.Phy.Formats;

/// <summary>
/// Version 1 of what tells a receiver a frame's mode, length and scrambler state. It is a pas frame's signal field and
/// a compatible frame's descriptor: one <see cref="SignalBlock"/>, or two with a given composition.
/// </summary>
internal readonly record struct ModeBlock(ModeSpec Spec, int Length, int ScramblerState)
{
    private const int Version = 1;
    private const int CodeLengthUnit = 648;
    private const int CountBits = 10;

    // Shaper codes. The built-in kinds lie between the first two, in their own order.
    private const int NoShaper = 0;
    private const int LastBuiltInShaper = 5;
    private const int UserShaper = 7;

    // The table in docs/frame-formats.md.
    private static readonly BitField VersionField = new(0, 3);
    private static readonly BitField LengthField = new(3, 12);
    private static readonly BitField ScramblerField = new(15, 7);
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

    public static bool HasSecond(UInt128 first) => CompositionFlag.IsSet(first);

    /// <summary>
    /// Null if a block is damaged, of another version, or holds a reserved value. The mode may still not exist.
    /// </summary>
    public static ModeBlock? Read(UInt128 first, UInt128 second)
    {
        bool intact = SignalBlock.IsIntact(first) && (!HasSecond(first) || SignalBlock.IsIntact(second, first));
        if (!intact || VersionField.Read(first) != Version || HoldsReservedValue(first))
        {
            return null;
        }

        ModeSpec spec = WithShaping(ReadUnshaped(first), first, second);
        return new(spec, LengthField.Read(first), ScramblerField.Read(first));
    }

    public (UInt128 First, UInt128? Second) Write()
    {
        UInt128 first = SignalBlock.Seal(UnshapedFields() | ShapingFields());
        if (Spec.Counts is not int[] counts)
        {
            return (first, null);
        }

        UInt128 second = 0;
        for (int level = 1; level < counts.Length; level++)
        {
            second |= CountField(level).Holding(counts[level]);
        }

        return (first, SignalBlock.Seal(second, first));
    }

    private static BitField CountField(int level) => new((level - 1) * CountBits, CountBits);

    private static bool HoldsReservedValue(UInt128 first)
    {
        int shaper = ShaperField.Read(first);
        bool knownShaper = shaper <= LastBuiltInShaper || (shaper == UserShaper && MantissaOrNumberField.IsSet(first));
        bool knownModulation = LayoutField.Read(first) < Layouts.Length && OrderField.Read(first) <= 2;
        bool fitsFormat = CompatibleFlag.IsSet(first)
            ? shaper != NoShaper && !CodeField.IsSet(first) && !HasSecond(first)
            : !ShortGuardFlag.IsSet(first);
        return !(
            LengthField.IsSet(first) && ScramblerField.IsSet(first) && knownShaper && knownModulation && fitsFormat
        );
    }

    private static ModeSpec ReadUnshaped(UInt128 first)
    {
        int layout = LayoutField.Read(first);
        int bitsPerDimension = OrderField.Read(first) + 2;
        FrameFormat format = CompatibleFlag.IsSet(first) ? Carriers[layout] : PasFormat.Instance;
        return new(format, Layouts[layout], 2 * bitsPerDimension, (CodeRate)CodeRateField.Read(first))
        {
            Ldpc = CodeField.IsSet(first),
            CodeLength = CodeField.Read(first) * CodeLengthUnit,
            Guard = ShortGuardFlag.IsSet(first) ? Timing.ShortGuard : Timing.Guard,
        };
    }

    private static ModeSpec WithShaping(ModeSpec spec, UInt128 first, UInt128 second)
    {
        int shaper = ShaperField.Read(first);
        int mantissaOrNumber = MantissaOrNumberField.Read(first);
        int blockLength = BlockLengthField.Read(first) + 1;
        spec = spec with
        {
            Mantissa = shaper == UserShaper ? 0 : mantissaOrNumber,
            Composition = HasSecond(first)
                ? ReadComposition(second, 1 << (spec.BitsPerDimension - 1), blockLength)
                : null,
        };
        if (shaper == NoShaper)
        {
            return spec;
        }

        ShaperKind kind = shaper == UserShaper ? ShaperRegistry.UserKind(mantissaOrNumber) : (ShaperKind)(shaper - 1);
        var rate = new Fraction(NumeratorField.Read(first), DenominatorField.Read(first) + 1);
        return spec.ShapedBy(kind, rate) with { GivenBlockLength = blockLength };
    }

    // The count of amplitude 1 is what the others leave of the block.
    private static string ReadComposition(UInt128 second, int levels, int blockLength)
    {
        int[] others = [.. Enumerable.Range(1, levels - 1).Select(level => CountField(level).Read(second))];
        return string.Join(':', others.Prepend(Math.Max(blockLength - others.Sum(), 0)));
    }

    private UInt128 UnshapedFields() =>
        VersionField.Holding(Version)
        | LengthField.Holding(Length)
        | ScramblerField.Holding(ScramblerState)
        | LayoutField.Holding(Array.IndexOf(Layouts, Spec.Layout))
        | OrderField.Holding(Spec.BitsPerDimension - 2)
        | CodeField.Holding(Spec.CodeLength / CodeLengthUnit)
        | CodeRateField.Holding((int)Spec.CodeRate)
        | CompatibleFlag.Holding(Spec.IsCompatible)
        | ShortGuardFlag.Holding(Spec.ShortGuard);

    private UInt128 ShapingFields()
    {
        if (Spec.Shaper is not ShaperKind kind)
        {
            return 0;
        }

        int? userNumber = ShaperRegistry.UserNumber(kind);
        return ShaperField.Holding(userNumber is null ? (int)kind + 1 : UserShaper)
            | NumeratorField.Holding(Spec.Rate.Numerator)
            | DenominatorField.Holding(Spec.Rate.Denominator - 1)
            | BlockLengthField.Holding(Spec.BlockLength - 1)
            | MantissaOrNumberField.Holding(userNumber ?? Spec.Mantissa)
            | CompositionFlag.Holding(Spec.Composition is not null);
    }
}
