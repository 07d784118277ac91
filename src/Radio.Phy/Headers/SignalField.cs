namespace Radio.Phy.Headers;

/// <summary>The place of a number or a flag among a header's bits, which are held one a byte.</summary>
internal readonly record struct SignalField(int First, int Count = 1)
{
    public int Read(ReadOnlySpan<byte> bits) => SignalBits.Read(bits.Slice(First, Count));

    public bool IsSet(ReadOnlySpan<byte> bits) => Read(bits) != 0;

    /// <summary>Writes as many of the value's low bits as there is room for.</summary>
    public void Write(int value, Span<byte> bits) => SignalBits.Write(value, bits.Slice(First, Count));

    public void Write(bool set, Span<byte> bits) => Write(set ? 1 : 0, bits);
}
