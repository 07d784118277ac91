using Radio.Phy.Headers;

namespace Radio.Phy.Decoding;

/// <summary>Splits an A-MPDU at its delimiters (802.11-2016, 9.7.1), stepping over damaged ones.</summary>
internal static class Aggregate
{
    private const int DelimiterLength = 4;
    private const byte Signature = 0x4E;

    /// <summary>
    /// Finds the next MPDU whose delimiter is at or after <paramref name="position"/>, and moves past it.
    /// </summary>
    public static bool TryNext(ReadOnlySpan<byte> psdu, ref int position, out Range mpdu)
    {
        Span<byte> bits = stackalloc byte[16];
        for (; position + DelimiterLength <= psdu.Length; position += DelimiterLength)
        {
            int field = psdu[position] | (psdu[position + 1] << 8),
                length = field >> 4,
                start = position + DelimiterLength;
            if (psdu[position + 3] != Signature || length == 0 || start + length > psdu.Length)
            {
                continue;
            }

            SignalBits.Write(field, bits);
            if (SignalBits.Crc8(bits) == psdu[position + 2])
            {
                mpdu = start..(start + length);
                position = (start + length + DelimiterLength - 1) / DelimiterLength * DelimiterLength;
                return true;
            }
        }

        mpdu = default;
        return false;
    }
}
