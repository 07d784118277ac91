using Radio.Coding;
using Radio.Pas;
using Radio.Shaping;

namespace Radio.Phy;

/// <summary>Which modes exist. The same rules judge what a user types and what a signal field on the air asks for.</summary>
internal static class ModeRules
{
    /// <summary>Why there is no such mode, as a sentence; null if there is.</summary>
    public static string? Objection(in ModeSpec spec) =>
        CodeObjection(spec)
        ?? (
            spec.Shaper is null
                ? UniformObjection(spec)
                : CarrierObjection(spec) ?? RateObjection(spec) ?? ShaperObjection(spec)
        );

    /// <summary>The lowest rate is just above gamma; this is the highest.</summary>
    public static Fraction HighestRate(in ModeSpec spec) => spec.Unshaped.Rate;

    private static string? CodeObjection(in ModeSpec spec)
    {
        if (spec.Format != FrameFormat.Pas)
        {
            return spec.Mcs < 0 || (spec.Format == FrameFormat.Legacy && (spec.Ldpc || spec.ShortGuard))
                ? "The standard has no such mode."
                : null;
        }

        if (!spec.Ldpc && spec.CodeLength != 0)
        {
            return "Only code=ldpc has a code-length.";
        }

        int codedBits = spec.Subcarriers * spec.BitsPerSubcarrier;
        return !spec.Ldpc && codedBits % spec.CodeRate.Denominator() != 0
            ? $"At code rate {spec.CodeRate.Text()}, a symbol of {codedBits} coded bits holds no whole number of data bits."
            : null;
    }

    private static string? UniformObjection(in ModeSpec spec) =>
        spec.ShapedRate is not null
            ? $"Without a shaper the rate is {spec.Unshaped.Rate}, which the constellation and the code rate set."
        : spec != spec.Unshaped ? "The keys n, mantissa and composition need a shaper."
        : null;

    private static string? CarrierObjection(in ModeSpec spec) =>
        spec switch
        {
            { Format: FrameFormat.Pas } => null,
            { BitsPerSubcarrier: < 4 } => "BPSK and QPSK have no amplitudes to shape.",
            { Ldpc: true } => "A compatible shaped frame needs the convolutional code.",
            _ when CodedSymbol.RotationForShaping(spec.Subcarriers, spec.BitsPerSubcarrier, spec.CodeRate) != 0 =>
                $"Behind the interleaver of {spec.Unshaped}, some amplitude bits depend on others, so they cannot all be chosen.",
            { ShapedRate: null } => "A compatible shaped frame needs a rate.",
            _ => null,
        };

    private static string? RateObjection(in ModeSpec spec)
    {
        string constellation = $"{1 << spec.BitsPerSubcarrier}-QAM";
        if (spec.Gamma.Numerator < 0)
        {
            return $"Shaping {constellation} needs a code rate of at least {spec.BitsPerDimension - 1}/{spec.BitsPerDimension}, so that all parity fits in the signs.";
        }

        return (spec.Rate - spec.Gamma).Numerator <= 0 || (HighestRate(spec) - spec.Rate).Numerator < 0
            ? $"Shaped {constellation} at code rate {spec.CodeRate.Text()} carries more than {spec.Gamma} and at most {HighestRate(spec)} bits a dimension, not {spec.Rate}."
            : null;
    }

    private static string? ShaperObjection(in ModeSpec spec)
    {
        ShaperSpec shaper = spec.BlockShaper!;
        string? objection = ShaperLimits.Frames.Objection(shaper);
        if (objection is null && shaper is { Kind: ShaperKind.Laroia or ShaperKind.ShellMapping, Mantissa: not 0 })
        {
            // Only building these shows whether their rounded shells hold the bits.
            try
            {
                ShaperCache.Get(shaper);
            }
            catch (BadInputException error)
            {
                return error.Message;
            }
        }

        return objection;
    }
}
