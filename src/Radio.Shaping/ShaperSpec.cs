namespace Radio.Shaping;

/// <summary>
/// Names a shaper. Sphere shapers take the smallest maximum energy that gives <paramref name="Bits"/>.
/// </summary>
/// <param name="Kind">The algorithm.</param>
/// <param name="Ask">Points of the signed constellation: 4, 8, 16, 32 or 64.</param>
/// <param name="Length">Amplitudes in a sequence, 1 to 1024.</param>
/// <param name="Bits">Bits that a sequence carries, those of unshaped amplitude bits included.</param>
public sealed record ShaperSpec(ShaperKind Kind, int Ask, int Length, int Bits)
{
    /// <summary>
    /// Significant bits kept of each count, 2 to 32, or 0 for full precision. Not for optimum ESS or CCDM.
    /// </summary>
    public int Mantissa { get; init; }

    /// <summary>
    /// For CCDM, how often each amplitude occurs, lowest first. Null takes the composition of least energy.
    /// </summary>
    public IReadOnlyList<int>? Composition { get; init; }

    /// <summary>
    /// For <see cref="ShaperKind.Weighted"/>, the weight of each amplitude, lowest first: 0 to 100000, or -1 to leave it
    /// out. Amplitudes past the end of the list are left out too.
    /// </summary>
    public IReadOnlyList<int>? Weights { get; init; }

    /// <summary>
    /// How many of each amplitude's bits are shaped, from the first; 0 for all. The others stay uniform. The kind, the
    /// composition and the weights then describe the inner shaper, which has 2^ShapedBits amplitudes.
    /// </summary>
    public int ShapedBits { get; init; }

    internal Alphabet Alphabet => new(Ask);

    internal Branches Branches => Weights is null ? Alphabet : new AmplitudeWeights(Weights).Branches;

    internal int UnshapedBits => ShapedBits == 0 ? 0 : Alphabet.BitsPerAmplitude - ShapedBits;

    /// <summary>The shaper that picks the groups of amplitudes; without unshaped bits, the whole one.</summary>
    internal ShaperSpec Inner =>
        this with
        {
            Ask = Ask >> UnshapedBits,
            Bits = Bits - UnshapedBits * Length,
            ShapedBits = 0,
        };

    /// <summary>Compares by value, the lists too.</summary>
    public bool Equals(ShaperSpec? other) =>
        other is not null
        && (Kind, Ask, Length, Bits) == (other.Kind, other.Ask, other.Length, other.Bits)
        && (Mantissa, ShapedBits) == (other.Mantissa, other.ShapedBits)
        && Same(Composition, other.Composition)
        && Same(Weights, other.Weights);

    /// <inheritdoc/>
    public override int GetHashCode() =>
        HashCode.Combine(Kind, Ask, Length, Bits, Mantissa, ShapedBits, Hash(Composition), Hash(Weights));

    private static bool Same(IReadOnlyList<int>? left, IReadOnlyList<int>? right) =>
        left is null || right is null ? left == right : left.SequenceEqual(right);

    private static int Hash(IReadOnlyList<int>? list) => list?.Aggregate(0, HashCode.Combine) ?? -1;
}
