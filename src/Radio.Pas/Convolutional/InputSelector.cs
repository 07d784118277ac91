using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Radio.Coding;
using Radio.Vectors;

namespace Radio.Pas;

/// <summary>
/// Chooses one symbol's encoder inputs so that the unmodified encoder and interleaver put out the given amplitude bits.
/// The choice is a matrix product over GF(2), looked up four bits at a time. The inverse is to encode again. Immutable.
/// </summary>
internal sealed class InputSelector
{
    private const int Memory = ConvolutionalCode.Memory;

    private static readonly ConcurrentDictionary<(CodedSymbol, SelectorWindow), InputSelector> Known = new();

    private readonly CodedSymbol symbol;
    private readonly SelectorWindow window;
    private readonly Gather amplitudesOfOutputs;
    private readonly Gather freeOfInputs;

    // A receiver never selects, and so never pays for the tables.
    private readonly Lazy<(Vector<byte>[] AmplitudeBits, Vector<byte>[] FreeInputs, Vector<byte>[] State)> tables;

    private InputSelector(CodedSymbol symbol, SelectorWindow window)
    {
        (this.symbol, this.window) = (symbol, window);
        var equations = new SelectorEquations(symbol, window);
        ShapedDimensions = equations.ShapedDimensions;
        FreeBits = equations.FreeInputs.Length;
        AmplitudeBits = window.Length - FreeBits;
        amplitudesOfOutputs = symbol.GatherOf(ShapedDimensions.SelectMany(symbol.AmplitudeBitsOf));
        freeOfInputs = Gather.OfBits([.. equations.FreeInputs.Select(input => window.First + input)], Simd.Width);
        tables = new(() =>
        {
            (BigInteger AmplitudeBits, BigInteger FreeInputs, BigInteger State)[] sums = equations.Solve();
            return (
                Table([.. sums.Select(sum => sum.AmplitudeBits)], AmplitudeBits),
                Table([.. sums.Select(sum => sum.FreeInputs)], FreeBits),
                Table([.. sums.Select(sum => sum.State)], Memory)
            );
        });
    }

    public IReadOnlyList<int> ShapedDimensions { get; }

    public int AmplitudeBits { get; }

    public int FreeBits { get; }

    private int Columns => (PackedBits.BytesFor(window.Length) + Vector<byte>.Count - 1) / Vector<byte>.Count;

    /// <summary>Whether the shaped bits of a whole symbol are independent, so that all can be chosen.</summary>
    public static bool CanShape(CodedSymbol symbol) =>
        Get(symbol, new(0, symbol.Steps, false)).ShapedDimensions.Count == symbol.Dimensions;

    public static InputSelector Get(CodedSymbol symbol, SelectorWindow window) =>
        Known.GetOrAdd((symbol, window), key => new(key.Item1, key.Item2));

    /// <summary>
    /// Writes this selector's window of consecutive symbols in <paramref name="input"/>, whose earlier bits must be in
    /// place.
    /// </summary>
    [SkipLocalsInit]
    public void Select(
        int firstSymbol,
        int symbols,
        ReadOnlySpan<byte> amplitudeBits,
        ReadOnlySpan<byte> data,
        ref SelectorCursor cursor,
        Span<byte> input
    )
    {
        (Vector<byte>[] amplitudeTable, Vector<byte>[] freeTable, Vector<byte>[] stateTable) = tables.Value;
        Span<byte> chosen = stackalloc byte[(Columns + 1) * Vector<byte>.Count];
        int columns = Columns;
        for (int i = 0; i < symbols; i++)
        {
            int start = (firstSymbol + i) * symbol.Steps + window.First;
            for (int column = 0; column < columns; column++)
            {
                Vector<byte> sum =
                    Multiply(amplitudeTable, column, amplitudeBits, cursor.AmplitudeBit, AmplitudeBits)
                    ^ Multiply(freeTable, column, data, cursor.DataBit, FreeBits);
                if (start > 0)
                {
                    sum ^= Multiply(stateTable, column, input, start - Memory, Memory);
                }

                sum.CopyTo(chosen[(column * Vector<byte>.Count)..]);
            }

            PackedBits.Copy(chosen, 0, input, start, window.Length);
            cursor = new(cursor.AmplitudeBit + AmplitudeBits, cursor.DataBit + FreeBits);
        }
    }

