using System.Numerics;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping;

/// <summary>
/// What the paper's model of an implementation stores, and the most one-bit additions that it does for each amplitude.
/// </summary>
internal readonly record struct ShaperComplexity(long StorageBits, long BitOperations);

/// <summary>
/// The paper's figures of merit. They are taken over the whole code, used or not, except where a name says otherwise.
/// </summary>
internal sealed class ShaperFigures
{
    public ShaperFigures(Shaper shaper)
    {
        Shaper = shaper;
        Rate = Limbs.Log2(shaper.Count) / shaper.Length;
        Pmf = shaper.WholePmf;
        AverageEnergy = shaper.Length * Alphabet.MeanEnergy(Pmf);
    }

    public Shaper Shaper { get; }

    /// <summary>Rs: log2 of the number of sequences, for each amplitude.</summary>
    public double Rate { get; }

    public IReadOnlyList<double> Pmf { get; }

    public double AverageEnergy { get; }

    /// <summary>The entropy of the Maxwell-Boltzmann distribution of the same energy, less the rate.</summary>
    public double RateLoss =>
        Math.Max(0, MaxwellBoltzmann.WithEnergy(Shaper.Alphabet, AverageEnergy / Shaper.Length).Entropy - Rate);

    /// <summary>Gs: the energy saved against uniform ASK of the same rate.</summary>
    public double GainDb => Gain(Rate, AverageEnergy);

    public double GainInUseDb => Gain((double)Shaper.Bits / Shaper.Length, Shaper.EnergyInUse);

    /// <summary>E[X^4] / E[X^2]^2 of one real dimension, over the sequences in use. A Gaussian has 3.</summary>
    public double Kurtosis =>
        Shaper.Pmf.Select((p, level) => p * Math.Pow(Alphabet.Amplitude(level), 4)).Sum()
        / Math.Pow(Alphabet.MeanEnergy(Shaper.Pmf), 2);

    /// <summary>L: the number of shells up to the maximum energy.</summary>
    public int EnergyLevels =>
        1 + (Shaper is WeightedShaper weighted ? weighted.Budget : (Shaper.MaxEnergy - Shaper.Length) / 8);

    /// <summary>
    /// The pmf that the shaper aims at: a <paramref name="given"/> one of the inner shaper, or else the one that falls
    /// exponentially with the weight and has the same mean weight. For the energies that is Maxwell-Boltzmann.
    /// </summary>
    public double[] Target(IReadOnlyList<double>? given)
    {
        Shaper inner = (Shaper as PartialShaper)?.Inner ?? Shaper;
        given ??= (inner as WeightedShaper)?.IdealPmf()
            ?? MaxwellBoltzmann.WithEnergy(inner.Alphabet, inner.EnergyInUse / inner.Length).Pmf;
        double total = given.Sum();
        IEnumerable<double> groups = Enumerable
            .Range(0, inner.Alphabet.Size)
            .Select(level => given.ElementAtOrDefault(level) / total);
        return PartialShaper.Spread(groups, Shaper.Alphabet.BitsPerAmplitude - inner.Alphabet.BitsPerAmplitude);
    }

    /// <summary>D(in use || target), in bits an amplitude.</summary>
    public double DivergenceFrom(IEnumerable<double> target) =>
        Math.Max(0, Shaper.Pmf.Zip(target, (p, q) => p > 0 && q > 0 ? p * Math.Log2(p / q) : 0).Sum());

    /// <summary>The paper's bounds for an algorithm at a precision (0 is full). It gives none for CCDM.</summary>
    public ShaperComplexity? Complexity(ShaperKind kind, int mantissa)
    {
        if (Shaper is PartialShaper partial)
        {
            return new ShaperFigures(partial.Inner).Complexity(kind, mantissa);
        }

        if (Shaper is LookUpShaper)
        {
            return new ShaperComplexity((long)Shaper.Length * Shaper.Alphabet.BitsPerAmplitude << Shaper.Bits, 0);
        }

        ulong[] lastIndex = [.. Shaper.Count];
        Limbs.Subtract(lastIndex, [1]);
        int countBits = Math.Max(1, Limbs.BitLength(lastIndex));
        long operand = mantissa == 0 ? countBits : Math.Min(mantissa, countBits);
        long stored = operand + CeilingLog2(countBits - (int)operand + 1);
        long trellis = (long)EnergyLevels * (Shaper.Length + 1) * stored;
        long branches = (Shaper.Alphabet.Size - 1) * operand;
        return kind switch
        {
            ShaperKind.Ess or ShaperKind.OptimumEss or ShaperKind.Weighted => new ShaperComplexity(trellis, branches),
            ShaperKind.Laroia => new ShaperComplexity(
                trellis,
                branches + ((EnergyLevels - 1) * operand + Shaper.Length - 1) / Shaper.Length
            ),
            ShaperKind.ShellMapping => new ShaperComplexity(
                EnergyLevels * (CeilingLog2(Shaper.Length) + 1) * stored,
                EnergyLevels * operand * operand
            ),
            _ => null,
        };
    }

    private static int CeilingLog2(int value) => BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)value));

    private double Gain(double rate, double energy) =>
        Decibels.FromPower((Math.Pow(2, 2 * (rate + 1)) - 1) / (3 * energy / Shaper.Length));
}
