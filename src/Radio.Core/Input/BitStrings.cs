namespace Radio.Input;

/// <summary>Bits as library users give them: one to a byte.</summary>
internal static class BitStrings
{
    public static void RequireZerosAndOnes(ReadOnlySpan<byte> bits)
    {
        int stray = bits.IndexOfAnyExceptInRange((byte)0, (byte)1);
        if (stray >= 0)
        {
            throw new BadInputException($"Bits are given one to a byte, as 0 or 1, but byte {stray} is {bits[stray]}.");
        }
    }
}
