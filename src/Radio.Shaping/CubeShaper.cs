using Radio.Shaping.Arithmetic;

namespace Radio.Shaping;

/// <summary>
/// ESS at the full rate, where the sphere holds every sequence and the levels are simply the digits of the index.
/// </summary>
internal sealed class CubeShaper(Alphabet alphabet, int length)
    : Shaper(alphabet, length, length * alphabet.BitsPerAmplitude)
{
    public override int MaxEnergy => Alphabet.Energy(Length, Length * Alphabet.MaxWeight);

    public override ReadOnlySpan<ulong> Count => Limbs.PowerOfTwo(Bits, Width);

    public override long Bytes => 0;

    protected override void Unrank(Span<ulong> index, Span<byte> levels)
    {
        for (int position = 0; position < Length; position++)
        {
            levels[position] = (byte)(Limbs.Window(index, Place(position)) & (ulong)(Alphabet.Size - 1));
        }
    }

    protected override bool TryRank(ReadOnlySpan<byte> levels, Span<ulong> index)
    {
        for (int position = 0; position < Length; position++)
        {
            (ulong digit, int place) = (levels[position], Place(position));
            Limbs.Add(index[(place >> 6)..], [digit << place, digit >> 1 >> ~place]);
        }

        return true;
    }

    protected override double[] PmfOfFirst(ReadOnlySpan<ulong> count) =>
        [.. Enumerable.Repeat(1.0 / Alphabet.Size, Alphabet.Size)];

    private int Place(int position) => (Length - 1 - position) * Alphabet.BitsPerAmplitude;
}
