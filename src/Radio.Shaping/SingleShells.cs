using Radio.Shaping.Trellises;

namespace Radio.Shaping;

/// <summary>Codes whose sequences all have one energy. They are for comparison, and no frame can name one.</summary>
internal static class SingleShells
{
    /// <summary>
    /// The shell of <paramref name="energy"/> if given, or else the least that carries the spec's bits.
    /// </summary>
    public static Shaper Build(ShaperSpec spec, int? energy = null)
    {
        ShaperLimits.RequireValid(spec);
        int budget = energy is int given
            ? SphereSize.BudgetFor(spec, given)
            : SphereSize.AmpleShell(spec.Alphabet, spec.Length, spec.Bits);
        var ess = (SphereFactory)ShaperRegistry.Of(ShaperKind.Ess);
        ShaperLimits.Offline.Require(spec, ess.Cost(spec, budget));
        var trellis = new FullTrellis(spec.Alphabet, spec.Length, budget, Region.Shell);
        string amplitudes = $"{spec.Length} {spec.Ask}-ASK amplitudes";
        if (energy is null)
        {
            return SphereFactory.LeastBudget(budget, spec.Bits, trellis.Total) is int least
                ? new EssShaper(trellis, least, spec.Bits)
                : throw new BadInputException($"No single shell of {amplitudes} carries {spec.Bits} bits.");
        }

        int bits = trellis.BitLength(0, budget) - 1;
        return bits >= 0 && energy == Alphabet.Energy(spec.Length, budget)
            ? new EssShaper(trellis, budget, bits)
            : throw new BadInputException($"No sequence of {amplitudes} has energy {energy}.");
    }
}
