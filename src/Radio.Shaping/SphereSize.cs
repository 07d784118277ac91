namespace Radio.Shaping;

/// <summary>
/// Bounds that size a table before any of it is built. They never decide a codebook: the exact counts do.
/// </summary>
internal static class SphereSize
{
    /// <summary>
    /// No count in a sphere is longer, since log2 of its size is at most N times the Maxwell-Boltzmann entropy.
    /// </summary>
    public static int MostBits(Alphabet alphabet, int length, int budget) =>
        (int)(length * MaxwellBoltzmann.WithEnergy(alphabet, 1 + 8.0 * budget / length).Entropy + 1e-3) + 1;

    /// <summary>
    /// A budget, a little above the least, whose sphere has 2^<paramref name="bits"/> sequences at this precision.
    /// </summary>
    public static int AmpleBudget(Alphabet alphabet, int length, int bits, int mantissa)
    {
        // The paper's bound on the loss from rounding, for each column.
        double needed = bits - (mantissa == 0 ? 0 : (length + 1) * Math.Log2(1 - Math.Pow(2, 1 - mantissa)));
        int cube = length * alphabet.MaxWeight;
        double spareBits = length * alphabet.BitsPerAmplitude - needed;
        if (spareBits < 0.5)
        {
            return cube;
        }

        // The shell at the mean energy holds about 2^(N H) / (sigma sqrt(2 pi N)) sequences. At worst, take most of the
        // cube.
        double deviation = new MaxwellBoltzmann(alphabet, 0).WeightDeviation * Math.Sqrt(length);
        double margin = Math.Log2(1 + deviation * Math.Sqrt(2 * Math.PI));
        double budget = length * MaxwellBoltzmann.WithEntropy(alphabet, (needed + margin) / length).MeanWeight;
        return Math.Min(cube, (int)(budget + (spareBits < margin ? deviation : 0)) + alphabet.Size);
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
    public static int AmpleShell(Alphabet alphabet, int length, int bits) =>
        Math.Min(length * alphabet.MaxWeight, AmpleBudget(alphabet, length, bits + 2, 0) + 2 * alphabet.MaxWeight);
}
