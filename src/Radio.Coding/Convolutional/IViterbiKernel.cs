namespace Radio.Coding;

/// <summary>One twin behind <see cref="ViterbiDecoder"/>, which has checked the lengths.</summary>
internal interface IViterbiKernel
{
    void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> packedLsbFirst, bool terminated);
}
