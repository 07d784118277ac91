namespace Radio.Coding;

/// <summary>Maximum-likelihood decoding of <see cref="ConvolutionalCode"/>. Holds scratch memory, so use one a thread.</summary>
internal sealed class ViterbiDecoder
{
    /// <summary>Larger inputs are clipped to this.</summary>
    public const int MaxLlr = 31;

    /// <summary>Multiply natural-log LLRs by this and round to nearest.</summary>
    public const float LlrScale = 2;

    private readonly ScalarViterbi scalar = new();

    /// <summary>Decodes a path that starts in state 0.</summary>
    /// <param name="llrs">A0 B0 A1 B1 ...; positive means bit 0, and 0 stands for a punctured bit.</param>
    /// <param name="packedLsbFirst">Receives one bit a step, tail included. The rest of the last byte is cleared.</param>
    /// <param name="terminated">Whether the last six inputs are known to be zero.</param>
    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> packedLsbFirst, bool terminated = true) =>
        scalar.Decode(llrs, packedLsbFirst, terminated);
}
