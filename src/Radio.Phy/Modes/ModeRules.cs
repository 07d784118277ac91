using Radio.Coding;
using Radio.Pas;
using Radio.Shaping;

namespace Radio.Phy;

/// <summary>
/// Which modes exist. The same rules judge what a user types and what a signal field on the air asks for.
/// </summary>
internal static class ModeRules
{
    /// <summary>
    /// Why there is no such mode, as a sentence; null if there is. It may build the mode's shaper to find out.
    /// </summary>
    public static string? Objection(in ModeSpec spec) => QuickObjection(spec) ?? Shortfall(spec);

    /// <summary>All the rules that need nothing built.</summary>
    public static string? QuickObjection(in ModeSpec spec) =>
        spec.Format.Objection(spec) ?? (spec.Shaper is null ? UniformObjection(spec) : ShapedObjection(spec));

    /// <summary>
    /// The rules that only building can check: that the input selector can set the shaped bits, and that a shaper
    /// within the limits holds its bits.
    /// </summary>
    public static string? Shortfall(in ModeSpec spec)
    {
        if (spec.BlockShaper is not ShaperSpec shaper)
        {
            return null;
        }

        // Whole amplitudes up to 256-QAM are known to be independent, in the order that their frames use.
        bool known = spec.Ldpc || (!spec.IsPartlyShaped && spec.BitsPerDimension <= 4);
        if (!known && !InputSelector.CanShape(CodedSymbol.For(spec.Scheme)))
        {
            return $"Behind the convolutional code at rate {spec.CodeRate.Text()} in layout {spec.Layout}, the first "
                + $"{spec.ShapedBits} amplitude bits of {spec.Modulation} depend on each other: "
                + "the input selector's equations are singular.";
        }

        ShaperFactory factory = ShaperRegistry.Of(shaper.Kind);
        return factory.MayFallShort(shaper) && ShaperCache.TryGet(shaper) is null ? factory.Shortfall(shaper) : null;
    }

    /// <summary>The lowest rate is just above gamma; this is the highest.</summary>
    public static Fraction HighestRate(in ModeSpec spec) => spec.Unshaped.Rate;

    private static string? UniformObjection(in ModeSpec spec)
    {
        if (spec.ShapedRate is not null)
        {
            return $"Without a shaper the rate is {spec.Unshaped.Rate}, which the constellation and the code rate set.";
        }

        return spec == spec.Unshaped
            ? null
            : "The keys n, mantissa, composition, weights and shaped-bits need a shaper.";
    }

    private static string? ShapedObjection(in ModeSpec spec)
    {
        if (spec.BitsPerDimension < 2)
        {
            return "BPSK and QPSK have no amplitudes to shape.";
        }

        if (spec.ShapedBits >= spec.BitsPerDimension)
        {
            return $"{spec.Modulation} has {spec.BitsPerDimension - 1} amplitude bits to shape, not {spec.ShapedBits}.";
        }

        if (spec.Gamma.Numerator < 0)
        {
            (string what, string where) = spec.IsPartlyShaped
                ? ($"{spec.ShapedBits} bits of {spec.Modulation}", "signs and the unshaped bits")
                : (spec.Modulation, "signs");
            return $"Shaping {what} needs a code rate of at least "
                + $"{spec.ShapedBits}/{spec.BitsPerDimension}, so that all parity fits in the {where}.";
        }

        if ((spec.Rate - spec.Gamma).Numerator <= 0 || (HighestRate(spec) - spec.Rate).Numerator < 0)
        {
            return $"Shaped {spec.Modulation} at code rate {spec.CodeRate.Text()} carries more than {spec.Gamma} "
                + $"and at most {HighestRate(spec)} bits a dimension, not {spec.Rate}.";
        }

        return ShaperLimits.Frames.Objection(spec.BlockShaper!);
    }
}