    /// <summary>Reads back the amplitude bits of consecutive symbols.</summary>
    public void ReadAmplitudeBits(
        ReadOnlySpan<byte> input,
        int firstSymbol,
        int symbols,
        Span<byte> amplitudeBits,
        ref int position,
        Workspace work
    )
    {
        Span<byte> outputs = work.Coded.TakeWithSlack(symbols * symbol.OutputBytes);
        symbol.Encode(input, firstSymbol, symbols, outputs);
        Append(
            amplitudesOfOutputs,
            AmplitudeBits,
            outputs,
            symbol.OutputBytes,
            symbols,
            amplitudeBits,
            ref position,
            work
        );
    }

    /// <summary>Reads back the extra data bits of consecutive symbols.</summary>
    public void ReadFreeBits(
        ReadOnlySpan<byte> input,
        int firstSymbol,
        int symbols,
        Span<byte> data,
        ref int position,
        Workspace work
    )
    {
        int stride = PackedBits.BytesFor(symbol.Steps);
        ReadOnlySpan<byte> rows = input[(firstSymbol * stride)..];
        if (symbol.Steps % 8 != 0)
        {
            Span<byte> aligned = work.Coded.TakeWithSlack(symbols * stride);
            for (int i = 0; i < symbols; i++)
            {
                PackedBits.Copy(input, (firstSymbol + i) * symbol.Steps, aligned, 8 * i * stride, symbol.Steps);
            }

            rows = aligned;
        }

        Append(freeOfInputs, FreeBits, rows, stride, symbols, data, ref position, work);
    }

    private static void Append(
        Gather gather,
        int bitsPerRow,
        ReadOnlySpan<byte> rows,
        int stride,
        int count,
        Span<byte> bits,
        ref int position,
        Workspace work
    )
    {
        int pickedStride = PackedBits.BytesFor(bitsPerRow);
        Span<byte> picked = work.OnAir.TakeWithSlack(count * pickedStride);
        gather.Apply(rows, stride, picked, pickedStride, count);
        int rowsAtOnce = bitsPerRow % 8 == 0 ? count : 1;
        for (int row = 0; row < count; row += rowsAtOnce)
        {
            PackedBits.Copy(picked, 8 * row * pickedStride, bits, position, rowsAtOnce * bitsPerRow);
            position += rowsAtOnce * bitsPerRow;
        }
    }

    // Bits past the count select rows of zeros, so they need no mask.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> Multiply(
        Vector<byte>[] table,
        int column,
        ReadOnlySpan<byte> bits,
        int position,
        int count
    )
    {
        int entries = 32 * PackedBits.BytesFor(count);
        ref Vector<byte> entry = ref MemoryMarshal.GetReference(table.AsSpan(column * entries, entries));
        Vector<byte> sum = default;
        for (int done = 0; done < count; done += PackedBits.Chunk)
        {
            ulong chunk = PackedBits.Peek(bits, position + done);
            for (int left = Math.Min(PackedBits.Chunk, count - done); left > 0; left -= 8, chunk >>= 8)
            {
                sum ^=
                    Unsafe.Add(ref entry, (nuint)(chunk & 15)) ^ Unsafe.Add(ref entry, 16 + (nuint)((chunk >> 4) & 15));
                entry = ref Unsafe.Add(ref entry, 32);
            }
        }

        return sum;
    }

    // For each column of inputs, each group of four given bits and each of their 16 values: the inputs that they flip.
    private Vector<byte>[] Table(BigInteger[] sums, int givenBits)
    {
        int groups = 2 * PackedBits.BytesFor(givenBits);
        var table = new Vector<byte>[Columns * groups * 16];
        Span<byte> bytes = MemoryMarshal.AsBytes(table.AsSpan());
        for (int input = 0; input < sums.Length; input++)
        {
            (int column, int lane) = Math.DivRem(input / 8, Vector<byte>.Count);
            byte[] terms = new byte[groups / 2 + 1];
            sums[input].TryWriteBytes(terms, out _, isUnsigned: true);
            for (int entry = 0; entry < 16 * groups; entry++)
            {
                int used = (terms[entry / 32] >> (entry / 16 % 2 * 4)) & entry & 15;
                bytes[(column * groups * 16 + entry) * Vector<byte>.Count + lane] |= (byte)(
                    (BitOperations.PopCount((uint)used) & 1) << (input & 7)
                );
            }
        }

        return table;
    }
}

/// <summary>How far a frame's amplitude bits and data bits have been used.</summary>
internal readonly record struct SelectorCursor(int AmplitudeBit, int DataBit);
