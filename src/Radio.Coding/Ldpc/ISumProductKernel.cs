namespace Radio.Coding;

/// <summary>One twin behind <see cref="SumProductDecoder"/>, which has checked the lengths.</summary>
internal interface ISumProductKernel
{
    bool Decode(ReadOnlySpan<float> llrs, Span<byte> codeword, int maxIterations);
}
