using System.Globalization;

namespace Radio.Coding.Tests;

[Trait("Category", "Kernel")]
public class LdpcCodeTests
{
    public static TheoryData<int, CodeRate> Codes
    {
        get
        {
            var codes = new TheoryData<int, CodeRate>();
            foreach (int length in LdpcCode.Lengths)
            {
                Array.ForEach(Enum.GetValues<CodeRate>(), rate => codes.Add(length, rate));
            }

            return codes;
        }
    }

    [Theory]
    [MemberData(nameof(Codes))]
    public void EncodingIsSystematicAndSatisfiesEveryCheck(int length, CodeRate rate)
    {
        LdpcCode code = LdpcCode.Get(length, rate);
        var random = new SeededRandom(length, (int)rate);
        for (int trial = 0; trial < 20; trial++)
        {
            byte[] info = TestChannel.RandomBits(ref random, code.InfoLength);
            byte[] codeword = [.. info, .. TestChannel.RandomBits(ref random, length - info.Length)];
            code.Encode(codeword.AsSpan(0, info.Length), codeword);
            Assert.Equal(info, codeword[..info.Length]);
            Assert.True(code.IsCodeword(codeword));

            codeword[random.Next(length)] ^= 1;
            Assert.False(code.IsCodeword(codeword));
        }
    }

    [SkippableTheory]
    [MemberData(nameof(Codes))]
    public void CodewordsSatisfyThePublishedMatrix(int length, CodeRate rate)
    {
        LdpcCode code = LdpcCode.Get(length, rate);
        int size = length / 24;
        int[][] prototype =
        [
            .. File.ReadLines(SharedMaterial.PathOf("tables", "ldpc-802.11n.txt"))
                .SkipWhile(line => line != $"n={length} rate={rate.Text()} z={size}")
                .Skip(1)
                .TakeWhile(line => line.Length > 0)
                .Select(line =>
                    line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                        .Select(shift => int.Parse(shift, CultureInfo.InvariantCulture))
                        .ToArray()
                ),
        ];
        Assert.Equal(length - code.InfoLength, prototype.Length * size);

        var random = new SeededRandom(6);
        byte[] codeword = TestChannel.RandomCodeword(ref random, code);
        IEnumerable<int> parities =
            from shifts in prototype
            from row in Enumerable.Range(0, size)
            select shifts
                .Select((shift, column) => shift < 0 ? 0 : codeword[column * size + (row + shift) % size])
                .Sum() % 2;
        Assert.DoesNotContain(1, parities);
    }

    [Fact]
    public void OtherLengthsAreRefused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => LdpcCode.Get(672, CodeRate.Half));
}
