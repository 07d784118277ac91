using Radio.Shaping.Ccdm;

namespace Radio.Shaping;

/// <summary>
/// A shaper to study. Unlike those in frames, it may be sized by energy, and may be a look-up table or a single shell.
/// </summary>
internal sealed record ShaperRequest(string Kind, int Ask, int Length)
{
    public const string LookUpTable = "lut";
    public const string SingleShell = "single-shell";

    public static IReadOnlyList<string> Kinds { get; } =
    [.. ShaperRegistry.BuiltIn.Select(factory => factory.Name), LookUpTable, SingleShell];

    public int? Bits { get; init; }

    public int? MaxEnergy { get; init; }

    public int Mantissa { get; init; }

    public IReadOnlyList<int>? Composition { get; init; }

    public IReadOnlyList<int>? Weights { get; init; }

    /// <inheritdoc cref="ShaperSpec.ShapedBits"/>
    public int ShapedBits { get; init; }

    /// <summary>The table and the single shell are both ordered by the ESS algorithm.</summary>
    public ShaperKind Algorithm =>
        ShaperRegistry.BuiltIn.FirstOrDefault(factory => factory.Name == Kind)?.Kind ?? ShaperKind.Ess;

    public Shaper Build()
    {
        if (Kind is LookUpTable or SingleShell && (Mantissa != 0 || Composition is not null))
        {
            throw new BadInputException($"The {Kind} shaper takes neither a mantissa nor a composition.");
        }

        var spec = new ShaperSpec(Algorithm, Ask, Length, 0)
        {
            Mantissa = Mantissa,
            Composition = Composition,
            Weights = Weights,
            ShapedBits = ShapedBits,
        };
        spec = spec with { Bits = Bits ?? spec.UnshapedBits * Length };
        ShaperLimits.RequireValid(spec);
        Shaper inner = BuildInner(spec.Inner);
        return spec.UnshapedBits == 0 ? inner : new PartialShaper(inner, spec.UnshapedBits);
    }

    private Shaper BuildInner(ShaperSpec spec)
    {
        if (Kind == LookUpTable)
        {
            LookUpShaper.RequireSmall(spec.Alphabet, Length, spec.Bits);
            return new LookUpShaper(BuildSphere(spec));
        }

        if (Kind == SingleShell)
        {
            return SingleShells.Build(spec, MaxEnergy);
        }

        return Algorithm == ShaperKind.Ccdm
            ? Shapers.Build(spec with { Bits = Bits is null ? CcdmBits(spec) : spec.Bits })
            : BuildSphere(spec);
    }

    private Shaper BuildSphere(ShaperSpec spec) =>
        MaxEnergy is int energy && ShaperRegistry.Of(spec.Kind) is SphereFactory factory
            ? factory.CreateForBudget(spec, factory.BudgetFor(spec, energy))
            : Shapers.Build(spec);

    // The most bits of the given composition, or of any within the energy. The least energy grows with the bits, so
    // bisect.
    private int CcdmBits(ShaperSpec spec)
    {
        Alphabet alphabet = spec.Alphabet;
        if (Composition is not null)
        {
            return Compositions.Bits(alphabet, Composition);
        }

        int budget = SphereSize.BudgetFor(spec, MaxEnergy ?? Length);
        (int fits, int tooMany) = (0, Shapers.MaxBits(ShaperKind.Ccdm, spec.Ask, Length) + 1);
        while (tooMany - fits > 1)
        {
            int bits = (fits + tooMany) / 2;
            bool withinEnergy = Compositions.Weight(CompositionSearch.Best(alphabet, Length, bits)) <= budget;
            (fits, tooMany) = withinEnergy ? (bits, tooMany) : (fits, bits);
        }

        return fits;
    }
}
