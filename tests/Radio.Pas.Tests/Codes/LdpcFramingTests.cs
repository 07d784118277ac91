using Radio.Coding;

namespace Radio.Pas.Tests;

public class LdpcFramingTests
{
    // Worked by hand from the standard's procedure. The first is its own example: 100 bytes at HT20 MCS 4.
    [Theory]
    [InlineData(100, 208, CodeRate.ThreeQuarters, 1944, 1, 1248, 816, 432, 0)]
    [InlineData(14, 52, CodeRate.Half, 648, 1, 312, 128, 184, 0)]
    [InlineData(1, 648, CodeRate.FiveSixths, 1296, 1, 648, 24, 216, 408)]
    [InlineData(1500, 312, CodeRate.FiveSixths, 1944, 8, 14664, 1502, 324, 7)]
    public void HtFramesFollowTheStandardsProcedure(
        int bytes,
        int codedBitsPerSymbol,
        CodeRate rate,
        int length,
        int count,
        int sent,
        int info,
        int parity,
        int repeated
    )
    {
        LdpcFraming framing = LdpcFraming.ForHt(16 + 8 * bytes, codedBitsPerSymbol, rate);
        Assert.Equal((length, count, sent), (framing.Code.Length, framing.Count, framing.SentBits));
        Assert.Equal(new CodewordShare(info, parity, repeated), framing.Share(0));
    }

    [Fact]
    public void PasCodewordsCoverTheFrameAndKeepTheCodeRate()
    {
        foreach (
            (int m, int longest, CodeRate rate) in from m in Enumerable.Range(2, 3)
            from longest in LdpcCode.Lengths.ToArray()
            from rate in Enum.GetValues<CodeRate>()
            select (m, longest, rate)
        )
        {
            for (int dimensions = 104; dimensions < 3000; dimensions += 104)
            {
                LdpcFraming framing = LdpcFraming.ForPas(dimensions, m, longest, rate);
                CodewordShare[] shares = [.. Enumerable.Range(0, framing.Count).Select(framing.Share)];
                Assert.Equal(dimensions * m, shares.Sum(share => share.SentBits));
                Assert.InRange(framing.Code.Length, shares[0].SentBits, longest);
                Assert.All(shares, share =>
                    Assert.InRange(share.InfoBits - Fraction.Of(rate, share.SentBits).Value, 0, 0.99)
                );
                Assert.All(shares, share =>
                    Assert.Equal(
                        share.ParityBits,
                        Enumerable.Range(0, framing.ParityBlocks).Sum(block => framing.SentOfBlock(block, share))
                    )
                );
            }
        }
    }
}
