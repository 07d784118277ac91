using Radio.Shaping.Arithmetic;

namespace Radio.Shaping.ShellMapping;

/// <summary>
/// The order of shell mapping. Within a shell, sequences go by the energy of their first half, then by the index of the
/// first half, then by that of the second. An odd length gives the extra amplitude to the second half.
/// </summary>
internal sealed class HalvedShells : IShellCode
{
    private readonly Alphabet alphabet;
    private readonly ShellColumn root;

    // Longest first. Halving gives at most two lengths at each depth.
    private readonly ShellColumn[] columns;

    public HalvedShells(Alphabet alphabet, int length, int maxBudget, int mantissa)
    {
        this.alphabet = alphabet;
        var built = new Dictionary<int, ShellColumn> { [1] = new(alphabet, maxBudget) };
        foreach (int part in PartLengths(length).Reverse().Skip(1))
        {
            built[part] = new ShellColumn(alphabet, built[part / 2], built[part - part / 2], maxBudget, mantissa);
        }

        root = built[length];
        columns = [.. built.Values.OrderByDescending(column => column.Length)];
    }

    public long Bytes => columns.Sum(column => column.Bytes);

    /// <summary>The lengths that halving meets, longest first.</summary>
    public static IEnumerable<int> PartLengths(int length) =>
        Enumerable
            .Range(0, 12)
            .SelectMany(depth => new[] { (length + (1 << depth) - 1) >> depth, length >> depth })
            .Where(part => part > 0)
            .Distinct();

    public ulong[] Total(int weight) => root.Count(weight);

    public void Unrank(int weight, Span<ulong> index, Span<byte> levels) => Unrank(root, weight, index, levels);

    public bool TryRank(int weight, ReadOnlySpan<byte> levels, Span<ulong> index) =>
        TryRank(root, weight, levels, index);

    public double[] Pmf(IReadOnlyList<ulong[]> counts, ReadOnlySpan<ulong> total)
    {
        var tally = new HalvedShellsTally(alphabet, columns);
        for (int weight = 0; weight < counts.Count; weight++)
        {
            tally.Add(root, weight, counts[weight], Limbs.Ratio(counts[weight], total));
        }

        return tally.Finish();
    }

    /// <summary>Writes the sequence of this index in a shell of a column. Overwrites the index.</summary>
    internal static void Unrank(ShellColumn column, int weight, Span<ulong> index, Span<byte> levels)
    {
        if (column is not { First: ShellColumn first, Second: ShellColumn second })
        {
            levels[0] = ShellColumn.LevelOf(weight);
            return;
        }

        index = index[..column.Width];
        Span<ulong> scratch = stackalloc ulong[column.Width];
        int split = column.LeastSplit(weight);
        while (Limbs.TrySubtract(index, column.Pairs(weight, split, scratch)))
        {
            split++;
        }

        Span<ulong> firstIndex = stackalloc ulong[column.Width];
        Limbs.Divide(index, second.Count(weight - split, scratch), firstIndex);
        Unrank(first, split, firstIndex, levels[..first.Length]);
        Unrank(second, weight - split, index, levels[first.Length..]);
    }

    private static bool TryRank(ShellColumn column, int weight, ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        if (column is not { First: ShellColumn first, Second: ShellColumn second })
        {
            return true;
        }

        int split = Alphabet.Weight(levels[..first.Length]);
        Span<ulong> firstIndex = stackalloc ulong[column.Width];
        if (
            !TryRank(first, split, levels[..first.Length], firstIndex)
            || !TryRank(second, weight - split, levels[first.Length..], index)
        )
        {
            return false;
        }

        Span<ulong> scratch = stackalloc ulong[column.Width];
        Limbs.AddProduct(index, firstIndex, second.Count(weight - split, scratch));
        column.AddPairs(weight, split, index);

        // A rounded count owns only the first of its sequences.
        return Limbs.Compare(index, column.Count(weight, scratch)) < 0;
    }
}
