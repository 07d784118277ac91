namespace Radio.Coding;

/// <summary>Decodes quantised LLRs. Holds scratch memory, so use one a thread.</summary>
internal sealed class LayeredDecoder(LdpcCode code)
{
    /// <summary>Multiply natural-log LLRs by this, round to nearest and clip to <see cref="MaxLlr"/>.</summary>
    public const float LlrScale = 4;

    public const int MaxLlr = 127;

    private readonly SumProductDecoder decoder = new(code);
    private readonly float[] scaled = new float[code.Length];

    /// <summary>Writes the decisions, one bit a byte, and returns whether they satisfy every check.</summary>
    public bool Decode(ReadOnlySpan<sbyte> llrs, Span<byte> codeword)
    {
        for (int i = 0; i < scaled.Length; i++)
        {
            scaled[i] = llrs[i] / LlrScale;
        }

        return decoder.Decode(scaled, codeword);
    }

    /// <summary>Decodes codewords that lie end to end, and returns how many satisfy every check.</summary>
    public int DecodeBatch(ReadOnlySpan<sbyte> llrs, Span<byte> codewords)
    {
        int valid = 0;
        for (int start = 0; start < llrs.Length; start += code.Length)
        {
            valid += Decode(llrs.Slice(start, code.Length), codewords.Slice(start, code.Length)) ? 1 : 0;
        }

        return valid;
    }
}
