namespace Radio.Coding.Tests;

public class LdpcErrorRateTests
{
    private const int Frames = 20000;

    // Another implementation of sum-product loses 1 % of codewords at these points. 0.1 dB changes that by a factor of
    // 1.7.
    [Theory]
    [InlineData(CodeRate.FiveSixths, 3.90)]
    [InlineData(CodeRate.ThreeQuarters, 3.20)]
    public void SumProductLosesOneCodewordInAHundredWhereItShould(CodeRate rate, double ebN0Db)
    {
        LdpcCode code = LdpcCode.Get(648, rate);
        var decoder = new SumProductDecoder(code);
        Assert.InRange(
            Errors(code, ebN0Db, (llrs, bits) => decoder.Decode(llrs, bits)),
            Frames * 0.007,
            Frames * 0.014
        );
    }

    [Theory]
    [InlineData(648, CodeRate.FiveSixths, 3.9)]
    [InlineData(1296, CodeRate.TwoThirds, 2.2)]
    [Trait("Category", "Long")]
    public void TheLayeredDecoderIsWithinATenthOfADecibelOfSumProduct(int length, CodeRate rate, double ebN0Db)
    {
        LdpcCode code = LdpcCode.Get(length, rate);
        var exact = new SumProductDecoder(code);
        var layered = new LayeredDecoder(code);
        int allowed = Errors(code, ebN0Db, (llrs, bits) => exact.Decode(llrs, bits));
        Assert.InRange(
            Errors(code, ebN0Db + 0.1, (llrs, bits) =>
                layered.Decode(TestChannel.Quantise(llrs, LayeredDecoder.LlrScale), bits)
            ),
            1,
            allowed
        );
    }

    // These codewords end with about 200 wrong bits if old messages are taken out of saturated beliefs.
    [Theory]
    [InlineData(3529)]
    [InlineData(25523)]
    [InlineData(20787)]
    [InlineData(24486)]
    public void ASlowCodewordDoesNotUnravelOnceItsBeliefsSaturate(int frame)
    {
        LdpcCode code = LdpcCode.Get(1296, CodeRate.TwoThirds);
        var random = new SeededRandom(1, frame);
        byte[] codeword = TestChannel.RandomCodeword(ref random, code);
        var bits = new byte[code.Length];
        Assert.True(
            new LayeredDecoder(code).Decode(
                TestChannel.Quantise(TestChannel.Llrs(ref random, codeword, 2.9, code.Rate), LayeredDecoder.LlrScale),
                bits
            )
        );
        Assert.Equal(codeword, bits);
    }

    private static int Errors(LdpcCode code, double ebN0Db, Action<float[], byte[]> decode)
    {
        var random = new SeededRandom(10);
        var bits = new byte[code.Length];
        int errors = 0;
        for (int frame = 0; frame < Frames; frame++)
        {
            byte[] codeword = TestChannel.RandomCodeword(ref random, code);
            decode(TestChannel.Llrs(ref random, codeword, ebN0Db, code.Rate), bits);
            errors += bits.AsSpan(0, code.InfoLength).SequenceEqual(codeword.AsSpan(0, code.InfoLength)) ? 0 : 1;
        }

        return errors;
    }
}
