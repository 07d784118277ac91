using Radio.Input;
using Radio.Pas;
using Radio.Shaping;

namespace Radio.Phy;

/// <summary>The keys of a mode string that choose its shaping.</summary>
internal static class ShapingKeys
{
    public const int MaxRateDenominator = 1024;

    // Four decimals name a fraction: 2.6667 is 8/3.
    private const double RateTolerance = 5.01e-5;

    public static ModeKey Shaper { get; } = new("shaper", ReadShaper, ShaperText);

    public static ModeKey Rate { get; } = new("rate", ReadRate, spec => spec.ShapedRate?.ToString());

    public static ModeKey Composition { get; } = new("composition", ReadComposition, spec => spec.Composition);

    public static ModeKey Weights { get; } = new("weights", ReadWeights, spec => spec.Weights);

    public static ModeKey ShapedBits { get; } =
        new("shaped-bits", ReadShapedBits, spec => spec.IsPartlyShaped ? $"{spec.ShapedBits}" : null);

    /// <summary>Those that every shaped format takes.</summary>
    public static IReadOnlyList<ModeKey> Common { get; } =
    [
        Shaper,
        Rate,
        new("n", ReadBlockLength, BlockLengthText),
        new("mantissa", ReadMantissa, spec => $"{spec.Mantissa}"),
    ];

    /// <summary>Fills in what the <paramref name="given"/> keys imply.</summary>
    public static ModeSpec Complete(ModeSpec spec, ICollection<ModeKey> given)
    {
        if (!given.Contains(Shaper))
        {
            spec = spec with { Shaper = ImpliedShaper(spec) };
        }

        // A uniform mode has a rate of its own, which may be stated but not changed.
        bool keepsOwnRate = !given.Contains(Rate) || spec.Rate == spec.Unshaped.Rate;
        return spec.Shaper is null && keepsOwnRate ? spec with { ShapedRate = null } : spec;
    }

    private static ShaperKind? ImpliedShaper(in ModeSpec spec) =>
        spec switch
        {
            { Composition: not null } => ShaperKind.Ccdm,
            { Weights: not null } => ShaperKind.Weighted,
            { ShapedRate: not null } => ShaperKind.Ess,
            _ => null,
        };

    private static ModeSpec ReadShaper(ModeSpec spec, string typed)
    {
        (string, ShaperKind?)[] choices =
        [
            (ShaperRegistry.NoShaper, null),
            .. ShaperRegistry.All.Select(factory => (factory.Name, (ShaperKind?)factory.Kind)),
        ];
        return spec with { Shaper = ModeKey.Choose("shaper", typed, choices) };
    }

    private static string ShaperText(ModeSpec spec) =>
        spec.Shaper is ShaperKind kind ? ShaperRegistry.Of(kind).Name : ShaperRegistry.NoShaper;

    private static ModeSpec ReadRate(ModeSpec spec, string typed)
    {
        const string Name = "Mode key rate";
        double rate = typed.Split('/') is [string top, string bottom]
            ? Quantity.Parse(top, Name) / Quantity.Parse(bottom, Name)
            : Quantity.Parse(typed, Name);
        if (rate is not (> 0 and < 100))
        {
            throw new BadInputException(
                $"{Name}: {typed} is no rate. Give bits for each real dimension, like 2.25 or 8/3."
            );
        }

        Fraction nearest = Fraction.Nearest(rate, MaxRateDenominator);
        if (Math.Abs(nearest.Value - rate) > RateTolerance)
        {
            throw new BadInputException(
                $"{Name}: {typed} is no fraction with a denominator of at most {MaxRateDenominator}. "
                    + $"The nearest is rate={nearest}."
            );
        }

        return spec with
        {
            ShapedRate = nearest,
        };
    }

    private static ModeSpec ReadBlockLength(ModeSpec spec, string typed) =>
        spec with
        {
            GivenBlockLength = Integer(typed, "n", 1, ShaperLimits.MaxLength),
        };

    private static string? BlockLengthText(ModeSpec spec) =>
        spec.BlockLength == spec.DefaultBlockLength ? null : $"{spec.BlockLength}";

    private static ModeSpec ReadMantissa(ModeSpec spec, string typed) =>
        spec with
        {
            Mantissa = Integer(typed, "mantissa", ShaperLimits.MinMantissa, ShaperLimits.MaxMantissa),
        };

    private static ModeSpec ReadComposition(ModeSpec spec, string typed)
    {
        IEnumerable<int> counts = typed
            .Split(':')
            .Select(count => Integer(count, "composition", 0, ShaperLimits.MaxLength));
        return spec with { Composition = string.Join(':', counts) };
    }

    private static ModeSpec ReadWeights(ModeSpec spec, string typed)
    {
        int[] weights = [.. typed.Split(':').Select(weight => AmplitudeWeights.Parse(weight, "Mode key weights"))];
        return AmplitudeWeights.Objection(weights, 2 * Alphabet.MaxSize) is string objection
            ? throw new BadInputException($"Mode key weights: {objection}")
            : spec with
            {
                Weights = AmplitudeWeights.Text(new AmplitudeWeights(weights).Reduced, ':'),
            };
    }

    private static ModeSpec ReadShapedBits(ModeSpec spec, string typed) =>
        spec with
        {
            GivenShapedBits = Integer(typed, "shaped-bits", 1, int.Log2(Alphabet.MaxSize)),
        };

    private static int Integer(string typed, string key, int least, int most) =>
        (int)Quantity.ParseInteger(typed, $"Mode key {key}", least, most);
}
