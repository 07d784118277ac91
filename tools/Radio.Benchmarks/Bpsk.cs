using Radio.Coding;

namespace Radio.Benchmarks;

/// <summary>Inputs for the decoders: random bits, sent as BPSK over Gaussian noise.</summary>
internal static class Bpsk
{
    public static void DrawBits(ref SeededRandom random, Span<byte> bits)
    {
        random.Fill(bits);
        foreach (ref byte bit in bits)
        {
            bit &= 1;
        }
    }

    public static void DrawCodeword(ref SeededRandom random, LdpcCode code, Span<byte> codeword)
    {
        DrawBits(ref random, codeword[..code.InfoLength]);
        code.Encode(codeword[..code.InfoLength], codeword);
    }

    public static void Receive(
        ref SeededRandom random,
        ReadOnlySpan<byte> bits,
        CodeRate rate,
        double ebN0Db,
        Span<float> llrs
    )
    {
        float mean = (float)(4 * Math.Pow(10, ebN0Db / 10) * rate.Numerator() / rate.Denominator());
        for (int i = 0; i < bits.Length; i++)
        {
            llrs[i] = mean * (1 - 2 * bits[i]);
        }

        random.AddGaussian(llrs, MathF.Sqrt(2 * mean));
    }

    public static void Quantise(ReadOnlySpan<float> llrs, float scale, Span<sbyte> quantised)
    {
        for (int i = 0; i < llrs.Length; i++)
        {
            quantised[i] = (sbyte)
                float.ConvertToIntegerNative<int>(MathF.Round(float.ClampNative(llrs[i] * scale, -127, 127)));
        }
    }
}
