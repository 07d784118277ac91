using Radio.Shaping.Arithmetic;
using Radio.Shaping.Trellises;

namespace Radio.Shaping;

/// <summary>A kind of shaper whose sequences are those up to some energy, counted as a budget of weight.</summary>
internal abstract class SphereFactory(ShaperKind kind, string name) : ShaperFactory(kind, name)
{
    /// <summary>What a call costs, in steps, besides its limbs.</summary>
    protected const int CallSteps = 12;

    /// <summary>
    /// The least budget, up to <paramref name="maxBudget"/>, that has 2^<paramref name="bits"/> sequences.
    /// </summary>
    public static int? LeastBudget(int maxBudget, int bits, Func<int, ulong[]> count)
    {
        for (int budget = 0; budget <= maxBudget; budget++)
        {
            if (Limbs.BitLength(count(budget)) > bits)
            {
                return budget;
            }
        }

        return null;
    }

    public override ShaperCost Cost(ShaperSpec spec) => Cost(spec, AmpleBudget(spec));

    public abstract ShaperCost Cost(ShaperSpec spec, int budget);

    /// <summary>
    /// The shaper of a given budget, with all the bits that it can carry in place of those in the spec.
    /// </summary>
    /// <exception cref="BadInputException">It is past <see cref="ShaperLimits.Offline"/>.</exception>
    public abstract Shaper CreateForBudget(ShaperSpec spec, int budget);

    public override string Shortfall(ShaperSpec spec) =>
        $"With a {spec.Mantissa}-bit mantissa, the {Name} shaper cannot carry {Load(spec)}. "
        + "Use a longer mantissa or a lower rate.";

    /// <summary>The budget of the largest sphere within what <see cref="Shaper.MaxEnergy"/> measures.</summary>
    public virtual int BudgetFor(ShaperSpec spec, int maxEnergy) => SphereSize.BudgetFor(spec, maxEnergy);

    protected static Trellis Sphere(ShaperSpec spec, int budget) =>
        Trellis.Create(spec.Branches, spec.Length, budget, Region.Sphere, spec.Mantissa);

    protected static int AmpleBudget(ShaperSpec spec) =>
        SphereSize.AmpleBudget(spec.Branches, spec.Length, spec.Bits, spec.Mantissa);

    /// <summary>The memory besides the tables, which holds one count for each budget.</summary>
    protected static long FixedBytes(ShaperSpec spec, int budget) =>
        ShaperCost.WithoutTables(spec).Bytes + 8L * (Shaper.WidthFor(spec.Alphabet, spec.Length) + 4) * (budget + 2);

    protected static ShaperCost TrellisCost(ShaperSpec spec, int budget, int trellises)
    {
        long bytes = trellises * Trellis.BytesFor(spec.Branches, spec.Length, budget, spec.Mantissa);
        long branches = (long)trellises * spec.Length * (budget + 1) * spec.Branches.Count;
        long exactSteps = bytes / 8 * spec.Branches.Count / 2 + branches * CallSteps / 2;

        // The pmf of a rounded trellis follows a path from each node until its probability is lost in rounding.
        long roundedSteps = branches * 5 * CallSteps;
        return new(FixedBytes(spec, budget) + bytes, spec.Mantissa == 0 ? exactSteps : roundedSteps);
    }
}
