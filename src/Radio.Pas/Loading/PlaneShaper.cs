using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Radio.Pas.Loading;

/// <summary>
/// Turns the first data bits of a loaded frame into its shaped planes, and back. The amplitudes of one class, subcarrier
/// after subcarrier, form its shaping blocks.
/// </summary>
internal sealed class PlaneShaper(Workspace work)
{
    private const int BlockLength = ToneClass.BlockLength;

    // With spare words for copying its bits.
    private readonly ulong[] index = new ulong[ToneClass.MostShapedBits * BlockLength / 64 + 3];

    /// <summary>Returns the data bits that it took.</summary>
    public int Shape(BitPlanes planes, ReadOnlySpan<byte> data, Span<byte> sequence)
    {
        int position = 0;
        foreach ((ToneClass kind, int tones) in planes.Load.Groups)
        {
            Span<byte> levels = LevelsOf(kind, tones, planes);
            for (int start = 0; start < levels.Length; start += BlockLength)
            {
                Span<byte> block = levels.Slice(start, Math.Min(BlockLength, levels.Length - start));
                int bits = kind.BitsOfBlock(block.Length);
                kind.Spheres!.Shape(
                    kind.BudgetOfBlock(block.Length),
                    PackedBits.ReadLimbs(data, position, bits, index),
                    block
                );
                position += bits;
            }

            for (int tone = 0; !levels.IsEmpty; tone++)
            {
                if (planes.Load.Tones[tone] == kind)
                {
                    ToPlanes(levels[..planes.Length(tone)], planes, tone, sequence);
                    levels = levels[planes.Length(tone)..];
                }
            }
        }

        return position;
    }

    /// <summary>Returns the data bits that it wrote.</summary>
    public int Deshape(BitPlanes planes, Span<byte> sequence, Span<byte> data)
    {
        int position = 0;
        foreach ((ToneClass kind, int tones) in planes.Load.Groups)
        {
            Span<byte> levels = LevelsOf(kind, tones, planes);
            for (int tone = 0, filled = 0; filled < levels.Length; tone++)
            {
                if (planes.Load.Tones[tone] == kind)
                {
                    FromPlanes(sequence, planes, tone, levels.Slice(filled, planes.Length(tone)));
                    filled += planes.Length(tone);
                }
            }

            for (int start = 0; start < levels.Length; start += BlockLength)
            {
                Span<byte> block = levels.Slice(start, Math.Min(BlockLength, levels.Length - start));
                int bits = kind.BitsOfBlock(block.Length);
                kind.Spheres!.Deshape(kind.BudgetOfBlock(block.Length), block, index.AsSpan(0, (bits + 63) / 64));
                PackedBits.Copy(MemoryMarshal.AsBytes(index.AsSpan()), 0, data, position, bits);
                position += bits;
            }
        }

        return position;
    }

    // The amplitude bits are the Gray code of the level, with the first inverted.
    private static void ToPlanes(ReadOnlySpan<byte> levels, BitPlanes planes, int tone, Span<byte> sequence)
    {
        int shapedBits = planes.Load.Tones[tone].ShapedBits;
        Span<byte> first = planes.Of(sequence, tone, 1);
        TensorPrimitives.ShiftRightLogical(levels, shapedBits - 1, first);
        if (shapedBits == 2)
        {
            Span<byte> second = planes.Of(sequence, tone, 2);
            TensorPrimitives.BitwiseAnd(levels, (byte)1, second);
            TensorPrimitives.Xor(first, second, second);
        }

        TensorPrimitives.Xor(first, (byte)1, first);
    }

    private static void FromPlanes(Span<byte> sequence, BitPlanes planes, int tone, Span<byte> levels)
    {
        TensorPrimitives.Xor(planes.Of(sequence, tone, 1), (byte)1, levels);
        if (planes.Load.Tones[tone].ShapedBits == 2)
        {
            TensorPrimitives.Multiply(levels, (byte)3, levels);
            TensorPrimitives.Xor(levels, planes.Of(sequence, tone, 2), levels);
        }
    }

    private Span<byte> LevelsOf(ToneClass kind, int tones, BitPlanes planes) =>
        work.Levels.Take(kind.ShapedBits == 0 ? 0 : tones * kind.Dimensions * planes.Size.Symbols);
}
