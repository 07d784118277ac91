using System.Globalization;
using Radio.Shaping.Ccdm;
using Radio.Shaping.Trellises;

namespace Radio.Shaping;

/// <summary>Which shapers exist, and how large one may be. Every check takes microseconds and builds nothing.</summary>
internal sealed record ShaperLimits(long MaxBytes, long MaxSteps)
{
    public const int MaxLength = 1024;
    public const int MinMantissa = BoundedTrellis.MinMantissa;
    public const int MaxMantissa = BoundedTrellis.MaxMantissa;

    private const double Mebibyte = 1 << 20;

    /// <summary>For a shaper that a user builds to study it. ESS fits at every length and rate.</summary>
    public static ShaperLimits Offline { get; } = new(3L << 30, 20_000_000_000);

    /// <summary>For a shaper in a mode, which any frame on the air can ask a receiver to build.</summary>
    public static ShaperLimits Frames { get; } = new(64L << 20, 400_000_000);

    public static void RequireValid(ShaperSpec spec) => ThrowIfAny(Invalidity(spec));

    /// <summary>Why this shaper cannot be built, in one line; null if it can.</summary>
    public string? Objection(ShaperSpec spec) => Invalidity(spec) ?? Excess(spec, ShaperCost.Of(spec));

    public void Require(ShaperSpec spec) => ThrowIfAny(Objection(spec));

    public void Require(ShaperSpec spec, ShaperCost cost) => ThrowIfAny(Excess(spec, cost));

    private static void ThrowIfAny(string? objection)
    {
        if (objection is not null)
        {
            throw new BadInputException(objection);
        }
    }

    private static string? Invalidity(ShaperSpec spec) =>
        ShaperRegistry.Find(spec.Kind) is ShaperFactory factory
            ? SizeObjection(spec)
                ?? MantissaObjection(spec, factory)
                ?? CompositionObjection(spec, factory)
                ?? Overload(spec, factory)
            : $"There is no shaper of kind {(int)spec.Kind}.";

    private static string? SizeObjection(ShaperSpec spec) =>
        spec switch
        {
            { Ask: not (4 or 8 or 16) } => $"Shapers work on 4-, 8- and 16-ASK, not {spec.Ask}-ASK.",
            { Length: < 1 or > MaxLength } => $"A shaping block has 1 to {MaxLength} amplitudes, not {spec.Length}.",
            _ => null,
        };

    private static string? MantissaObjection(ShaperSpec spec, ShaperFactory factory) =>
        spec.Mantissa switch
        {
            0 => null,
            _ when !factory.TakesMantissa => $"The {factory.Name} shaper takes no mantissa; ess, laroia and shell do.",
            < MinMantissa or > MaxMantissa =>
                $"A mantissa has {MinMantissa} to {MaxMantissa} bits, not {spec.Mantissa}.",
            _ => null,
        };

    private static string? CompositionObjection(ShaperSpec spec, ShaperFactory factory)
    {
        if (spec.Composition is not { } counts)
        {
            return null;
        }

        if (!factory.TakesComposition)
        {
            return $"Only the ccdm shaper takes a composition, not {factory.Name}.";
        }

        bool fillsBlock = counts.All(count => count >= 0) && counts.Sum(count => (long)count) == spec.Length;
        return fillsBlock && counts.Count == spec.Alphabet.Size
            ? null
            : $"A composition needs {spec.Alphabet.Size} counts, one for each amplitude of {spec.Ask}-ASK, "
                + $"that add up to {spec.Length}.";
    }

    private static string? Overload(ShaperSpec spec, ShaperFactory factory)
    {
        (string subject, int most) = spec.Composition is null
            ? ($"The {factory.Name} shaper", factory.MaxBits(spec.Alphabet, spec.Length))
            : ("This composition", Compositions.Bits(spec.Alphabet, spec.Composition));
        return spec.Bits < 0 || spec.Bits > most
            ? $"{subject} carries 0 to {most} bits in {spec.Length} {spec.Ask}-ASK amplitudes, not {spec.Bits}."
            : null;
    }

    private string? Excess(ShaperSpec spec, ShaperCost cost)
    {
        if (cost.Bytes <= MaxBytes && cost.Steps <= MaxSteps)
        {
            return null;
        }

        FormattableString memory =
            $"{Math.Ceiling(cost.Bytes / Mebibyte)} MiB, past the limit of {MaxBytes / Mebibyte} MiB";
        FormattableString work =
            $"{Math.Ceiling(cost.Steps / 1e6)} million steps to build, past the limit of {MaxSteps / 1e6} million";
        string need = (cost.Bytes > MaxBytes ? memory : work).ToString(CultureInfo.InvariantCulture);
        return $"The {ShaperRegistry.Of(spec.Kind).Name} shaper for {spec.Length} {spec.Ask}-ASK amplitudes "
            + $"needs {need}. Use a shorter block or a lower rate.";
    }
}
