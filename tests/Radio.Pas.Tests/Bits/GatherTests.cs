using Radio.Vectors;

namespace Radio.Pas.Tests;

[Trait("Category", "Kernel")]
public class GatherTests
{
    private const int Rows = 7;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(96, 48)]
    [InlineData(30, 500)]
    [InlineData(288, 432)]
    [InlineData(864, 1440)]
    public void EveryWidthMovesEachItemToItsPlace(int inputs, int outputs)
    {
        (int[] sources, byte[] input) = Draw(inputs, outputs);
        byte[] expected =
        [
            .. Enumerable
                .Range(0, Rows)
                .SelectMany(row => sources.Select(source => source < 0 ? (byte)0 : input[row * inputs + source])),
        ];
        foreach (VectorWidth width in Simd.Supported)
        {
            byte[] output = [.. Enumerable.Repeat((byte)0xAA, expected.Length + Scratch<byte>.Slack)];
            Gather.OfItems(sources, width).Apply<byte>(input, inputs, output, outputs, Rows);
            Assert.Equal(expected, output[..expected.Length]);

            float[] floats = new float[output.Length];
            Gather
                .OfItems(sources, width)
                .Apply<float>([.. input.Select(item => (float)item)], inputs, floats, outputs, Rows);
            Assert.Equal(expected.Select(item => (float)item), floats[..expected.Length]);
        }
    }

    [Theory]
    [InlineData(8, 3)]
    [InlineData(128, 52)]
    [InlineData(512, 288)]
    [InlineData(1536, 864)]
    public void EveryWidthMovesEachBitToItsPlace(int inputs, int outputs)
    {
        (int[] sources, byte[] input) = Draw(inputs, outputs);
        int stride = PackedBits.BytesFor(outputs);
        foreach (VectorWidth width in Simd.Supported)
        {
            byte[] output = [.. Enumerable.Repeat((byte)0xAA, Rows * stride + Scratch<byte>.Slack)];
            Gather.OfBits(sources, width).Apply<byte>(input, inputs / 8, output, stride, Rows);
            Assert.Equal(
                Enumerable
                    .Range(0, Rows)
                    .SelectMany(row =>
                        sources.Select(source => source < 0 ? 0 : PackedBits.Read(input, row * inputs + source, 1))
                    ),
                Enumerable
                    .Range(0, Rows * outputs)
                    .Select(i => PackedBits.Read(output, i / outputs * 8 * stride + i % outputs, 1))
            );
        }
    }

    [Fact]
    public void BuffersWithoutSlackAreRefused()
    {
        Gather gather = Gather.OfItems([1, 0], Simd.Width);
        Assert.Throws<ArgumentOutOfRangeException>(() => gather.Apply<byte>(new byte[2], 2, new byte[200], 2, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => gather.Apply<byte>(new byte[200], 2, new byte[2], 2, 1));
    }

    private static (int[] Sources, byte[] Input) Draw(int inputs, int outputs)
    {
        var random = new SeededRandom(outputs);
        byte[] input = new byte[Rows * inputs + Scratch<byte>.Slack];
        random.Fill(input);
        return (
            [.. Enumerable.Range(0, outputs).Select(i => i % 5 == 2 ? Gather.Nothing : random.Next(inputs))],
            input
        );
    }
}
