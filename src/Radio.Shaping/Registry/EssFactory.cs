using Radio.Shaping.Arithmetic;
using Radio.Shaping.Trellises;

namespace Radio.Shaping;

/// <summary>ESS; or optimum ESS, which keeps a second, pruned trellis.</summary>
internal sealed class EssFactory(ShaperKind kind, string name, bool pruned) : SphereFactory(kind, name)
{
    public override bool TakesMantissa => !pruned;

    public override ShaperCost Cost(ShaperSpec spec) => IsCube(spec) ? ShaperCost.WithoutTables(spec) : base.Cost(spec);

    public override ShaperCost Cost(ShaperSpec spec, int budget) => TrellisCost(spec, budget, pruned ? 2 : 1);

    public override IShaper? TryCreate(ShaperSpec spec)
    {
        if (IsCube(spec))
        {
            return new CubeShaper(spec.Alphabet, spec.Length);
        }

        int ample = AmpleBudget(spec);
        Trellis trellis = Sphere(spec, ample);
        return LeastBudget(ample, spec.Bits, trellis.Total) is int least ? Create(trellis, least, spec.Bits) : null;
    }

    public override Shaper CreateForBudget(ShaperSpec spec, int budget)
    {
        if (budget == spec.Length * spec.Alphabet.MaxWeight)
        {
            return new CubeShaper(spec.Alphabet, spec.Length);
        }

        ShaperLimits.Offline.Require(spec, Cost(spec, budget));
        Trellis trellis = Sphere(spec, budget);
        int bits = Limbs.BitLength(trellis.Total(budget)) - 1;

        // Pruning takes away whole shells, if the bits fit without them.
        int used = pruned ? LeastBudget(budget, bits, trellis.Total) ?? budget : budget;
        return Create(trellis, used, bits);
    }

    private bool IsCube(ShaperSpec spec) => spec.Bits == MaxBits(spec);

    private Shaper Create(Trellis trellis, int budget, int bits) =>
        pruned && budget > 0
            ? new OptimumEssShaper((FullTrellis)trellis, budget, bits)
            : new EssShaper(trellis, budget, bits);
}
