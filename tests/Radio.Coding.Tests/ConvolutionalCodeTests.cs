namespace Radio.Coding.Tests;

public class ConvolutionalCodeTests
{
    [Fact]
    public void TheStandardsExampleSignalFieldIsEncodedAndInterleavedAsPrinted()
    {
        var coded = new byte[48];
        ConvolutionalCode.Encode(TestChannel.Bits("1011 0 001001100000 0 000000"), coded);
        Assert.Equal(TestChannel.Bits("11010001 10100001 00000010 00111110 01110000 00000000"), coded);

        int[] positions = Interleaver.Permutation(48, 1);
        Array.Sort(positions, coded);
        Assert.Equal(TestChannel.Bits("10010100 11010000 00010100 10000011 00100100 10010100"), coded);
    }

    [Fact]
    public void TheWordEncoderEqualsThePlainOne()
    {
        var random = new SeededRandom(1);
        byte[] bits = TestChannel.RandomBits(ref random, 64 * 20),
            expected = new byte[2 * bits.Length];
        ConvolutionalCode.Encode(bits, expected);

        var coded = new List<byte>();
        ulong previous = 0;
        foreach (ulong word in TestChannel.Pack(bits).Chunk(8).Select(bytes => BitConverter.ToUInt64(bytes)))
        {
            (ulong a, ulong b) = ConvolutionalCode.EncodeWord(word, previous);
            coded.AddRange(
                Enumerable.Range(0, 64).SelectMany(step => (byte[])[(byte)((a >> step) & 1), (byte)((b >> step) & 1)])
            );
            previous = word;
        }

        Assert.Equal(expected, coded);
    }

    [Theory]
    [InlineData(CodeRate.Half, 10)]
    [InlineData(CodeRate.TwoThirds, 6)]
    [InlineData(CodeRate.ThreeQuarters, 5)]
    [InlineData(CodeRate.FiveSixths, 4)]
    public void PuncturingGivesTheRateAndTheKnownFreeDistance(CodeRate rate, int freeDistance)
    {
        byte[] pattern = ConvolutionalCode.PuncturePattern(rate).ToArray();
        Assert.Equal((rate.Numerator(), rate.Denominator()), (pattern.Length / 2, pattern.Sum(kept => kept)));

        int lightest = int.MaxValue;
        var coded = new byte[2 * 18];
        for (int input = 1; input < 1 << 12; input++)
        {
            ConvolutionalCode.Encode([.. Enumerable.Range(0, 18).Select(i => (byte)((input >> i) & 1))], coded);
            lightest = Math.Min(lightest, coded.Select((bit, i) => bit & pattern[i % pattern.Length]).Sum());
        }

        Assert.Equal(freeDistance, lightest);
    }
}
