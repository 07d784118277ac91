namespace Radio.Phy.Headers;

/// <summary>
/// Numbers and check sums in the standard's header fields, on bits held one a byte, least significant first.
/// </summary>
internal static class SignalBits
{
    public const int PerSymbol = 24;

    public static void Write(int value, Span<byte> bits)
    {
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] = (byte)((value >> i) & 1);
        }
    }

    public static int Read(ReadOnlySpan<byte> bits)
    {
        int value = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            value |= bits[i] << i;
        }

        return value;
    }

    /// <summary>
    /// The CRC of HT-SIG, VHT-SIG-A and A-MPDU delimiters (802.11-2016, 19.3.9.4.4), first bit sent lowest.
    /// </summary>
    public static int Crc8(ReadOnlySpan<byte> bits)
    {
        // x^8 + x^2 + x + 1, reflected.
        const int Polynomial = 0xE0;
        int register = 0xFF;
        foreach (byte bit in bits)
        {
            register = (register >> 1) ^ (((register ^ bit) & 1) * Polynomial);
        }

        return register ^ 0xFF;
    }
}
