using Radio.Input;

namespace Radio.Shaping;

/// <summary>Reads a <see cref="ShaperRequest"/> from the flags of <c>radio shaper</c>, or from the keywords of Python and C.</summary>
/// <param name="text">The value of one of the <see cref="Keys"/>, or null if it was not given.</param>
/// <param name="items">The same for a list.</param>
/// <param name="spell">A key as the user types it.</param>
internal sealed class ShaperRequestReader(
    Func<string, string?> text,
    Func<string, string[]?> items,
    Func<string, string> spell
)
{
    private const int UsualAsk = 8;
    private const double PmfTolerance = 0.01;

    public static string[] Keys =>
        ["ask", "n", "emax", "bits", "kind", "shaped_bits", "mantissa", "composition", "weights", "pmf", "resolution"];

    /// <summary>The shaper, and the pmf that it is to follow if one was given.</summary>
    public (ShaperRequest Request, double[]? Target) Read()
    {
        double[]? target = ReadPmf();
        int[]? weights = ReadWeights(target);
        int[]? counts = items("composition")
            ?.Select(item => ParseInteger(item, "composition", 0, ShaperLimits.MaxLength))
            .ToArray();
        string usualKind = (weights, counts) switch
        {
            (not null, _) => "weighted",
            (_, not null) => "ccdm",
            _ => "ess",
        };
        var request = new ShaperRequest(
            KnownNames.Resolve(text("kind") ?? usualKind, ShaperRequest.Kinds, "shaper"),
            ReadAsk(counts),
            Integer("n", 1, ShaperLimits.MaxLength)
                ?? counts?.Sum()
                ?? throw new BadInputException($"Give the number of amplitudes in a sequence, as {spell("n")}.")
        )
        {
            Bits = Integer("bits", 0, int.MaxValue),
            MaxEnergy = Integer("emax", 0, int.MaxValue),
            ShapedBits = Integer("shaped_bits", 1, int.Log2(Alphabet.MaxSize)) ?? 0,
            Mantissa = Integer("mantissa", ShaperLimits.MinMantissa, ShaperLimits.MaxMantissa) ?? 0,
            Composition = counts,
            Weights = weights,
        };
        string sizes = $"{spell("emax")} or {spell("bits")}";
        string? objection = request switch
        {
            { Bits: not null, MaxEnergy: not null } => $"Give {sizes}, not both.",
            { Composition: not null, MaxEnergy: not null } =>
                $"A composition fixes the energy, so leave out {spell("emax")}.",
            { Bits: null, MaxEnergy: null, Composition: null } => $"Give the size of the shaper, as {sizes}.",
            _ => null,
        };
        return objection is null ? (request, target) : throw new BadInputException(objection);
    }

    private int ParseInteger(string value, string key, int min, int max) =>
        (int)Quantity.ParseInteger(value, spell(key), min, max);

    private int? Integer(string key, int min, int max) =>
        text(key) is string value ? ParseInteger(value, key, min, max) : null;

    // With shaped bits, a composition is that of the inner shaper, and says nothing of the constellation.
    private int ReadAsk(int[]? counts)
    {
        int filled = 2 * (counts?.Length ?? 0);
        bool fillsOne = Alphabet.Exists(filled) && text("shaped_bits") is null;
        return Integer("ask", 4, 2 * Alphabet.MaxSize) ?? (fillsOne ? filled : UsualAsk);
    }

    private double[]? ReadPmf()
    {
        double[]? given = items("pmf")?.Select(item => Quantity.Parse(item, spell("pmf"), 0, 1)).ToArray();
        return given is null || Math.Abs(given.Sum() - 1) <= PmfTolerance
            ? given
            : throw new BadInputException($"{spell("pmf")}: the probabilities add up to {given.Sum():0.####}, not 1.");
    }

    private int[]? ReadWeights(double[]? target)
    {
        string[]? given = items("weights");
        string? steps = text("resolution");
        if (target is null)
        {
            return steps is null
                ? given?.Select(item => AmplitudeWeights.Parse(item, spell("weights"))).ToArray()
                : throw new BadInputException(
                    $"{spell("resolution")} turns a {spell("pmf")} into weights, so it needs one."
                );
        }

        double perHalving = steps is null
            ? AmplitudeWeights.DefaultResolution
            : Quantity.Parse(steps, spell("resolution"), 0.1, 1000);
        return given is null
            ? AmplitudeWeights.FromPmf(target, perHalving)
            : throw new BadInputException($"Give {spell("weights")} or {spell("pmf")}, not both.");
    }
}
