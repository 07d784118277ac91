using Radio.Shaping.Arithmetic;
using Radio.Shaping.Ccdm;
using Radio.Shaping.ShellMapping;
using Radio.Shaping.Trellises;

namespace Radio.Shaping;

/// <summary>Builds shapers.</summary>
public static class Shapers
{
    /// <summary>Builds the tables of a shaper. Keep it: building costs far more than shaping.</summary>
    /// <exception cref="BadInputException">No such shaper exists, or it is past the limits on memory and work.</exception>
    public static IShaper Create(ShaperSpec spec)
    {
        ArgumentNullException.ThrowIfNull(spec);
        return Build(spec);
    }

    /// <summary>At least the memory that the tables of a valid spec take. It builds nothing.</summary>
    internal static long EstimateBytes(ShaperSpec spec) => ShaperCost.Of(spec).Bytes;

    /// <summary>The most bits that a sequence can carry. CCDM stays some way below the others.</summary>
    internal static int MaxBits(ShaperKind kind, int ask, int length)
    {
        var alphabet = new Alphabet(ask);
        return kind == ShaperKind.Ccdm
            ? Compositions.Bits(alphabet, Compositions.Balanced(alphabet, length))
            : length * alphabet.BitsPerAmplitude;
    }

    internal static Shaper Build(ShaperSpec spec)
    {
        ShaperLimits.Offline.Require(spec);
        var alphabet = new Alphabet(spec.Ask);
        if (spec.Kind == ShaperKind.Ccdm)
        {
            return new CcdmShaper(
                alphabet,
                spec.Composition ?? CompositionSearch.Best(alphabet, spec.Length, spec.Bits),
                spec.Bits
            );
        }

        if (IsCube(spec))
        {
            return new CubeShaper(alphabet, spec.Length);
        }

        int ample = SphereSize.AmpleBudget(alphabet, spec.Length, spec.Bits, spec.Mantissa);
        if (spec.Kind is ShaperKind.Laroia or ShaperKind.ShellMapping)
        {
            (IShellCode code, ulong[][] starts) = Shells(spec, ample);
            int last = LeastBudget(ample, spec.Bits, budget => starts[budget + 1]) ?? throw TooSmall(spec);
            return new ShellOrderShaper(alphabet, spec.Length, spec.Bits, code, starts[..(last + 2)]);
        }

        Trellis trellis = Trellis.Create(alphabet, spec.Length, ample, Region.Sphere, spec.Mantissa);
        int least = LeastBudget(ample, spec.Bits, trellis.Total) ?? throw TooSmall(spec);
        return spec.Kind == ShaperKind.OptimumEss && least > 0
            ? new OptimumEssShaper((FullTrellis)trellis, least, spec.Bits)
            : new EssShaper(trellis, least, spec.Bits);
    }

    /// <summary>A sphere shaper of a given maximum energy, with all the bits that it can carry in place of those in the spec.</summary>
    internal static Shaper BuildForEnergy(ShaperSpec spec, int maxEnergy)
    {
        int budget = BudgetFor(spec, maxEnergy);
        var alphabet = new Alphabet(spec.Ask);
        if (spec.Kind is ShaperKind.Ess or ShaperKind.OptimumEss && budget == spec.Length * alphabet.MaxWeight)
        {
            return new CubeShaper(alphabet, spec.Length);
        }

        ShaperLimits.Offline.Require(spec, budget);
        if (spec.Kind is ShaperKind.Laroia or ShaperKind.ShellMapping)
        {
            (IShellCode code, ulong[][] starts) = Shells(spec, budget);
            return new ShellOrderShaper(alphabet, spec.Length, Limbs.BitLength(starts[^1]) - 1, code, starts);
        }

        Trellis trellis = Trellis.Create(alphabet, spec.Length, budget, Region.Sphere, spec.Mantissa);
        int bits = Limbs.BitLength(trellis.Total(budget)) - 1;
        if (spec.Kind == ShaperKind.Ess)
        {
            return new EssShaper(trellis, budget, bits);
        }

        // Pruning takes away whole shells, if the bits fit without them.
        int least = LeastBudget(budget, bits, trellis.Total) ?? budget;
        return least > 0
            ? new OptimumEssShaper((FullTrellis)trellis, least, bits)
            : new EssShaper(trellis, least, bits);
    }

    /// <summary>The sequences of one energy: <paramref name="energy"/> if given, or else the least that carries the spec's bits.</summary>
    internal static Shaper BuildSingleShell(ShaperSpec spec, int? energy = null)
    {
        ShaperLimits.RequireValid(spec);
        var alphabet = new Alphabet(spec.Ask);
        int budget = energy is int given
            ? BudgetFor(spec, given)
            : SphereSize.AmpleShell(alphabet, spec.Length, spec.Bits);
        ShaperLimits.Offline.Require(spec, budget);
        var trellis = new FullTrellis(alphabet, spec.Length, budget, Region.Shell);
        if (energy is null)
        {
            int least = LeastBudget(budget, spec.Bits, trellis.Total)
                ?? throw new BadInputException(
                    $"No single shell of {spec.Length} {spec.Ask}-ASK amplitudes carries {spec.Bits} bits."
                );
            return new EssShaper(trellis, least, spec.Bits);
        }

        int bits = trellis.BitLength(0, budget) - 1;
        return bits >= 0 && energy == Alphabet.Energy(spec.Length, budget)
            ? new EssShaper(trellis, budget, bits)
            : throw new BadInputException(
                $"No sequence of {spec.Length} {spec.Ask}-ASK amplitudes has energy {energy}."
            );
    }

    internal static bool IsCube(ShaperSpec spec) =>
        spec.Kind is ShaperKind.Ess or ShaperKind.OptimumEss
        && spec.Bits == spec.Length * new Alphabet(spec.Ask).BitsPerAmplitude;

    internal static int BudgetFor(ShaperSpec spec, int maxEnergy)
    {
        ShaperLimits.RequireValid(spec);
        return maxEnergy >= spec.Length
            ? Math.Min((maxEnergy - spec.Length) / 8, spec.Length * new Alphabet(spec.Ask).MaxWeight)
            : throw new BadInputException(
                $"An energy of {maxEnergy} is below {spec.Length}, the least that {spec.Length} amplitudes have."
            );
    }

    private static (IShellCode Code, ulong[][] Starts) Shells(ShaperSpec spec, int budget)
    {
        var alphabet = new Alphabet(spec.Ask);
        IShellCode code =
            spec.Kind == ShaperKind.Laroia
                ? new LexicographicShells(Trellis.Create(alphabet, spec.Length, budget, Region.Shell, spec.Mantissa))
                : new HalvedShells(alphabet, spec.Length, budget, spec.Mantissa);
        return (code, ShellOrderShaper.ShellStarts(code, budget, Shaper.WidthFor(alphabet, spec.Length)));
    }

    private static int? LeastBudget(int maxBudget, int bits, Func<int, ulong[]> count) =>
        Enumerable
            .Range(0, maxBudget + 1)
            .Cast<int?>()
            .FirstOrDefault(budget => Limbs.BitLength(count(budget!.Value)) > bits);

    // Rounded shells can add up to less than the cube, so near the full rate a short mantissa may not reach.
    private static BadInputException TooSmall(ShaperSpec spec) =>
        new(
            $"With a {spec.Mantissa}-bit mantissa, the {spec.Kind.Text()} shaper cannot carry {spec.Bits} bits in {spec.Length} {spec.Ask}-ASK amplitudes. Use a longer mantissa or a lower rate."
        );
}
