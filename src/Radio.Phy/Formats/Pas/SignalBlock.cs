namespace Radio.Phy.Formats;

/// <summary>
/// The 90-bit blocks of a pas signal field, of any version: 74 bits of fields and a CRC-16, earliest bit lowest.
/// </summary>
internal static class SignalBlock
{
    public const int Bits = 90;

    private const int FieldBits = 74;
    private const int CrcStart = 0xFFFF;

    // x^16 + x^12 + x^5 + 1, bit-reversed because the earliest bit is the lowest.
    private const int Polynomial = 0x8408;

    private static readonly int[] CrcOfByte = [.. Enumerable.Range(0, 256).Select(value => Divide(value, 8))];

    /// <summary>The fields with their CRC. That of a later block starts from the CRC of the block before.</summary>
    public static UInt128 Seal(UInt128 fields, UInt128? previous = null)
    {
        fields &= (UInt128.One << FieldBits) - 1;
        int crc = previous is UInt128 before ? (int)(before >> FieldBits) : CrcStart;
        UInt128 rest = fields;
        for (int done = 0; done < FieldBits / 8; done++, rest >>= 8)
        {
            crc = (crc >> 8) ^ CrcOfByte[(byte)crc ^ (byte)rest];
        }

        crc = Divide(crc ^ (int)rest, FieldBits % 8);
        return fields | ((UInt128)(uint)crc << FieldBits);
    }

    public static bool IsIntact(UInt128 block, UInt128? previous = null) => block == Seal(block, previous);

    private static int Divide(int remainder, int bits)
    {
        for (int bit = 0; bit < bits; bit++)
        {
            remainder = (remainder >> 1) ^ (-(remainder & 1) & Polynomial);
        }

        return remainder;
    }
}

/// <summary>A number's place in a <see cref="SignalBlock"/>.</summary>
internal readonly record struct BitField(int First, int Width)
{
    public int Read(UInt128 block) => (int)(block >> First) & ((1 << Width) - 1);

    public bool IsSet(UInt128 block) => Read(block) != 0;

    /// <summary>A block of zeros with the value in this field.</summary>
    public UInt128 Holding(int value)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)value, 1u << Width, nameof(value));
        return (UInt128)(uint)value << First;
    }

    public UInt128 Holding(bool flag) => Holding(flag ? 1 : 0);
}
