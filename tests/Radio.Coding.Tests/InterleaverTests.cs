namespace Radio.Coding.Tests;

public class InterleaverTests
{
    [Theory]
    [InlineData(48, 16)]
    [InlineData(52, 13)]
    [InlineData(108, 18)]
    [InlineData(234, 26)]
    public void TheStandardsDeinterleaverUndoesIt(int subcarriers, int columns)
    {
        foreach (int bitsPerSubcarrier in (int[])[1, 2, 4, 6, 8])
        {
            int bits = subcarriers * bitsPerSubcarrier;
            int s = Math.Max(bitsPerSubcarrier / 2, 1);
            IEnumerable<int> restored = Interleaver
                .Permutation(subcarriers, bitsPerSubcarrier)
                .Select(j => s * (j / s) + (j + columns * j / bits) % s)
                .Select(i => columns * i - (bits - 1) * (columns * i / bits));
            Assert.Equal(Enumerable.Range(0, bits), restored);
        }
    }

    [Theory]
    [InlineData(64, 2)]
    [InlineData(48, 3)]
    public void OtherShapesAreRefused(int subcarriers, int bitsPerSubcarrier) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Interleaver.Permutation(subcarriers, bitsPerSubcarrier));
}
