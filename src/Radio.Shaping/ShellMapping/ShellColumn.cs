using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.ShellMapping;

/// <summary>
/// How many sequences of one length have each weight: the convolution of the columns of its two halves. Zero limbs at
/// either end of a count are not stored, so a rounded count takes two limbs at most.
/// </summary>
internal sealed class ShellColumn
{
    private readonly ulong[] limbs;
    private readonly Entry[] entries;

    /// <summary>The column of single amplitudes.</summary>
    public ShellColumn(Alphabet alphabet, int maxBudget)
    {
        (Length, Width, limbs) = (1, 1, [1]);
        entries = new Entry[Math.Min(maxBudget, alphabet.MaxWeight) + 1];
        for (int level = 0; Alphabet.Weight(level) < entries.Length; level++)
        {
            entries[Alphabet.Weight(level)] = new Entry(0, 1, 0);
        }
    }

    public ShellColumn(Alphabet alphabet, ShellColumn first, ShellColumn second, int maxBudget, int mantissa)
    {
        (First, Second, Length) = (first, second, first.Length + second.Length);
        Width = Shaper.WidthFor(alphabet, Length);
        entries = new Entry[Math.Min(maxBudget, Length * alphabet.MaxWeight) + 1];
        var stored = new List<ulong>();
        Span<ulong> sum = stackalloc ulong[Width];
        for (int weight = 0; weight < entries.Length; weight++)
        {
            sum.Clear();
            AddPairs(weight, Math.Min(weight, first.MaxWeight) + 1, sum);
            if (mantissa > 0)
            {
                Limbs.RoundDown(sum, mantissa);
            }

            int zeros = Math.Max(0, sum.IndexOfAnyExcept(0UL));
            ReadOnlySpan<ulong> significant = Limbs.Trim(sum[zeros..]);
            entries[weight] = new Entry(stored.Count, (short)significant.Length, (short)zeros);
            stored.AddRange(significant);
        }

        limbs = [.. stored];
    }

    public int Length { get; }

    /// <summary>Limbs that hold any count of this column.</summary>
    public int Width { get; }

    public int MaxWeight => entries.Length - 1;

    public ShellColumn? First { get; }

    public ShellColumn? Second { get; }

    public long Bytes => 8L * (limbs.Length + entries.Length);

    /// <summary>The level whose weight this is.</summary>
    public static byte LevelOf(int weight) => (byte)Math.Sqrt(2 * weight);

    public ulong[] Count(int weight) => Count(weight, new ulong[Width]).ToArray();

    public ReadOnlySpan<ulong> Count(int weight, Span<ulong> scratch)
    {
        scratch.Clear();
        Significant(weight).CopyTo(scratch[entries[weight].ZeroLimbs..]);
        return scratch;
    }

    /// <summary>The least weight that the first half can have.</summary>
    public int LeastSplit(int weight) => Math.Max(0, weight - Second!.MaxWeight);

    /// <summary>The number of sequences of a weight whose first half has weight <paramref name="split"/>.</summary>
    public ReadOnlySpan<ulong> Pairs(int weight, int split, Span<ulong> scratch)
    {
        scratch.Clear();
        AddProduct(split, weight - split, scratch);
        return scratch;
    }

    /// <summary>
    /// Adds the number of sequences of a weight whose first half has less than <paramref name="split"/>.
    /// </summary>
    public void AddPairs(int weight, int split, Span<ulong> total)
    {
        for (int lower = LeastSplit(weight); lower < split; lower++)
        {
            AddProduct(lower, weight - lower, total);
        }
    }

    private void AddProduct(int firstWeight, int secondWeight, Span<ulong> total)
    {
        int zeros = First!.entries[firstWeight].ZeroLimbs + Second!.entries[secondWeight].ZeroLimbs;
        Limbs.AddProduct(total[zeros..], First.Significant(firstWeight), Second.Significant(secondWeight));
    }

    private ReadOnlySpan<ulong> Significant(int weight) => limbs.AsSpan(entries[weight].Start, entries[weight].Length);

    private readonly record struct Entry(int Start, short Length, short ZeroLimbs);
}
