namespace Radio.Shaping;

/// <summary>
/// A library user's kind of shaper. What it returns is checked, since it sets the power and the priors.
/// </summary>
internal sealed class UserFactory(ShaperKind kind, string name, Func<ShaperSpec, IShaper?> create)
    : ShaperFactory(kind, name)
{
    // Its real size is unknown. The default ESS trellis is this large, and the cache then keeps at most 384 of them.
    private const long AssumedBytes = 256 << 10;

    // Loose enough for probabilities that were rounded to three decimals.
    private const double PmfTolerance = 0.01;

    public override ShaperCost Cost(ShaperSpec spec) => new(AssumedBytes, 0);

    public override bool MayFallShort(ShaperSpec spec) => true;

    public override IShaper? TryCreate(ShaperSpec spec)
    {
        IShaper? shaper = create(spec);
        return shaper is not null && Flaw(shaper, spec) is string flaw
            ? throw new BadInputException($"Asked for {Load(spec)}, the {Name} shaper {flaw}.")
            : shaper;
    }

    private static string? Flaw(IShaper shaper, ShaperSpec spec)
    {
        if ((shaper.Ask, shaper.Length, shaper.Bits) != (spec.Ask, spec.Length, spec.Bits))
        {
            return $"gave {Load(new(spec.Kind, shaper.Ask, shaper.Length, shaper.Bits))}";
        }

        IReadOnlyList<double> pmf = shaper.Pmf;
        if (pmf.Count != spec.Alphabet.Size || !pmf.All(p => p >= 0) || Math.Abs(pmf.Sum() - 1) > PmfTolerance)
        {
            return $"has no Pmf of {spec.Alphabet.Size} probabilities that add up to 1";
        }

        double energy = spec.Length * Alphabet.MeanEnergy(pmf);
        return Math.Abs(shaper.EnergyInUse / energy - 1) <= PmfTolerance
            ? null
            : FormattableString.Invariant(
                $"has an EnergyInUse of {shaper.EnergyInUse}, where its Pmf gives {energy:0.###}"
            );
    }
}
