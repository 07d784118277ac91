using System.Numerics;
using System.Runtime.InteropServices;
using Radio.Vectors;

namespace Radio.Coding;

/// <summary>
/// The radio's LDPC decoder: 8-bit beliefs, a layered schedule and <see cref="CheckRule"/>. It stops as soon as every check holds.
/// Every width gives the same bits, alone or in a batch. Holds scratch memory, so use one a thread.
/// </summary>
internal sealed class LayeredDecoder(LdpcCode code, VectorWidth width)
{
    /// <summary>Multiply natural-log LLRs by this, round to nearest and clip to <see cref="MaxLlr"/>.</summary>
    public const float LlrScale = 4;

    public const int MaxLlr = 127;

    /// <summary>A layered iteration does about as much as two flooding ones.</summary>
    public const int MaxIterations = 40;

    private const ulong EvenRows = 0x5555555555555555;

    // A block of 27 checks fills less than half of 512 bits: one codeword runs at 256, and batches run in pairs.
    private readonly bool pairsFit = width == VectorWidth.Bits512 && 2 * code.BlockSize <= 64;

    private readonly ILayeredKernel kernel = width switch
    {
        VectorWidth.Bits512 when code.BlockSize > 32 => new VectorLayered<Bytes512>(code),
        >= VectorWidth.Bits256 => new VectorLayered<Bytes256>(code),
        VectorWidth.Bits128 => new VectorLayered<Bytes128>(code),
        _ => new ScalarLayered(code),
    };

    private VectorLayered<Bytes512>? pairKernel;
    private ushort[]? pairLlrs;

    public LayeredDecoder(LdpcCode code)
        : this(code, Simd.Width)
    {
    }

    /// <summary>Writes the decisions, one bit a byte, right or wrong, and returns whether they satisfy every check.</summary>
    public bool Decode(ReadOnlySpan<sbyte> llrs, Span<byte> codeword)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, code.Length);
        ArgumentOutOfRangeException.ThrowIfLessThan(codeword.Length, code.Length);
        kernel.Load(llrs);
        bool valid = kernel.ChecksHold(ulong.MaxValue);
        for (int iteration = 0; iteration < MaxIterations && !valid; iteration++)
        {
            kernel.Iterate();
            valid = kernel.ChecksHold(ulong.MaxValue);
        }

        kernel.Decide().CopyTo(codeword);
        return valid;
    }

    /// <summary>Decodes codewords that lie end to end, and returns how many satisfy every check.</summary>
    public int DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> codewords)
    {
        int length = code.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length % length, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(codewords.Length, llrs.Length);
        int valid = 0, start = 0;
        for (; pairsFit && start + 2 * length <= llrs.Length; start += 2 * length)
        {
            valid += DecodePair(llrs.Slice(start, 2 * length), codewords.Slice(start, 2 * length));
        }

        for (; start < llrs.Length; start += length)
        {
            valid += Decode(llrs.Slice(start, length), codewords.Slice(start, length)) ? 1 : 0;
        }

        return valid;
    }

    private int DecodePair(ReadOnlySpan<sbyte> llrs, Span<byte> codewords)
    {
        int length = code.Length;
        pairKernel ??= new VectorLayered<Bytes512>(code, ways: 2);
        pairLlrs ??= new ushort[length];
        Interleave(MemoryMarshal.AsBytes(llrs[..length]), MemoryMarshal.AsBytes(llrs[length..]), pairLlrs);
        pairKernel.Load(MemoryMarshal.Cast<ushort, sbyte>(pairLlrs));

        // Each codeword is taken out at the iteration where it would have stopped alone.
        int valid = 0;
        for (int iteration = 0, pending = 0b11; ; iteration++)
        {
            ReadOnlySpan<byte> decisions = default;
            for (int way = 0; way < 2; way++)
            {
                bool isPending = (pending >> way & 1) != 0;
                bool holds = isPending && pairKernel.ChecksHold(EvenRows << way);
                if (holds || (isPending && iteration == MaxIterations))
                {
                    decisions = decisions.IsEmpty ? pairKernel.Decide() : decisions;
                    Extract(MemoryMarshal.Cast<byte, ushort>(decisions), way, codewords.Slice(way * length, length));
                    pending ^= 1 << way;
                    valid += holds ? 1 : 0;
                }
            }

            if (pending == 0)
            {
                return valid;
            }

            pairKernel.Iterate();
        }
    }

    // In both directions the last vector overlaps the one before.
    private static void Interleave(ReadOnlySpan<byte> even, ReadOnlySpan<byte> odd, Span<ushort> pairs)
    {
        for (int i = 0; i < even.Length; i += Vector<byte>.Count)
        {
            int at = Math.Min(i, even.Length - Vector<byte>.Count);
            Vector<byte> low = new(even[at..]), high = new(odd[at..]);
            (Vector.WidenLower(low) | (Vector.WidenLower(high) << 8)).CopyTo(pairs[at..]);
            (Vector.WidenUpper(low) | (Vector.WidenUpper(high) << 8)).CopyTo(pairs[(at + Vector<ushort>.Count)..]);
        }
    }

    private static void Extract(ReadOnlySpan<ushort> pairs, int way, Span<byte> bits)
    {
        for (int i = 0; i < bits.Length; i += Vector<byte>.Count)
        {
            int at = Math.Min(i, bits.Length - Vector<byte>.Count);
            Vector<ushort> first = new(pairs[at..]), second = new(pairs[(at + Vector<ushort>.Count)..]);
            Vector.Narrow(first >> (8 * way), second >> (8 * way)).CopyTo(bits[at..]);
        }
    }
}
