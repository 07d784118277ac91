using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Radio.Vectors;

/// <summary>A matrix of bytes whose rows start <paramref name="stride"/> apart.</summary>
internal readonly ref struct ByteMatrix(Span<byte> bytes, int rows, int columns, int stride)
{
    private const int Tile = 16;

    private readonly Span<byte> bytes = bytes[..((rows - 1) * stride + columns)];

    /// <summary>Writes each column as a row of <paramref name="target"/>.</summary>
    public void Transpose(Span<byte> target, int targetStride, VectorWidth width)
    {
        target = target[..((columns - 1) * targetStride + rows)];
        if (width == VectorWidth.Scalar || rows < Tile || columns < Tile)
        {
            TransposeScalar(target, targetStride);
            return;
        }

        for (int nextRow = 0; nextRow < rows; nextRow += Tile)
        {
            for (int nextColumn = 0; nextColumn < columns; nextColumn += Tile)
            {
                // The last tile of each way overlaps the one before.
                (int row, int column) = (Math.Min(nextRow, rows - Tile), Math.Min(nextColumn, columns - Tile));
                TransposeTile(
                    ref bytes[row * stride + column],
                    (nuint)stride,
                    ref target[column * targetStride + row],
                    (nuint)targetStride
                );
            }
        }
    }

    // Interleaving the two halves of 16 rows rotates the 8 bits of each byte's place by one, so four rounds swap row and column.
    [SkipLocalsInit]
    private static unsafe void TransposeTile(ref byte from, nuint fromStride, ref byte to, nuint toStride)
    {
        byte* space = stackalloc byte[2 * Tile * Tile];
        Interleave(ref from, fromStride, ref space[0], Tile);
        Interleave(ref space[0], Tile, ref space[Tile * Tile], Tile);
        Interleave(ref space[Tile * Tile], Tile, ref space[0], Tile);
        Interleave(ref space[0], Tile, ref to, toStride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Interleave(ref byte from, nuint fromStride, ref byte to, nuint toStride)
    {
        for (nuint row = 0; row < Tile / 2; row++)
        {
            Vector128<byte> a = Vector128.LoadUnsafe(ref from, row * fromStride);
            Vector128<byte> b = Vector128.LoadUnsafe(ref from, (row + Tile / 2) * fromStride);
            (Sse2.IsSupported ? Sse2.UnpackLow(a, b) : AdvSimd.Arm64.ZipLow(a, b)).StoreUnsafe(
                ref to,
                2 * row * toStride
            );
            (Sse2.IsSupported ? Sse2.UnpackHigh(a, b) : AdvSimd.Arm64.ZipHigh(a, b)).StoreUnsafe(
                ref to,
                (2 * row + 1) * toStride
            );
        }
    }

    private void TransposeScalar(Span<byte> target, int targetStride)
    {
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<byte> values = bytes.Slice(row * stride, columns);
            for (int column = 0; column < values.Length; column++)
            {
                target[column * targetStride + row] = values[column];
            }
        }
    }
}
