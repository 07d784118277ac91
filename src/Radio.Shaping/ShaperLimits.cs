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

    public void Require(ShaperSpec spec, int budget) => ThrowIfAny(Excess(spec, ShaperCost.Of(spec, budget)));

    private static void ThrowIfAny(string? objection)
    {
        if (objection is not null)
        {
            throw new BadInputException(objection);
        }
    }

    private static string? Invalidity(ShaperSpec spec) =>
        spec switch
        {
            _ when !Enum.IsDefined(spec.Kind) => $"There is no shaper of kind {(int)spec.Kind}.",
            { Ask: not (4 or 8 or 16) } => $"Shapers work on 4-, 8- and 16-ASK, not {spec.Ask}-ASK.",
            { Length: < 1 or > MaxLength } => $"A shaping block has 1 to {MaxLength} amplitudes, not {spec.Length}.",
            { Mantissa: not 0 } when !spec.Kind.HasBoundedPrecision() =>
                $"The {spec.Kind.Text()} shaper takes no mantissa; ess, laroia and shell do.",
            { Mantissa: not 0 and (< MinMantissa or > MaxMantissa) } =>
                $"A mantissa has {MinMantissa} to {MaxMantissa} bits, not {spec.Mantissa}.",
            { Composition: not null, Kind: not ShaperKind.Ccdm } =>
                $"Only the ccdm shaper takes a composition, not {spec.Kind.Text()}.",
            { Composition: { } counts }
                when counts.Count != spec.Ask / 2
                    || counts.Any(count => count < 0)
                    || counts.Sum(count => (long)count) != spec.Length =>
                $"A composition needs {spec.Ask / 2} counts, one for each amplitude of {spec.Ask}-ASK, that add up to {spec.Length}.",
            _ => Overload(spec),
        };

    private static string? Overload(ShaperSpec spec)
    {
        int most = spec.Composition is null
            ? Shapers.MaxBits(spec.Kind, spec.Ask, spec.Length)
            : Compositions.Bits(new Alphabet(spec.Ask), spec.Composition);
        string subject = spec.Composition is null ? $"The {spec.Kind.Text()} shaper" : "This composition";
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

        string need =
            cost.Bytes > MaxBytes
                ? string.Create(
                    CultureInfo.InvariantCulture,
                    $"{Math.Ceiling(cost.Bytes / Mebibyte)} MiB, past the limit of {MaxBytes / Mebibyte} MiB"
                )
                : string.Create(
                    CultureInfo.InvariantCulture,
                    $"{Math.Ceiling(cost.Steps / 1e6)} million steps to build, past the limit of {MaxSteps / 1e6} million"
                );
        return $"The {spec.Kind.Text()} shaper for {spec.Length} {spec.Ask}-ASK amplitudes needs {need}. Use a shorter block or a lower rate.";
    }
}
