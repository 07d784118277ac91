using Radio.Vectors;

namespace Radio.Coding;

/// <summary>
/// Flooding sum-product decoding with the exact tanh rule, which stops as soon as every check holds.
/// Holds scratch memory, so use one a thread.
/// </summary>
internal sealed class SumProductDecoder(LdpcCode code, VectorWidth width)
{
    public const int MaxIterations = 50;

    /// <summary>Scales each check's product, which keeps a message finite in single precision: at most 16.6.</summary>
    public const float MaxTanh = 1 - 1f / (1 << 23);

    private readonly ISumProductKernel kernel = width switch
    {
        VectorWidth.Bits512 => new VectorSumProduct<Floats512>(code),
        VectorWidth.Bits256 => new VectorSumProduct<Floats256>(code),
        VectorWidth.Bits128 => new VectorSumProduct<Floats128>(code),
        _ => new ScalarSumProduct(code),
    };

    public SumProductDecoder(LdpcCode code)
        : this(code, Simd.Width) { }

    /// <summary>
    /// Writes the decisions, one bit a byte, right or wrong, and returns whether they satisfy every check.
    /// </summary>
    /// <param name="llrs">Natural logarithms; positive means bit 0. They may be infinite.</param>
    /// <param name="codeword">Receives the information bits, then the parity bits.</param>
    /// <param name="maxIterations">When to give up.</param>
    public bool Decode(ReadOnlySpan<float> llrs, Span<byte> codeword, int maxIterations = MaxIterations)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, code.Length);
        ArgumentOutOfRangeException.ThrowIfLessThan(codeword.Length, code.Length);
        ArgumentOutOfRangeException.ThrowIfNegative(maxIterations);
        return kernel.Decode(llrs, codeword, maxIterations);
    }
}
