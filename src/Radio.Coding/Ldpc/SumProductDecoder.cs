namespace Radio.Coding;

/// <summary>Flooding sum-product decoding. Holds scratch memory, so use one a thread.</summary>
internal sealed class SumProductDecoder(LdpcCode code)
{
    public const int MaxIterations = 50;
    public const float MaxMessage = 20;

    private readonly ScalarSumProduct scalar = new(code);

    /// <summary>Writes the decisions, one bit a byte, and returns whether they satisfy every check.</summary>
    public bool Decode(ReadOnlySpan<float> llrs, Span<byte> codeword) => scalar.Decode(llrs, codeword, MaxIterations);
}
