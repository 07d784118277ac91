namespace Radio.Shaping;

/// <summary>
/// Bounds that size a table before any of it is built. They never decide a codebook: the exact counts do.
/// </summary>
internal static class SphereSize
{
    /// <summary>
    /// No count in a sphere is longer, since log2 of its size is at most N times the Maxwell-Boltzmann entropy.
    /// </summary>
    public static int MostBits(Branches branches, int length, int budget) =>
        (int)(length * MaxwellBoltzmann.WithEnergy(branches, 1 + 8.0 * budget / length).Entropy + 1e-3) + 1;

    /// <summary>
    /// A budget, a little above the least, whose sphere has 2^<paramref name="bits"/> sequences at this precision.
    /// </summary>
    public static int AmpleBudget(Branches branches, int length, int bits, int mantissa)
    {
        // The paper's bound on the loss from rounding, for each column.
        double needed = bits - (mantissa == 0 ? 0 : (length + 1) * Math.Log2(1 - Math.Pow(2, 1 - mantissa)));
        int cube = length * branches.MaxWeight;
        double spareBits = length * Math.Log2(branches.Count) - needed;
        if (spareBits < 0.5)
        {
            return cube;
        }

        // The shell at the mean energy holds about 2^(N H) / (sigma sqrt(2 pi N)) sequences. At worst, take most of the
        // cube.
        double deviation = new MaxwellBoltzmann(branches, 0).WeightDeviation * Math.Sqrt(length);
        double margin = Math.Log2(1 + deviation * Math.Sqrt(2 * Math.PI));
        double budget = length * MaxwellBoltzmann.WithEntropy(branches, (needed + margin) / length).MeanWeight;

        // Given weights may leave gaps between the shells, as wide as the largest weight.
        int slack = branches.AreEnergies ? branches.Count : branches.MaxWeight;
        return Math.Min(cube, (int)(budget + (spareBits < margin ? deviation : 0)) + slack);
    }

    /// <summary>The budget of the largest sphere within an energy.</summary>
    public static int BudgetFor(ShaperSpec spec, int maxEnergy) =>
        maxEnergy >= spec.Length
            ? Math.Min((maxEnergy - spec.Length) / 8, spec.Length * spec.Alphabet.MaxWeight)
            : throw new BadInputException(
                $"An energy of {maxEnergy} is below {spec.Length}, the least that {spec.Length} amplitudes have."
            );

    /// <summary>
    /// A budget that includes the first shell of 2^<paramref name="bits"/> sequences, if there is such a shell.
    /// </summary>
    public static int AmpleShell(Branches branches, int length, int bits) =>
        Math.Min(length * branches.MaxWeight, AmpleBudget(branches, length, bits + 2, 0) + 2 * branches.MaxWeight);
}
