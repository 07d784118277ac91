using Radio.Vectors;

namespace Radio.Coding;

/// <summary>
/// The radio's LDPC decoder: 8-bit beliefs, a layered schedule and <see cref="CheckRule"/>. It stops as soon as every
/// check holds. Every width gives the same bits. Holds scratch memory, so use one a thread.
/// </summary>
internal sealed class LayeredDecoder(LdpcCode code, VectorWidth width)
{
    /// <summary>Multiply natural-log LLRs by this, round to nearest and clip to <see cref="MaxLlr"/>.</summary>
    public const float LlrScale = 4;

    public const int MaxLlr = 127;

    /// <summary>A layered iteration does about as much as two flooding ones.</summary>
    public const int MaxIterations = 40;

    // Blocks of 27 and 81 checks would leave over a third of 512 bits empty, and run faster at 256.
    private readonly ILayeredKernel kernel = width switch
    {
        VectorWidth.Bits512 when code.BlockSize == 54 => new VectorLayered<Bytes512>(code),
        >= VectorWidth.Bits256 => new VectorLayered<Bytes256>(code),
        VectorWidth.Bits128 => new VectorLayered<Bytes128>(code),
        _ => new ScalarLayered(code),
    };

    public LayeredDecoder(LdpcCode code)
        : this(code, Simd.Width) { }

    /// <summary>
    /// Writes the decisions, one bit a byte, right or wrong, and returns whether they satisfy every check.
    /// </summary>
    public bool Decode(ReadOnlySpan<sbyte> llrs, Span<byte> codeword)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, code.Length);
        ArgumentOutOfRangeException.ThrowIfLessThan(codeword.Length, code.Length);
        kernel.Load(llrs);
        bool valid = kernel.ChecksHold();
        for (int iteration = 0; iteration < MaxIterations && !valid; iteration++)
        {
            kernel.Iterate();
            valid = kernel.ChecksHold();
        }

        kernel.Decide(codeword);
        return valid;
    }

    /// <summary>Decodes codewords that lie end to end, and returns how many satisfy every check.</summary>
    /// <remarks>
    /// One at a time: codewords that share a register all wait for the slowest, which costs more than the empty lanes
    /// do.
    /// </remarks>
    public int DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> codewords)
    {
        int length = code.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length % length, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(codewords.Length, llrs.Length);
        int valid = 0;
        for (int start = 0; start < llrs.Length; start += length)
        {
            valid += Decode(llrs.Slice(start, length), codewords.Slice(start, length)) ? 1 : 0;
        }

        return valid;
    }
}
