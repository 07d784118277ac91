namespace Radio.Coding.Tests;

public class PublicCodecTests
{
    [Fact]
    public void TheConvolutionalCodecGivesTheStandardsExampleSignalField() =>
        Assert.Equal(
            TestChannel.Bits("11010001 10100001 00000010 00111110 01110000 00000000"),
            new ConvolutionalCodec(CodeRate.Half).Encode(TestChannel.Bits("1011 0 001001100000 0"))
        );

    [Theory]
    [InlineData(CodeRate.Half, 1200)]
    [InlineData(CodeRate.TwoThirds, 900)]
    [InlineData(CodeRate.ThreeQuarters, 800)]
    [InlineData(CodeRate.FiveSixths, 720)]
    public void TheConvolutionalCodecCorrectsErrorsAtEveryRateAndPhaseOfItsPuncturing(CodeRate rate, int codedOf594)
    {
        var random = new SeededRandom(1);
        var codec = new ConvolutionalCodec(rate);
        Assert.Equal(codedOf594, codec.Encode(new byte[594]).Length);
        for (int length = 594; length < 600; length++)
        {
            byte[] data = TestChannel.RandomBits(ref random, length);
            Assert.Equal(data, codec.Decode(WithErrors(ref random, codec.Encode(data), rate)));
        }
    }

    [Theory]
    [InlineData(648, CodeRate.Half, 324)]
    [InlineData(1944, CodeRate.FiveSixths, 1620)]
    public void TheLdpcCodecCorrectsErrorsAndOwnsUpToNoise(int length, CodeRate rate, int dataLength)
    {
        var random = new SeededRandom(1);
        var codec = new LdpcCodec(length, rate);
        byte[] data = TestChannel.RandomBits(ref random, dataLength);
        byte[] codeword = codec.Encode(data);
        float[] llrs = WithErrors(ref random, codeword, rate);
        llrs[5] = float.NaN;

        Assert.Equal(dataLength, codec.DataLength);
        Assert.True(codec.TryDecode(llrs, out byte[] decoded));
        Assert.Equal(data, decoded);
        Assert.False(codec.TryDecode(TestChannel.Llrs(ref random, codeword, -10, rate), out _));
    }

    [Fact]
    public void WhatFitsNoCodeIsRefusedByItsCause()
    {
        var convolutional = new ConvolutionalCodec(CodeRate.Half);
        var ldpc = new LdpcCodec(648, CodeRate.Half);
        (Func<object> Call, string Cause)[] refused =
        [
            (() => new LdpcCodec(650, CodeRate.Half), "not 650"),
            (() => new LdpcCodec(648, (CodeRate)4), "no code rate"),
            (() => new ConvolutionalCodec((CodeRate)4), "no code rate"),
            (() => ldpc.Encode(new byte[325]), "324 data bits"),
            (() => ldpc.TryDecode(new float[647], out _), "648 LLRs"),
            (() => convolutional.Encode([0, 255]), "byte 1 is 255"),
            (() => convolutional.Encode(new byte[ConvolutionalCodec.MaxDataLength + 1]), "at most 1048570"),
            (() => convolutional.Decode(new float[21]), "21 coded bits"),
            (() => convolutional.Decode(new float[10]), "10 coded bits"),
        ];

        Assert.All(refused, one => Assert.Contains(one.Cause, Assert.Throws<BadInputException>(one.Call).Message));
    }

    private static float[] WithErrors(ref SeededRandom random, byte[] coded, CodeRate rate)
    {
        float[] llrs = TestChannel.Llrs(ref random, coded, ebN0Db: 5.5, rate);
        Assert.Contains(llrs.Zip(coded), bit => bit.First < 0 != (bit.Second == 1));
        return llrs;
    }
}
