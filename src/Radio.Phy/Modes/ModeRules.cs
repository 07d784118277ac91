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
    public static string? Objection(in ModeSpec spec) => QuickObjection(spec) ?? Shortfall(spec.BlockShaper);

    /// <summary>All the rules that need nothing built.</summary>
    public static string? QuickObjection(in ModeSpec spec) =>
        spec.Format.Objection(spec) ?? (spec.Shaper is null ? UniformObjection(spec) : ShapedObjection(spec));

    /// <summary>The one rule that only building can check: that a shaper within the limits holds its bits.</summary>
    public static string? Shortfall(ShaperSpec? shaper)
    {
        if (shaper is null)
        {
            return null;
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

        return spec == spec.Unshaped ? null : "The keys n, mantissa and composition need a shaper.";
    }

    private static string? ShapedObjection(in ModeSpec spec)
    {
        if (spec.Gamma.Numerator < 0)
        {
            return $"Shaping {spec.Modulation} needs a code rate of at least "
                + $"{spec.BitsPerDimension - 1}/{spec.BitsPerDimension}, so that all parity fits in the signs.";
        }

        if ((spec.Rate - spec.Gamma).Numerator <= 0 || (HighestRate(spec) - spec.Rate).Numerator < 0)
        {
            return $"Shaped {spec.Modulation} at code rate {spec.CodeRate.Text()} carries more than {spec.Gamma} "
                + $"and at most {HighestRate(spec)} bits a dimension, not {spec.Rate}.";
        }

        return ShaperLimits.Frames.Objection(spec.BlockShaper!);
    }
}
