namespace Radio.Shaping;

/// <summary>
/// The codebook of a short ESS code as a table of packed sequences. It is in lexicographic order, so deshaping is a
/// binary search.
/// </summary>
internal sealed class LookUpShaper : Shaper
{
    public const int MaxBits = 20;

    private readonly Shaper source;
    private readonly ulong[] table;

    public LookUpShaper(Shaper ess)
        : base(ess.Alphabet, ess.Length, ess.Bits)
    {
        RequireSmall(Alphabet, Length, Bits);
        source = ess;
        table = new ulong[1 << Bits];
        Span<byte> levels = stackalloc byte[Length];
        for (int index = 0; index < table.Length; index++)
        {
            ess.Shape([(ulong)index], levels);
            table[index] = Pack(levels);
        }
    }

    public override int MaxEnergy => source.MaxEnergy;

    public override ReadOnlySpan<ulong> Count => source.Count;

    public override IReadOnlyList<double> WholePmf => source.WholePmf;

    public override long Bytes => 8L * table.Length;

    /// <summary>Refuses a table that is too large. A sequence must fit one 64-bit entry.</summary>
    public static void RequireSmall(Alphabet alphabet, int length, int bits)
    {
        int longest = 64 / alphabet.BitsPerAmplitude;
        if (length > longest || bits > MaxBits)
        {
            throw new BadInputException(
                $"A look-up table for {alphabet.Ask}-ASK has at most {longest} amplitudes and {MaxBits} bits. "
                    + "The ess shaper has the same codebook."
            );
        }
    }

    protected override void Unrank(Span<ulong> index, Span<byte> levels)
    {
        ulong entry = table[index[0]];
        for (int position = Length - 1; position >= 0; position--, entry >>= Alphabet.BitsPerAmplitude)
        {
            levels[position] = (byte)(entry & (ulong)(Alphabet.Size - 1));
        }
    }

    protected override bool TryRank(ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        int found = Array.BinarySearch(table, Pack(levels));
        index[0] = (ulong)found;
        return found >= 0;
    }

    protected override double[] PmfOfFirst(ReadOnlySpan<ulong> count) => [.. source.Pmf];

    private ulong Pack(ReadOnlySpan<byte> levels)
    {
        ulong entry = 0;
        foreach (byte level in levels)
        {
            entry = (entry << Alphabet.BitsPerAmplitude) | level;
        }

        return entry;
    }
}
