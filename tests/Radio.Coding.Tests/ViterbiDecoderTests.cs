using Radio.Vectors;

namespace Radio.Coding.Tests;

[Trait("Category", "Kernel")]
public class ViterbiDecoderTests
{
    private static readonly int[] Lengths = [.. Enumerable.Range(0, 130), 1700, 1733, 5, 12022];

    public static TheoryData<string> Inputs =>
        [
            "noisy codeword",
            "punctured codeword",
            "clean at full scale",
            "noise",
            "random full scale",
            "mostly ties",
            "zeros",
            "constant",
        ];

    [Theory]
    [MemberData(nameof(Inputs))]
    public void EveryWidthEqualsTheScalarTwin(string kind)
    {
        var random = new SeededRandom(2);
        ViterbiDecoder[] decoders = [.. Simd.Supported.Select(width => new ViterbiDecoder(width))];
        var twin = new ViterbiDecoder(VectorWidth.Scalar);
        foreach (int steps in Lengths)
        {
            sbyte[] llrs = Input(kind, steps, ref random);
            foreach (bool terminated in (bool[])[true, false])
            {
                byte[] expected = Decode(twin, llrs, terminated);
                Assert.All(decoders, decoder => Assert.Equal(expected, Decode(decoder, llrs, terminated)));
            }
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void NoInputFitsBetterThanTheOneDecoded(bool terminated)
    {
        const int FreeBits = 9;
        int steps = FreeBits + (terminated ? ConvolutionalCode.Memory : 0);
        var random = new SeededRandom(3);
        var decoder = new ViterbiDecoder();
        for (int trial = 0; trial < 50; trial++)
        {
            sbyte[] llrs = Input("noise", steps, ref random);
            byte[] decoded = Decode(decoder, llrs, terminated);
            int input = decoded[0] | (decoded[1] << 8);
            Assert.InRange(input, 0, (1 << FreeBits) - 1);
            Assert.Equal(Enumerable.Range(0, 1 << FreeBits).Min(other => Cost(other, llrs)), Cost(input, llrs));
        }
    }

    [Theory]
    [InlineData(CodeRate.Half, 5.5)]
    [InlineData(CodeRate.TwoThirds, 6)]
    [InlineData(CodeRate.ThreeQuarters, 6.5)]
    [InlineData(CodeRate.FiveSixths, 7)]
    public void ANoisyPuncturedFrameComesBack(CodeRate rate, double ebN0Db)
    {
        var random = new SeededRandom(4);
        byte[] bits = [.. TestChannel.RandomBits(ref random, 12016), .. new byte[ConvolutionalCode.Memory]];
        Assert.Equal(
            TestChannel.Pack(bits),
            Decode(new ViterbiDecoder(), Received(bits, rate, ebN0Db, ref random), terminated: true)
        );
    }

    [Fact]
    public void TheLongestFrameIsDecodedAndALongerOneRefused()
    {
        var random = new SeededRandom(5);
        byte[] bits = TestChannel.RandomBits(ref random, ViterbiDecoder.MaxSteps);
        var decoder = new ViterbiDecoder();
        Assert.True(
            TestChannel
                .Pack(bits)
                .AsSpan()
                .SequenceEqual(Decode(decoder, Received(bits, CodeRate.Half, 12, ref random), terminated: false))
        );
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            Decode(decoder, new sbyte[2 * ViterbiDecoder.MaxSteps + 2], terminated: false)
        );
    }

    [Fact]
    public void MismatchedLengthsAreRefused()
    {
        var decoder = new ViterbiDecoder();
        Assert.Throws<ArgumentOutOfRangeException>(() => decoder.Decode(new sbyte[47], new byte[3]));
        Assert.Throws<ArgumentOutOfRangeException>(() => decoder.Decode(new sbyte[50], new byte[3]));
    }

    private static byte[] Decode(ViterbiDecoder decoder, sbyte[] llrs, bool terminated)
    {
        const byte Untouched = 0xA5;
        byte[] packed = [.. Enumerable.Repeat(Untouched, (llrs.Length / 2 + 7) / 8 + 1)];
        decoder.Decode(llrs, packed, terminated);
        Assert.Equal(Untouched, packed[^1]);
        return packed[..^1];
    }

    private static int Cost(int input, sbyte[] llrs)
    {
        var coded = new byte[llrs.Length];
        ConvolutionalCode.Encode(
            [.. Enumerable.Range(0, llrs.Length / 2).Select(i => (byte)((input >> i) & 1))],
            coded
        );
        return coded.Zip(llrs, (bit, llr) => bit * llr).Sum();
    }

    private static sbyte[] Received(byte[] bits, CodeRate rate, double ebN0Db, ref SeededRandom random)
    {
        var coded = new byte[2 * bits.Length];
        ConvolutionalCode.Encode(bits, coded);
        byte[] pattern = ConvolutionalCode.PuncturePattern(rate).ToArray();
        sbyte[] llrs = TestChannel.Quantise(TestChannel.Llrs(ref random, coded, ebN0Db, rate), ViterbiDecoder.LlrScale);
        return [.. llrs.Select((llr, i) => (sbyte)(llr * pattern[i % pattern.Length]))];
    }

    private static sbyte[] Input(string kind, int steps, ref SeededRandom random)
    {
        var bytes = new byte[2 * steps];
        random.Fill(bytes);
        return kind switch
        {
            "noisy codeword" => Received(TestChannel.RandomBits(ref random, steps), CodeRate.Half, 1, ref random),
            "punctured codeword" => Received(
                TestChannel.RandomBits(ref random, steps),
                CodeRate.FiveSixths,
                3,
                ref random
            ),
            "clean at full scale" => Received(TestChannel.RandomBits(ref random, steps), CodeRate.Half, 30, ref random),
            "noise" => Array.ConvertAll(bytes, value => (sbyte)(value % 63 - 31)),
            "random full scale" => Array.ConvertAll(bytes, value => value < 128 ? sbyte.MinValue : sbyte.MaxValue),
            "mostly ties" => Array.ConvertAll(bytes, value => (sbyte)(value % 3 - 1)),
            "constant" => Array.ConvertAll(bytes, _ => sbyte.MinValue),
            _ => new sbyte[bytes.Length],
        };
    }
}
