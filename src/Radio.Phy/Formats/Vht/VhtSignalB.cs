using Radio.Phy.Headers;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Formats;

/// <summary>
/// VHT-SIG-B for one user (802.11-2016, 21.3.8.3.6): the A-MPDU's length, on the data field's tones. A receiver needs
/// nothing of it, since the A-MPDU marks its own end.
/// </summary>
internal static class VhtSignalB
{
    private const int MostBits = 23;

    /// <summary>Its check sum, which travels in SERVICE.</summary>
    public static byte Crc(in FieldHeader field)
    {
        Span<byte> bits = stackalloc byte[MostBits];
        return (byte)SignalBits.Crc8(bits[..WriteBits(field, bits)]);
    }

    public static void Write(PreambleWriter writer, in FieldHeader field, int symbol, int polarity, Span<Iq> frame)
    {
        // The bits and their tail are repeated for each 20 MHz, and at 80 MHz one zero is left over.
        ToneMap map = field.Mode.Layout.Tones;
        Span<byte> bits = stackalloc byte[map.Points / 2];
        for (int copy = 0, start = 0; copy < map.WidthFactor; copy++)
        {
            start += WriteBits(field, bits[start..]) + FieldSizes.TailBits;
        }

        Span<Iq> points = stackalloc Iq[map.Points];
        SignalCodec.Encode(bits, SignalCodec.InPhase, points, map.Points);
        writer.WriteSymbol(map, points, ToneMap.PilotPolarity(polarity), symbol, frame);
    }

    // The length in words, then reserved ones. Returns how many bits that makes.
    private static int WriteBits(in FieldHeader field, Span<byte> bits)
    {
        (int lengthBits, int reserved) = field.Mode.Layout.Tones.WidthFactor switch
        {
            1 => (17, 3),
            2 => (19, 2),
            _ => (21, 2),
        };
        SignalBits.Write((field.ContentLength + 3) / 4, bits[..lengthBits]);
        bits.Slice(lengthBits, reserved).Fill(1);
        return lengthBits + reserved;
    }
}
