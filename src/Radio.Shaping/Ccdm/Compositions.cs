using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.Ccdm;

/// <summary>A composition says how often each amplitude occurs in a sequence, lowest first.</summary>
internal static class Compositions
{
    public static int Weight(IEnumerable<int> composition) =>
        composition.Select((count, level) => count * Alphabet.Weight(level)).Sum();

    /// <summary>The number of sequences: the multinomial coefficient.</summary>
    public static ulong[] Count(Alphabet alphabet, IReadOnlyList<int> composition)
    {
        ulong[] count = Limbs.PowerOfTwo(0, Shaper.WidthFor(alphabet, composition.Sum()));
        ulong placed = 0;
        foreach (int occurrences in composition)
        {
            for (uint i = 1; i <= occurrences; i++)
            {
                Limbs.Multiply(count, ++placed);
                Limbs.DivideExactly(count, i);
            }
        }

        return count;
    }

    /// <summary>The most bits that a composition carries.</summary>
    public static int Bits(Alphabet alphabet, IReadOnlyList<int> composition) =>
        Limbs.BitLength(Count(alphabet, composition)) - 1;

    /// <summary>The composition with the most sequences.</summary>
    public static int[] Balanced(Alphabet alphabet, int length) =>
        [.. Enumerable.Range(0, alphabet.Size).Select(level => (length + alphabet.Size - 1 - level) / alphabet.Size)];
}
