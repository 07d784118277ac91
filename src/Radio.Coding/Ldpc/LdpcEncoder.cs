using System.Numerics;
using System.Runtime.CompilerServices;

namespace Radio.Coding;

/// <summary>Finds the parity of an <see cref="LdpcCode"/>, a vector of each block's bits at a time. Immutable.</summary>
internal sealed unsafe class LdpcEncoder
{
    // Room for the largest block twice over, and for a whole vector read from its last bit.
    private const int DoubledBlock = 256;
    private const int NoShift = -1;

    private readonly int size;
    private readonly int infoColumns;

    // For each layer: where its rotated information blocks start, and how it rotates the first parity block.
    private readonly int[][] infoOffsets;
    private readonly int[] firstParityShifts;

    public LdpcEncoder(Circulant[][] layers, int blockSize)
    {
        size = blockSize;
        infoColumns = LdpcCode.Columns - layers.Length;
        infoOffsets = Array.ConvertAll(layers, layer =>
            layer
                .Where(block => block.Column < infoColumns)
                .Select(block => block.Column * DoubledBlock + block.Shift)
                .ToArray()
        );
        firstParityShifts = Array.ConvertAll(layers, layer =>
            layer.Where(block => block.Column == infoColumns).Select(block => block.Shift).FirstOrDefault(NoShift)
        );
    }

    /// <summary>Completes a codeword that starts with its information bits.</summary>
    [SkipLocalsInit]
    public void AddParity(Span<byte> codeword)
    {
        // Each block is stored twice in a row, which turns a rotation into an offset. One more block holds the last
        // layer's sum, and one is lost to alignment.
        byte* room = stackalloc byte[(LdpcCode.Columns + 2) * DoubledBlock];
        byte* doubled = room + (-(nint)room & (DoubledBlock - 1));
        byte* first = doubled + infoColumns * DoubledBlock;
        byte* sums = first + DoubledBlock;
        fixed (byte* bits = codeword[..(LdpcCode.Columns * size)])
        {
            Double(bits, doubled, infoColumns);
        }

        // Added over all layers, the other parity blocks cancel and leave the first.
        for (int row = 0; row < size; row += Vector<byte>.Count)
        {
            SumLayers(doubled + row, sums + row).Store(first + row);
        }

        Double(first, first, 1);

        // The rest form a staircase: each layer gives the next parity block from the one before.
        for (int row = 0; row < size; row += Vector<byte>.Count)
        {
            ClimbStaircase(first + row, sums + row);
        }

        for (int block = 0; block < infoOffsets.Length; block++)
        {
            new Span<byte>(first + block * DoubledBlock, size).CopyTo(codeword[((infoColumns + block) * size)..]);
        }
    }

    // The last vector of a block spills into the second copy, so vectors go from last to first.
    private void Double(byte* blocks, byte* doubled, int count)
    {
        nint blockSize = size;
        for (nint row = (size - 1) / Vector<byte>.Count * Vector<byte>.Count; row >= 0; row -= Vector<byte>.Count)
        {
            byte* from = blocks + row;
            for (byte* to = doubled + row, end = to + count * DoubledBlock; to < end; to += DoubledBlock)
            {
                Vector<byte> bits = Vector.Load(from);
                bits.Store(to);
                bits.Store(to + blockSize);
                from += blockSize;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<byte> SumLayers(byte* doubled, byte* sums)
    {
        Vector<byte> total = Vector<byte>.Zero;
        foreach (int[] offsets in infoOffsets)
        {
            Vector<byte> sum = Vector<byte>.Zero;
            foreach (uint offset in offsets)
            {
                sum ^= Vector.Load(doubled + offset);
            }

            sum.Store(sums);
            sums += DoubledBlock;
            total ^= sum;
        }

        return total;
    }

    // Turns each layer's sum into the parity block that follows it.
    private void ClimbStaircase(byte* first, byte* sums)
    {
        Vector<byte> parity = Vector<byte>.Zero;
        foreach (int shift in firstParityShifts.AsSpan(..^1))
        {
            parity ^= Vector.Load(sums);
            if (shift != NoShift)
            {
                parity ^= Vector.Load(first + shift);
            }

            parity.Store(sums);
            sums += DoubledBlock;
        }
    }
}
