using Radio.Shaping.Arithmetic;
using Radio.Shaping.Trellises;

namespace Radio.Shaping;

/// <summary>
/// ESS at every rate and every length up to <see cref="Length"/>, from one trellis. A smaller sphere starts lower in
/// its first column. A shorter block is the end of a full one that starts with amplitudes of 1, since those sequences
/// come first in lexicographic order. Immutable and thread-safe.
/// </summary>
internal sealed class NestedSpheres
{
    private readonly FullTrellis trellis;

    public NestedSpheres(Alphabet alphabet, int length)
    {
        MostBits = length * alphabet.BitsPerAmplitude - 1;

        trellis = new(alphabet, length, SphereSize.AmpleBudget(alphabet, length, MostBits, mantissa: 0), Region.Sphere);
    }

    public int Length => trellis.Length;

    /// <summary>The limbs of each index.</summary>
    public int IndexLimbs => trellis.IndexLimbs;

    /// <summary>Of a full block. One more would shape nothing.</summary>
    public int MostBits { get; }

    /// <summary>The least budget of weight with which a full block carries so many bits.</summary>
    public int BudgetFor(int bits)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bits, MostBits);
        int budget = 0;
        while (Bits(Length, budget) < bits)
        {
            budget++;
        }

        return budget;
    }

    /// <summary>The whole bits that a block of this length can carry.</summary>
    public int Bits(int length, int budget) => trellis.BitLength(Length - length, budget) - 1;

    /// <summary>The mean energy of one amplitude, over the whole sphere of a full block.</summary>
    public double MeanEnergy(int budget)
    {
        // A sequence of weight w lies in budget - w of the smaller spheres.
        double unspent = 0;
        for (int smaller = 0; smaller < budget; smaller++)
        {
            unspent += Limbs.Ratio(trellis.Count(0, smaller), trellis.Count(0, budget));
        }

        return 1 + 8 * (budget - unspent) / Length;
    }

    /// <summary>
    /// Writes a full block for each budget, and overwrites the budgets and the indices. Each index must lie in its sphere.
    /// </summary>
    public void Shape(Span<int> budgets, Span<ulong> indices, Span<byte> levels)
    {
        for (int first = 0; first < budgets.Length; first += FullTrellis.MostBlocks)
        {
            int count = Math.Min(FullTrellis.MostBlocks, budgets.Length - first);
            trellis.UnrankMany(
                budgets.Slice(first, count),
                indices.Slice(first * IndexLimbs, count * IndexLimbs),
                levels[(first * Length)..]
            );
        }
    }

    /// <summary>The inverse of <see cref="Shape"/>. A block outside its sphere gives index 0.</summary>
    public void Deshape(Span<int> budgets, ReadOnlySpan<byte> levels, Span<ulong> indices)
    {
        for (int first = 0; first < budgets.Length; first += FullTrellis.MostBlocks)
        {
            int count = Math.Min(FullTrellis.MostBlocks, budgets.Length - first);
            trellis.RankMany(
                budgets.Slice(first, count),
                levels[(first * Length)..],
                indices.Slice(first * IndexLimbs, count * IndexLimbs)
            );
        }
    }
}
