using System.Numerics;
using Radio.Shaping.Arithmetic;
using Radio.Shaping.Trellises;

namespace Radio.Shaping;

internal sealed class WeightedFactory() : SphereFactory(ShaperKind.Weighted, "weighted")
{
    public override bool TakesMantissa => true;

    public override bool TakesWeights => true;

    // Rounded counts of three branches, say, add up to less than all the sequences.
    public override bool MayFallShort(ShaperSpec spec) => true;

    public override int MaxBits(ShaperSpec spec) =>
        (int)BigInteger.Pow(spec.Branches.Count, spec.Length).GetBitLength() - 1;

    public override ShaperCost Cost(ShaperSpec spec, int budget) => TrellisCost(spec, budget, trellises: 1);

    public override int BudgetFor(ShaperSpec spec, int maxEnergy) =>
        new AmplitudeWeights(spec.Weights!).BudgetFor(spec.Length, maxEnergy);

    public override IShaper? TryCreate(ShaperSpec spec)
    {
        int ample = AmpleBudget(spec);
        Trellis trellis = Sphere(spec, ample);
        return LeastBudget(ample, spec.Bits, trellis.Total) is int least
            ? Create(spec, trellis, least, spec.Bits)
            : null;
    }

    public override Shaper CreateForBudget(ShaperSpec spec, int budget)
    {
        ShaperLimits.Offline.Require(spec, Cost(spec, budget));
        Trellis trellis = Sphere(spec, budget);
        return Create(spec, trellis, budget, Limbs.BitLength(trellis.Total(budget)) - 1);
    }

    private static WeightedShaper Create(ShaperSpec spec, Trellis trellis, int budget, int bits) =>
        new(spec.Alphabet, new(spec.Weights!), trellis, budget, bits);
}
