namespace Radio.Coding.Tests;

/// <summary>Random bits, and BPSK over Gaussian noise.</summary>
internal static class TestChannel
{
    public static byte[] RandomBits(ref SeededRandom random, int count)
    {
        var bits = new byte[count];
        random.Fill(bits);
        return Array.ConvertAll(bits, bit => (byte)(bit & 1));
    }

    public static byte[] RandomCodeword(ref SeededRandom random, LdpcCode code)
    {
        var codeword = new byte[code.Length];
        code.Encode(RandomBits(ref random, code.InfoLength), codeword);
        return codeword;
    }

    public static float[] Llrs(ref SeededRandom random, byte[] bits, double ebN0Db, CodeRate rate)
    {
        float mean = (float)(4 * Math.Pow(10, ebN0Db / 10) * rate.Numerator() / rate.Denominator());
        float[] llrs = Array.ConvertAll(bits, bit => mean * (1 - 2 * bit));
        random.AddGaussian(llrs, MathF.Sqrt(2 * mean));
        return llrs;
    }

    public static sbyte[] Quantise(float[] llrs, float scale) =>
        Array.ConvertAll(llrs, llr => sbyte.CreateSaturating(MathF.Round(llr * scale)));

    public static byte[] Pack(ReadOnlySpan<byte> bits)
    {
        var packed = new byte[(bits.Length + 7) / 8];
        for (int i = 0; i < bits.Length; i++)
        {
            packed[i / 8] |= (byte)(bits[i] << (i % 8));
        }

        return packed;
    }

    public static byte[] Bits(string text) => [.. text.Where(char.IsDigit).Select(digit => (byte)(digit - '0'))];
}
