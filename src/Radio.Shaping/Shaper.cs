using System.Runtime.CompilerServices;
using Radio.Shaping.Arithmetic;

namespace Radio.Shaping;

/// <summary>
/// What all shapers share: argument checks, and the rule that only the first 2^Bits sequences of a code are in use.
/// </summary>
internal abstract class Shaper(Alphabet alphabet, int length, int bits) : IShaper
{
    private double[]? pmf;

    public Alphabet Alphabet { get; } = alphabet;

    public int Ask => Alphabet.Ask;

    public int Length { get; } = length;

    public int Bits { get; } = bits;

    public IReadOnlyList<double> Pmf => Array.AsReadOnly(pmf ??= PmfOfFirst(Limbs.PowerOfTwo(Bits, Width)));

    public double EnergyInUse => Length * Alphabet.MeanEnergy(Pmf);

    /// <summary>The largest energy that a sequence may have; with given weights, the largest total weight.</summary>
    public abstract int MaxEnergy { get; }

    /// <summary>The number of sequences in the whole code, used or not.</summary>
    public abstract ReadOnlySpan<ulong> Count { get; }

    /// <summary>The probability of each level over the whole code.</summary>
    public virtual IReadOnlyList<double> WholePmf => PmfOfFirst(Count);

    /// <summary>The memory that the tables take.</summary>
    public abstract long Bytes { get; }

    /// <summary>Limbs in a working index: enough for any count of sequences, with room to spare.</summary>
    protected int Width { get; } = WidthFor(alphabet, length);

    public static int WidthFor(Branches branches, int length) => Limbs.For(length * branches.Bits + 16);

    [SkipLocalsInit]
    public void Shape(ReadOnlySpan<ulong> index, Span<byte> levels)
    {
        index = index[..Limbs.For(Bits)];
        if (Limbs.BitLength(index) > Bits)
        {
            throw new ArgumentOutOfRangeException(nameof(index), $"The index has more than {Bits} bits.");
        }

        Span<ulong> rank = stackalloc ulong[Width];
        Limbs.Copy(index, rank);
        Unrank(rank, levels[..Length]);
    }

    public bool TryDeshape(ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        levels = levels[..Length];
        Span<ulong> rank = stackalloc ulong[Width];
        bool found =
            !levels.ContainsAnyExceptInRange((byte)0, (byte)(Alphabet.Size - 1))
            && TryRank(levels, rank)
            && Limbs.BitLength(rank) <= Bits;
        Limbs.Copy(found ? rank : [], index[..Limbs.For(Bits)]);
        return found;
    }

    /// <summary>
    /// Writes the sequence of an index in use. May overwrite <paramref name="index"/>, which has <see cref="Width"/>
    /// limbs.
    /// </summary>
    protected abstract void Unrank(Span<ulong> index, Span<byte> levels);

    /// <summary>
    /// Finds the index of levels that are all in the alphabet. <paramref name="index"/> starts as zero.
    /// </summary>
    protected abstract bool TryRank(ReadOnlySpan<byte> levels, Span<ulong> index);

    /// <summary>The probability of each level over the indices below <paramref name="count"/>.</summary>
    protected abstract double[] PmfOfFirst(ReadOnlySpan<ulong> count);
}
