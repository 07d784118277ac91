using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Radio.Shaping;

namespace Radio.Pas.Loading;

/// <summary>
/// Turns the first data bits of a loaded frame into its shaped planes, and back. The amplitudes of one class, subcarrier
/// after subcarrier, form its shaping blocks. All blocks on one trellis are shaped together, which is faster.
/// </summary>
internal sealed class PlaneShaper(Workspace work)
{
    private const int BlockLength = ToneClass.BlockLength;

    private readonly List<Block> blocks = [];
    private readonly Scratch<int> budgets = new();
    private readonly Scratch<ulong> indices = new();
    private readonly Scratch<byte> wholeBlocks = new();

    /// <summary>Returns the data bits that it took.</summary>
    public int Shape(BitPlanes planes, ReadOnlySpan<byte> data, Span<byte> sequence)
    {
        int dataBits = 0;
        for (int shapedBits = 1; shapedBits <= ToneClass.MostShapedBits; shapedBits++)
        {
            if (ListBlocks(planes, shapedBits, out dataBits) is not NestedSpheres spheres)
            {
                continue;
            }

            Span<ulong> ranks = indices.Take(blocks.Count * spheres.IndexLimbs);
            ranks.Clear();
            for (int i = 0; i < blocks.Count; i++)
            {
                PackedBits.ReadLimbs(data, blocks[i].FirstBit, blocks[i].Bits, ranks[(i * spheres.IndexLimbs)..]);
            }

            spheres.Shape(Budgets(), ranks, wholeBlocks.Take(blocks.Count * BlockLength));
            Span<byte> levels = work.Levels.Take(blocks[^1].End);
            for (int i = 0; i < blocks.Count; i++)
            {
                EndOfWhole(i).CopyTo(levels[blocks[i].FirstLevel..]);
            }

            Exchange(planes, shapedBits, levels, sequence, ToPlanes);
        }

        return dataBits;
    }

    /// <summary>Returns the data bits that it wrote.</summary>
    public int Deshape(BitPlanes planes, Span<byte> sequence, Span<byte> data)
    {
        int dataBits = 0;
        for (int shapedBits = 1; shapedBits <= ToneClass.MostShapedBits; shapedBits++)
        {
            if (ListBlocks(planes, shapedBits, out dataBits) is not NestedSpheres spheres)
            {
                continue;
            }

            Span<byte> levels = work.Levels.Take(blocks[^1].End);
            Exchange(planes, shapedBits, levels, sequence, FromPlanes);
            Span<byte> whole = wholeBlocks.Take(blocks.Count * BlockLength);
            whole.Clear();
            for (int i = 0; i < blocks.Count; i++)
            {
                levels[blocks[i].FirstLevel..blocks[i].End].CopyTo(EndOfWhole(i));
            }

            spheres.Deshape(Budgets(), whole, indices.Take(blocks.Count * spheres.IndexLimbs));
            for (int i = 0; i < blocks.Count; i++)
            {
                ReadOnlySpan<byte> index = MemoryMarshal.AsBytes(indices.Items[(i * spheres.IndexLimbs)..]);
                PackedBits.Copy(index, 0, data, blocks[i].FirstBit, blocks[i].Bits);
            }
        }

        return dataBits;
    }

    // Calls the move for each subcarrier with so many shaped bits, and its part of the levels.
    private static void Exchange(
        BitPlanes planes,
        int shapedBits,
        Span<byte> levels,
        Span<byte> sequence,
        Action<Span<byte>, BitPlanes, int, Span<byte>> move
    )
    {
        ReadOnlySpan<ToneClass> tones = planes.Load.Tones;
        foreach ((ToneClass kind, _) in planes.Load.Groups)
        {
            for (int tone = 0; kind.ShapedBits == shapedBits && tone < tones.Length; tone++)
            {
                if (tones[tone] == kind)
                {
                    move(levels[..planes.Length(tone)], planes, tone, sequence);
                    levels = levels[planes.Length(tone)..];
                }
            }
        }
    }

    // The amplitude bits are the Gray code of the level, with the first inverted.
    private static void ToPlanes(Span<byte> levels, BitPlanes planes, int tone, Span<byte> sequence)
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

    private static void FromPlanes(Span<byte> levels, BitPlanes planes, int tone, Span<byte> sequence)
    {
        TensorPrimitives.Xor(planes.Of(sequence, tone, 1), (byte)1, levels);
        if (planes.Load.Tones[tone].ShapedBits == 2)
        {
            TensorPrimitives.Multiply(levels, (byte)3, levels);
            TensorPrimitives.Xor(levels, planes.Of(sequence, tone, 2), levels);
        }
    }

    // Those with so many shaped bits, whose data follow those of the blocks with fewer. Null if there are none.
    private NestedSpheres? ListBlocks(BitPlanes planes, int shapedBits, out int endBit)
    {
        NestedSpheres? spheres = null;
        blocks.Clear();
        endBit = 0;
        foreach ((ToneClass kind, int tones) in planes.Load.Groups)
        {
            endBit += kind.ShapedBits < shapedBits ? kind.ShaperBits(tones * kind.Dimensions * planes.Size.Symbols) : 0;
        }

        foreach ((ToneClass kind, int tones) in planes.Load.Groups)
        {
            int left = kind.ShapedBits == shapedBits ? tones * kind.Dimensions * planes.Size.Symbols : 0;
            for (; left > 0; left -= BlockLength)
            {
                int length = Math.Min(left, BlockLength);
                blocks.Add(
                    new(
                        blocks.Count == 0 ? 0 : blocks[^1].End,
                        length,
                        kind.BudgetOfBlock(length),
                        endBit,
                        kind.BitsOfBlock(length)
                    )
                );
                (spheres, endBit) = (kind.Spheres, endBit + blocks[^1].Bits);
            }
        }

        return spheres;
    }

    private Span<int> Budgets()
    {
        Span<int> all = budgets.Take(blocks.Count);
        for (int i = 0; i < all.Length; i++)
        {
            all[i] = blocks[i].Budget;
        }

        return all;
    }

    private Span<byte> EndOfWhole(int block) =>
        wholeBlocks.Items.Slice((block + 1) * BlockLength - blocks[block].Length, blocks[block].Length);

    private readonly record struct Block(int FirstLevel, int Length, int Budget, int FirstBit, int Bits)
    {
        public int End => FirstLevel + Length;
    }
}
