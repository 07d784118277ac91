namespace Radio.Pas.Tests;

public class MapperTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(8)]
    [InlineData(10)]
    [InlineData(12)]
    public void PointsHaveTheStandardsLabelsAndUnitMeanPower(int width)
    {
        int count = Math.Max(256, 1 << width);
        byte[] bits = [.. Enumerable.Range(0, count * width).Select(i => (byte)((i / width >> (i % width)) & 1))];
        byte[] packed = new byte[bits.Length];
        PackedBits.Pack(bits, packed, 0);
        var points = new Iq[count];
        var mapper = new Mapper(width);

        mapper.Map(packed, 1, points);
        Assert.Equal(
            bits.Chunk(width)
                .Select(label =>
                    width == 1
                        ? new Iq(StandardLabels.Point(label), 0)
                        : new Iq(StandardLabels.Point(label[..(width / 2)]), StandardLabels.Point(label[(width / 2)..]))
                ),
            points
        );

        mapper.Map(packed, Mapper.UniformScale(width), points);
        Assert.Equal(1, points.Average(point => point.Power), 1e-5);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void AmplitudeBitsAreTheLabelWithoutItsSign(int bits)
    {
        const int Count = 101;
        var random = new SeededRandom(bits);
        byte[] levels = [.. Enumerable.Range(0, 2 * Count).Select(_ => (byte)random.Next(1 << (bits - 1)))];
        (byte[] packed, byte[] unpacked, byte[] back) = (
            new byte[Count],
            new byte[Count * (bits - 1)],
            new byte[2 * Count]
        );

        GrayLabels.ToAmplitudeBits(levels, Count, bits, packed);
        PackedBits.Unpack(packed, 0, unpacked);
        GrayLabels.ToLevels(packed, Count, bits, back);

        Assert.Equal(
            levels[..Count].Select(level => 2 * level + 1),
            unpacked.Chunk(bits - 1).Select(label => StandardLabels.Point([1, .. label]))
        );
        Assert.Equal(levels[..Count], back[..Count]);
    }
}
