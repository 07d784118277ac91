namespace Radio.Shaping.Trellises;

/// <summary>Which sequences a trellis counts.</summary>
internal enum Region
{
    /// <summary>Those whose weight is at most the budget.</summary>
    Sphere,

    /// <summary>Those whose weight is exactly the budget.</summary>
    Shell,
}

/// <summary>
/// Node (n, b) holds the number of ways to finish a sequence after n amplitudes with a budget b of weight left. That is
/// the paper's T_n^e at e = Emax - (N - n) - 8b. Counting what is left, not what is spent, lets one table serve every
/// radius up to its own.
/// </summary>
internal abstract class Trellis(Branches branches, int length, int maxBudget)
{
    public Branches Branches { get; } = branches;

    public int Length { get; } = length;

    public int MaxBudget { get; } = maxBudget;

    public abstract long Bytes { get; }

    public static Trellis Create(Branches branches, int length, int maxBudget, Region region, int mantissa) =>
        mantissa == 0
            ? new FullTrellis(branches, length, maxBudget, region)
            : new BoundedTrellis(branches, length, maxBudget, region, mantissa);

    public static long BytesFor(Branches branches, int length, int maxBudget, int mantissa) =>
        mantissa == 0 ? FullTrellis.BytesFor(branches, length, maxBudget) : BoundedTrellis.BytesFor(length, maxBudget);

    /// <summary>The number of whole sequences for a budget.</summary>
    public abstract ulong[] Total(int budget);

    public abstract int BitLength(int position, int budget);

    /// <summary>A node's count divided by 2^<paramref name="scale"/>.</summary>
    public abstract double ScaledCount(int position, int budget, int scale);

    /// <summary>The paper's Algorithm 1. The index must be below <see cref="Total"/>, and is overwritten.</summary>
    public abstract void Unrank(int budget, Span<ulong> index, Span<byte> levels);

    /// <summary>
    /// The paper's Algorithm 2, for levels that are in the alphabet. <paramref name="index"/> starts as zero.
    /// False if the trellis holds no such path.
    /// </summary>
    public abstract bool TryRank(int budget, ReadOnlySpan<byte> levels, Span<ulong> index);
}
