using Radio.Shaping.Arithmetic;

namespace Radio.Shaping;

/// <summary>A way to number the sequences within each shell.</summary>
internal interface IShellCode
{
    long Bytes { get; }

    /// <summary>The number of sequences of this weight.</summary>
    ulong[] Total(int weight);

    void Unrank(int weight, Span<ulong> index, Span<byte> levels);

    bool TryRank(int weight, ReadOnlySpan<byte> levels, Span<ulong> index);

    /// <summary>
    /// The pmf over the first <paramref name="counts"/>[w] sequences of each weight w, which sum to
    /// <paramref name="total"/>.
    /// </summary>
    double[] Pmf(IReadOnlyList<ulong[]> counts, ReadOnlySpan<ulong> total);
}

/// <summary>
/// Both of Laroia's algorithms: the sphere shell by shell, least energy first, so that the unused sequences are the
/// most costly. They differ only in the order within a shell.
/// </summary>
internal sealed class ShellOrderShaper : Shaper
{
    private readonly IShellCode code;

    // The index of each shell's first sequence, and then the total.
    private readonly ulong[][] starts;

    public ShellOrderShaper(Alphabet alphabet, int length, int bits, IShellCode code, ulong[][] starts)
        : base(alphabet, length, bits)
    {
        this.code = code;
        this.starts = starts;
    }

    public override int MaxEnergy => Alphabet.Energy(Length, Budget);

    public override ReadOnlySpan<ulong> Count => starts[^1];

    public override long Bytes => code.Bytes + 8L * Width * starts.Length;

    private int Budget => starts.Length - 2;

    /// <summary>Where the shells up to <paramref name="maxBudget"/> start, and then their total.</summary>
    public static ulong[][] ShellStarts(IShellCode code, int maxBudget, int width)
    {
        var starts = new ulong[maxBudget + 2][];
        starts[0] = new ulong[width];
        for (int weight = 0; weight <= maxBudget; weight++)
        {
            starts[weight + 1] = [.. starts[weight]];
            Limbs.Add(starts[weight + 1], code.Total(weight));
        }

        return starts;
    }

    // Nearly all sequences lie in the last few shells, so the search starts there.
    protected override void Unrank(Span<ulong> index, Span<byte> levels)
    {
        int weight = Budget;
        while (!Limbs.TrySubtract(index, starts[weight]))
        {
            weight--;
        }

        code.Unrank(weight, index, levels);
    }

    protected override bool TryRank(ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        int weight = Alphabet.Weight(levels);
        if (weight > Budget || !code.TryRank(weight, levels, index))
        {
            return false;
        }

        Limbs.Add(index, starts[weight]);
        return true;
    }

    protected override double[] PmfOfFirst(ReadOnlySpan<ulong> count)
    {
        var counts = new List<ulong[]>();
        for (int weight = 0; weight <= Budget && Limbs.Compare(starts[weight], count) < 0; weight++)
        {
            ulong[] used = Limbs.Compare(starts[weight + 1], count) < 0 ? [.. starts[weight + 1]] : [.. count];
            Limbs.Subtract(used, starts[weight]);
            counts.Add(used);
        }

        return code.Pmf(counts, count);
    }
}
