namespace Radio.Phy.Headers;

/// <summary>L-SIG (802.11-2016, 17.3.4). The rate index counts 6, 9 ... 54 Mbit/s from 0.</summary>
internal readonly record struct LegacySignal(int RateIndex, int Length)
{
    private const int ParityBit = 17;

    private static ReadOnlySpan<byte> RateCodes => [0b1011, 0b1111, 0b1010, 0b1110, 0b1001, 0b1101, 0b1000, 0b1100];

    /// <summary>
    /// The symbols that follow, if the field poses as 6 Mbit/s, as that of every later format does; otherwise 0.
    /// </summary>
    public int CoveredSymbols => RateIndex == 0 ? (Length + 2) / 3 + 1 : 0;

    /// <summary>The field that makes legacy stations defer for so many symbols (19.3.9.3.5).</summary>
    public static LegacySignal Covering(int symbols) => new(0, 3 * symbols - 3);

    public static bool TryRead(ReadOnlySpan<byte> bits, out LegacySignal signal)
    {
        signal = new(RateCodes.IndexOf((byte)SignalBits.Read(bits[..4])), SignalBits.Read(bits[5..ParityBit]));
        return signal.RateIndex >= 0 && bits[4] == 0 && signal.Length > 0 && Parity(bits) == bits[ParityBit];
    }

    public void Write(Span<byte> bits)
    {
        SignalBits.Write(RateCodes[RateIndex] | (Length << 5), bits[..SignalBits.PerSymbol]);
        bits[ParityBit] = Parity(bits);
    }

    private static byte Parity(ReadOnlySpan<byte> bits) => (byte)(bits[..ParityBit].Count((byte)1) & 1);
}
