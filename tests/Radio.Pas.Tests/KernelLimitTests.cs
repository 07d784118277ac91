using Radio.Coding;
using Radio.Vectors;

namespace Radio.Pas.Tests;

/// <summary>
/// The kernels load without bounds checks, so each must take the sizes that it claims and refuse the rest.
/// </summary>
[Trait("Category", "Kernel")]
public class KernelLimitTests
{
    [Theory]
    [InlineData(48, 14)]
    [InlineData(48, 3)]
    [InlineData(48, 0)]
    [InlineData(7, 2)]
    public void TheDemapperRefusesWhatItsKernelsWouldMistake(int subcarriers, int bitsPerSubcarrier) =>
        Assert.All(Simd.Supported, width => Refused(() => _ = new Demapper(subcarriers, bitsPerSubcarrier, width)));

    [Theory]
    [InlineData(2, 1)]
    [InlineData(4, 52)]
    [InlineData(6, 234)]
    [InlineData(8, 108)]
    [InlineData(10, 235)]
    [InlineData(12, 233)]
    public void TheMapperTakesAnyNumberOfPointsUpTo4096Qam(int bitsPerSubcarrier, int count)
    {
        int bits = bitsPerSubcarrier / 2;
        var random = new SeededRandom(count);
        int[] positions = [.. Enumerable.Range(0, 2 * count).Select(_ => random.Next(1 << bits))];
        byte[][] labels = [.. positions.Select(position => GrayLabel(position, bits))];
        float[] expected = [.. positions.Select(position => 2f * position + 1 - (1 << bits))];
        (Iq[] whole, Iq[] split) = (new Iq[count], new Iq[count]);
        var mapper = new Mapper(bitsPerSubcarrier);

        mapper.Map(Packed(labels.SelectMany(label => label)), 1, whole);
        mapper.MapSplit(
            Packed(labels.SelectMany(label => label[1..])),
            Packed(labels.Select(label => label[0])),
            bits - 1,
            1,
            split
        );

        Assert.Equal(expected, Iq.AsFloats(whole.AsSpan()).ToArray());
        Assert.Equal(whole, split);
        for (int shaped = 1; shaped < bits - 1; shaped++)
        {
            mapper.MapSplit(
                Packed(labels.SelectMany(label => label[1..(shaped + 1)])),
                Packed(labels.SelectMany(label => label[(shaped + 1)..].Prepend(label[0]))),
                shaped,
                1,
                split
            );
            Assert.Equal(whole, split);
        }
    }

    [Fact]
    public void TheOtherKernelsRefuseWhatIsPastTheirLimits()
    {
        byte[] room = new byte[200];
        Refused(() => _ = new Mapper(14));
        Refused(() => _ = new Mapper(5));
        Refused(() => GrayLabels.ToAmplitudeBits(room, 8, bitsPerDimension: 7, room));
        Refused(() => GrayLabels.ToLevels(room, 8, bitsPerDimension: 1, room));
        Refused(() => SumDemapping.Quantise(new float[15], 1, 31, new sbyte[15]));
        Refused(() => Gather.OfItems([Gather.MaxRowLength], Simd.Width));
        Refused(() => Gather.OfBits(new int[Gather.MaxRowLength + 1], Simd.Width));
        Refused(() => CodedSymbol.Get(52, 4, CodeRate.TwoThirds));
        Refused(() => CodedSymbol.Get(50, 4, CodeRate.Half));
    }

    private static void Refused(Action action) => Assert.Throws<ArgumentOutOfRangeException>(action);

    // The reflected binary code, highest bit first.
    private static byte[] GrayLabel(int position, int bits) =>
        [.. Enumerable.Range(1, bits).Select(bit => (byte)(((position ^ (position >> 1)) >> (bits - bit)) & 1))];

    private static byte[] Packed(IEnumerable<byte> bits)
    {
        byte[] unpacked = [.. bits];
        byte[] packed = new byte[unpacked.Length + Scratch<byte>.Slack];
        PackedBits.Pack(unpacked, packed, 0);
        return packed;
    }
}
