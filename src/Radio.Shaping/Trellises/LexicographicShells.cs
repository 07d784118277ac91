namespace Radio.Shaping.Trellises;

/// <summary>The order of Laroia's first algorithm: each shell lexicographically, along a shell trellis.</summary>
internal sealed class LexicographicShells(Trellis trellis) : IShellCode
{
    public long Bytes => trellis.Bytes;

    public ulong[] Total(int weight) => trellis.Total(weight);

    public void Unrank(int weight, Span<ulong> index, Span<byte> levels) => trellis.Unrank(weight, index, levels);

    public bool TryRank(int weight, ReadOnlySpan<byte> levels, Span<ulong> index) =>
        trellis.TryRank(weight, levels, index);

    public double[] Pmf(IReadOnlyList<ulong[]> counts, ReadOnlySpan<ulong> total)
    {
        var tally = new TrellisTally(trellis);
        for (int weight = 0; weight < counts.Count; weight++)
        {
            tally.Add(weight, counts[weight], total);
        }

        return tally.Finish();
    }
}
