namespace Radio.Shaping;

/// <summary>
/// Names a shaper. Sphere shapers take the smallest maximum energy that gives <paramref name="Bits"/>.
/// </summary>
/// <param name="Kind">The algorithm.</param>
/// <param name="Ask">Points of the signed constellation: 4, 8 or 16.</param>
/// <param name="Length">Amplitudes in a sequence, 1 to 1024.</param>
/// <param name="Bits">Bits that a sequence carries.</param>
public sealed record ShaperSpec(ShaperKind Kind, int Ask, int Length, int Bits)
{
    /// <summary>
    /// Significant bits kept of each count, 2 to 32, or 0 for full precision. For ESS, Laroia and shell mapping.
    /// </summary>
    public int Mantissa { get; init; }

    /// <summary>
    /// For CCDM, how often each amplitude occurs, lowest first. Null takes the composition of least energy.
    /// </summary>
    public IReadOnlyList<int>? Composition { get; init; }

    internal Alphabet Alphabet => new(Ask);

    /// <summary>Compares by value, the composition too.</summary>
    public bool Equals(ShaperSpec? other) =>
        other is not null
        && (Kind, Ask, Length, Bits, Mantissa) == (other.Kind, other.Ask, other.Length, other.Bits, other.Mantissa)
        && (
            Composition is null || other.Composition is null
                ? Composition == other.Composition
                : Composition.SequenceEqual(other.Composition)
        );

    /// <inheritdoc/>
    public override int GetHashCode() =>
        HashCode.Combine(Kind, Ask, Length, Bits, Mantissa, Composition is [int ones, ..] ? ones : -1);
}
