using Radio.Vectors;

namespace Radio.Coding;

/// <summary>
/// Maximum-likelihood decoding of <see cref="ConvolutionalCode"/> over the whole frame. Every width gives the same
/// bits. Holds scratch memory (about 24 bytes a step), so use one a thread.
/// </summary>
internal sealed class ViterbiDecoder(VectorWidth width)
{
    /// <summary>Larger inputs are clipped to this.</summary>
    public const int MaxLlr = 31;

    /// <summary>Multiply natural-log LLRs by this and round to nearest.</summary>
    public const float LlrScale = 2;

    /// <summary>A little over the longest frame, which is VHT at 80 MHz.</summary>
    public const int MaxSteps = 2_400_000;

    // A signal field is too short to cut into stretches.
    private const int FewSteps = 72;

    private readonly IViterbiKernel? shortKernel = width > VectorWidth.Bits128 ? new VectorViterbi<Words128>() : null;

    private readonly IViterbiKernel kernel = width switch
    {
        VectorWidth.Bits512 => new VectorViterbi<Words512>(),
        VectorWidth.Bits256 => new VectorViterbi<Words256>(),
        VectorWidth.Bits128 => new VectorViterbi<Words128>(),
        _ => new ScalarViterbi(),
    };

    public ViterbiDecoder()
        : this(Simd.Width) { }

    public static int Clip(sbyte llr) => Math.Clamp((int)llr, -MaxLlr, MaxLlr);

    /// <summary>Decodes a path that starts in state 0.</summary>
    /// <param name="llrs">A0 B0 A1 B1 ...; positive means bit 0, and 0 stands for a punctured bit.</param>
    /// <param name="packedLsbFirst">
    /// Receives one bit a step, tail included. The rest of the last byte is cleared.
    /// </param>
    /// <param name="terminated">Whether the last six inputs are known to be zero.</param>
    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> packedLsbFirst, bool terminated = true)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length % 2, 0);
        int steps = llrs.Length / 2;
        int bytes = (steps + 7) / 8;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(steps, MaxSteps);
        ArgumentOutOfRangeException.ThrowIfLessThan(packedLsbFirst.Length, bytes);
        if (steps > 0)
        {
            (steps <= FewSteps ? shortKernel ?? kernel : kernel).Decode(llrs, packedLsbFirst[..bytes], terminated);
        }
    }
}
