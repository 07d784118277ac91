using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Radio.Coding;

/// <summary>
/// One of the twelve quasi-cyclic codes of IEEE 802.11-2020, 19.3.11.7. Immutable. Bits are one a byte, information
/// first.
/// </summary>
internal sealed class LdpcCode
{
    public const int Columns = LdpcPrototypes.Columns;

    // Room for the largest block twice over, and for a whole vector read from its last bit.
    private const int DoubledBlock = 256;

    private static readonly ConcurrentDictionary<(int, CodeRate), LdpcCode> Codes = new();

    private readonly Circulant[][] layers;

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
    [SkipLocalsInit]
    public void Encode(ReadOnlySpan<byte> info, Span<byte> codeword)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(info.Length, InfoLength);
        ArgumentOutOfRangeException.ThrowIfLessThan(codeword.Length, Length);
        int size = BlockSize;
        int firstParity = Columns - layers.Length;

        // Each block is stored twice in a row, which turns a rotation into an offset.
        Span<byte> doubled = stackalloc byte[Columns * DoubledBlock];
        Span<byte> sums = stackalloc byte[(Columns / 2) * DoubledBlock];
        for (int column = 0; column < firstParity; column++)
        {
            ReadOnlySpan<byte> block = info.Slice(column * size, size);
            block.CopyTo(doubled[(column * DoubledBlock)..]);
            block.CopyTo(doubled[(column * DoubledBlock + size)..]);
        }

        // Added over all layers, the other parity blocks cancel and leave the first.
        Span<byte> first = doubled.Slice(firstParity * DoubledBlock, DoubledBlock);
        for (int row = 0; row < size; row += Vector<byte>.Count)
        {
            Vector<byte> total = Vector<byte>.Zero;
            for (int layer = 0; layer < layers.Length; layer++)
            {
                Vector<byte> sum = SumOfColumns(layers[layer], doubled[row..], firstParity);
                sum.CopyTo(sums[(layer * DoubledBlock + row)..]);
                total ^= sum;
            }

            total.CopyTo(first[row..]);
        }

        first[..size].CopyTo(first[size..]);

        // The rest form a staircase: each layer gives the next parity block from the one before.
        for (int row = 0; row < size; row += Vector<byte>.Count)
        {
            Vector<byte> parity = Vector<byte>.Zero;
            for (int layer = 0; layer < layers.Length - 1; layer++)
            {
                parity ^= new Vector<byte>(sums[(layer * DoubledBlock + row)..]);
                Circulant block = layers[layer][layer == 0 ? ^2 : ^3];
                if (block.Column == firstParity)
                {
                    parity ^= new Vector<byte>(first[(block.Shift + row)..]);
                }

                parity.CopyTo(doubled[((firstParity + 1 + layer) * DoubledBlock + row)..]);
            }
        }

        info.CopyTo(codeword);
        for (int column = firstParity; column < Columns; column++)
        {
            doubled.Slice(column * DoubledBlock, size).CopyTo(codeword[(column * size)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> SumOfColumns(Circulant[] layer, ReadOnlySpan<byte> doubled, int columns)
    {
        Vector<byte> sum = Vector<byte>.Zero;
        for (int i = 0; layer[i].Column < columns; i++)
        {
            sum ^= Vector.LoadUnsafe(in doubled[layer[i].Column * DoubledBlock + layer[i].Shift]);
        }

        return sum;
    }
}
