using System.Runtime.InteropServices;
using Radio.Shaping;
using Radio.Shaping.Trellises;

namespace Radio.Pas;

/// <summary>Passes the full blocks of a frame to an ESS shaper many at a time, which is faster than one by one.</summary>
internal sealed class EssBatches
{
    private readonly Scratch<ulong> indices = new();

    public void Shape(EssShaper shaper, ReadOnlySpan<byte> data, int blocks, Span<byte> levels)
    {
        (int limbs, int bits) = (shaper.IndexLimbs, shaper.Bits);
        for (int first = 0, count; first < blocks; first += count)
        {
            count = NextBatch(blocks - first);
            Span<ulong> batch = indices.Take(count * limbs);
            batch.Clear();
            for (int block = 0; block < count; block++)
            {
                PackedBits.ReadLimbs(data, (first + block) * bits, bits, batch[(block * limbs)..]);
            }

            shaper.ShapeMany(batch, levels[(first * shaper.Length)..]);
        }
    }

    public void Deshape(EssShaper shaper, ReadOnlySpan<byte> levels, int blocks, Span<byte> data)
    {
        (int limbs, int bits) = (shaper.IndexLimbs, shaper.Bits);
        for (int first = 0, count; first < blocks; first += count)
        {
            count = NextBatch(blocks - first);
            shaper.DeshapeMany(levels[(first * shaper.Length)..], indices.Take(count * limbs));
            for (int block = 0; block < count; block++)
            {
                ReadOnlySpan<byte> index = MemoryMarshal.AsBytes(indices.Items[(block * limbs)..]);
                PackedBits.Copy(index, 0, data, (first + block) * bits, bits);
            }
        }
    }

    // Equal batches, since a small last one would gain nothing.
    private static int NextBatch(int blocksLeft) =>
        blocksLeft / ((blocksLeft + FullTrellis.MostBlocks - 1) / FullTrellis.MostBlocks);
}
