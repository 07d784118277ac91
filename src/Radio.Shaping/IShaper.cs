namespace Radio.Shaping;

/// <summary>
/// A one-to-one map from the indices below 2^<see cref="Bits"/> to sequences of ASK amplitudes.
/// Shapers are immutable and thread-safe, and allocate nothing while they map.
/// </summary>
/// <remarks>
/// An index is (<see cref="Bits"/> + 63) / 64 limbs, least significant first.
/// A sequence is <see cref="Length"/> levels, where level l stands for amplitude 2l + 1.
/// </remarks>
public interface IShaper
{
    /// <summary>Points of the signed constellation: 4 to 64. There are half as many amplitudes.</summary>
    int Ask { get; }

    /// <summary>Amplitudes in a sequence.</summary>
    int Length { get; }

    /// <summary>Bits that a sequence carries.</summary>
    int Bits { get; }

    /// <summary>The probability of each level over the sequences in use, averaged over positions.</summary>
    IReadOnlyList<double> Pmf { get; }

    /// <summary>The mean energy of the sequences in use. This sets the transmit power.</summary>
    double EnergyInUse { get; }

    /// <summary>Writes the sequence that has the given index.</summary>
    /// <exception cref="ArgumentException">
    /// A span is too short, or the index is 2^<see cref="Bits"/> or more.
    /// </exception>
    void Shape(ReadOnlySpan<ulong> index, Span<byte> levels);

    /// <summary>
    /// Finds the index of a sequence. For one outside the codebook, returns false and writes index 0.
    /// </summary>
    /// <exception cref="ArgumentException">A span is too short.</exception>
    bool TryDeshape(ReadOnlySpan<byte> levels, Span<ulong> index);
}
