using System.Globalization;
using Radio.Shaping.Ccdm;
using Radio.Shaping.Trellises;

namespace Radio.Shaping;

/// <summary>Which shapers exist, and how large one may be. No check builds anything.</summary>
internal sealed record ShaperLimits(long MaxBytes, long MaxSteps)
{
    public const int MaxLength = 1024;
    public const int MinMantissa = BoundedTrellis.MinMantissa;
    public const int MaxMantissa = BoundedTrellis.MaxMantissa;

    private const double Mebibyte = 1 << 20;

    /// <summary>For a shaper that a user builds to study it. Up to 16-ASK, ESS fits at every length and rate.</summary>
    public static ShaperLimits Offline { get; } = new(3L << 30, 20_000_000_000);

    /// <summary>For a shaper in a mode, which any frame on the air can ask a receiver to build.</summary>
    public static ShaperLimits Frames { get; } = new(64L << 20, 400_000_000);

    public static void RequireValid(ShaperSpec spec) => ThrowIfAny(Invalidity(spec));

    /// <summary>Why this shaper cannot be built, in one line; null if it can. It takes microseconds.</summary>
    public string? Objection(ShaperSpec spec) => Invalidity(spec) ?? Excess(spec.Inner, ShaperCost.Of(spec.Inner));

    /// <summary>For a shaper that is about to be built, which must also fit the memory at hand.</summary>
    public void Require(ShaperSpec spec)
    {
        RequireValid(spec);
        Require(spec.Inner, ShaperCost.Of(spec.Inner));
    }

    /// <inheritdoc cref="Require(ShaperSpec)"/>
    public void Require(ShaperSpec spec, ShaperCost cost) => ThrowIfAny(Excess(spec, cost) ?? Shortage(spec, cost));

    private static void ThrowIfAny(string? objection)
    {
        if (objection is not null)
        {
            throw new BadInputException(objection);
        }
    }

    private static string? Invalidity(ShaperSpec spec) =>
        ShaperRegistry.Find(spec.Kind) is ShaperFactory factory
            ? SizeObjection(spec) ?? PartialObjection(spec) ?? InnerObjection(spec, factory)
            : $"There is no shaper of kind {(int)spec.Kind}.";

    private static string? SizeObjection(ShaperSpec spec) =>
        spec switch
        {
            _ when !Alphabet.Exists(spec.Ask) => $"Shapers work on 4-, 8-, 16-, 32- and 64-ASK, not {spec.Ask}-ASK.",
            { Length: < 1 or > MaxLength } => $"A shaping block has 1 to {MaxLength} amplitudes, not {spec.Length}.",
            _ => null,
        };

    private static string? PartialObjection(ShaperSpec spec)
    {
        int most = spec.Alphabet.BitsPerAmplitude;
        if (spec.ShapedBits < 0 || spec.ShapedBits > most)
        {
            return $"{spec.Ask}-ASK has {most} amplitude bits, so 1 to {most} can be shaped, not {spec.ShapedBits}.";
        }

        int unshaped = spec.UnshapedBits * spec.Length;
        return unshaped > 0 && spec.Bits < unshaped
            ? $"The unshaped bits of {spec.Length} amplitudes alone carry {unshaped} bits, which is more than {spec.Bits}."
            : null;
    }

    private static string? InnerObjection(ShaperSpec spec, ShaperFactory factory)
    {
        ShaperSpec inner = spec.Inner;
        if (inner.Ask > factory.LargestAsk)
        {
            int most = new Alphabet(factory.LargestAsk).BitsPerAmplitude;
            return $"The {factory.Name} shaper shapes at most {most} bits of an amplitude. Set shaped-bits to {most} or less.";
        }

        string? objection = MantissaObjection(inner, factory)
            ?? CompositionObjection(inner, factory)
            ?? WeightsObjection(inner, factory)
            ?? Overload(inner, factory);
        return objection is null || spec.UnshapedBits == 0
            ? objection
            : $"With {spec.UnshapedBits * spec.Length} bits unshaped, the inner shaper is on {inner.Ask}-ASK. {objection}";
    }

    private static string? WeightsObjection(ShaperSpec spec, ShaperFactory factory) =>
        (spec.Weights, factory.TakesWeights) switch
        {
            (null, false) => null,
            (null, true) => "The weighted shaper needs weights, one for each amplitude.",
            (_, false) => $"Only the weighted shaper takes weights, not {factory.Name}.",
            _ => AmplitudeWeights.Objection(spec.Weights, spec.Ask),
        };

    private static string? MantissaObjection(ShaperSpec spec, ShaperFactory factory) =>
        spec.Mantissa switch
        {
            0 => null,
            _ when !factory.TakesMantissa =>
                $"The {factory.Name} shaper takes no mantissa; ess, laroia, shell and weighted do.",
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
            ? ($"The {factory.Name} shaper", factory.MaxBits(spec))
            : ("This composition", Compositions.Bits(spec.Alphabet, spec.Composition));
        return spec.Bits < 0 || spec.Bits > most
            ? $"{subject} carries 0 to {most} bits in {spec.Length} {spec.Ask}-ASK amplitudes, not {spec.Bits}."
            : null;
    }

    private static string? Shortage(ShaperSpec spec, ShaperCost cost) =>
        MemoryAtHand.ShortOf(cost.Bytes) is long left
            ? $"{Subject(spec)} needs {Math.Ceiling(cost.Bytes / Mebibyte)} MiB, and only {Math.Floor(left / Mebibyte)} MiB "
                + "of memory is at hand. Free some, raise the container's limit, or use a shorter block or a lower rate."
            : null;

    private static string Subject(ShaperSpec spec) =>
        $"The {ShaperRegistry.Of(spec.Kind).Name} shaper for {spec.Length} {spec.Ask}-ASK amplitudes";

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
        return $"{Subject(spec)} needs {need}. "
            + $"Use a shorter block{(spec.Ask > 16 ? ", fewer shaped bits" : "")} or a lower rate.";
    }
}
