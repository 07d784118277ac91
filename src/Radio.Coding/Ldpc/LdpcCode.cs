using System.Collections.Concurrent;

namespace Radio.Coding;

/// <summary>
/// One of the twelve quasi-cyclic codes of IEEE 802.11-2020, 19.3.11.7. Immutable. Bits are one a byte, information
/// first.
/// </summary>
internal sealed class LdpcCode
{
    public const int Columns = LdpcPrototypes.Columns;

    private static readonly ConcurrentDictionary<(int, CodeRate), LdpcCode> Codes = new();

    private readonly Circulant[][] layers;
    private readonly LdpcEncoder encoder;

    private LdpcCode(int length, CodeRate rate)
    {
        sbyte[] shifts = LdpcPrototypes.Shifts(length, rate).ToArray();
        Length = length;
        Rate = rate;
        BlockSize = length / Columns;
        InfoLength = length * rate.Numerator() / rate.Denominator();
        layers =
        [
            .. shifts
                .Chunk(Columns)
                .Select(row =>
                    row.Select((shift, column) => new Circulant(column, shift))
                        .Where(block => block.Shift >= 0)
                        .ToArray()
                ),
        ];
        CirculantCount = layers.Sum(layer => layer.Length);
        encoder = new(layers, BlockSize);
    }

    public static ReadOnlySpan<int> Lengths => [648, 1296, 1944];

    public int Length { get; }

    public int InfoLength { get; }

    public CodeRate Rate { get; }

    /// <summary>The standard's Z: 27, 54 or 81.</summary>
    public int BlockSize { get; }

    /// <summary>
    /// The non-zero blocks in each row of the prototype matrix; not to be changed. The checks of one layer share no
    /// bit.
    /// </summary>
    public IReadOnlyList<Circulant[]> Layers => layers;

    public int CirculantCount { get; }

    public static LdpcCode Get(int length, CodeRate rate) =>
        Codes.GetOrAdd((length, rate), key => new LdpcCode(key.Item1, key.Item2));

    /// <summary>The bit that a block connects to check <paramref name="row"/> of its layer.</summary>
    public int BitOf(Circulant block, int row)
    {
        int offset = row + block.Shift;
        return block.Column * BlockSize + (offset < BlockSize ? offset : offset - BlockSize);
    }

    public bool IsCodeword(ReadOnlySpan<byte> bits)
    {
        foreach (Circulant[] layer in layers)
        {
            for (int row = 0; row < BlockSize; row++)
            {
                int parity = 0;
                foreach (Circulant block in layer)
                {
                    parity ^= bits[BitOf(block, row)];
                }

                if (parity != 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>
    /// Encodes in linear time. <paramref name="info"/> may be the start of <paramref name="codeword"/>.
    /// </summary>
    public void Encode(ReadOnlySpan<byte> info, Span<byte> codeword)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(info.Length, InfoLength);
        ArgumentOutOfRangeException.ThrowIfLessThan(codeword.Length, Length);
        info.CopyTo(codeword);
        encoder.AddParity(codeword);
    }
}
