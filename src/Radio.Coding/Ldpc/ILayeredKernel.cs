namespace Radio.Coding;

/// <summary>
/// One twin behind <see cref="LayeredDecoder"/>, which has checked the lengths and runs the iterations.
/// </summary>
internal interface ILayeredKernel
{
    void Load(ReadOnlySpan<sbyte> llrs);

    /// <summary>Updates every layer once.</summary>
    void Iterate();

    bool ChecksHold();

    /// <summary>Writes the present decisions, one bit a byte.</summary>
    void Decide(Span<byte> codeword);
}
