using Radio.Vectors;

namespace Radio.Channels.Tests;

[Trait("Category", "Kernel")]
public class ChannelKernelsTests
{
    public static TheoryData<int> Lengths => [0, 1, 3, 4, 7, 8, 15, 16, 17, 100];

    [Theory]
    [MemberData(nameof(Lengths))]
    public void ConvolutionMatchesTheScalarTwinAtEveryWidth(int length)
    {
        Iq[] taps = Signals.Noise(13, 1),
            input = Signals.Noise(length + 12, 2);
        var expected = new Iq[length];
        ChannelKernels.Convolve(input, taps, expected, VectorWidth.Scalar);
        foreach (VectorWidth width in Simd.Supported)
        {
            var actual = new Iq[length];
            ChannelKernels.Convolve(input, taps, actual, width);
            Assert.All(expected.Zip(actual), pair => Assert.InRange((pair.First - pair.Second).Magnitude, 0, 1e-5));
        }
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void EnergyAndPeakAreRightAtEveryWidth(int length)
    {
        Iq[] samples = Signals.Noise(length, 5);
        foreach (VectorWidth width in Simd.Supported)
        {
            (double energy, float peak) = ChannelKernels.Measure(samples, width);
            Assert.Equal(samples.Sum(sample => (double)sample.Power), energy, 1e-4);
            Assert.Equal(samples.Append(default).Max(sample => sample.Power), peak, 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void RotationIsAComplexProductAtEveryWidth(int length)
    {
        Iq[] input = Signals.Noise(length, 3),
            turns = Signals.Noise(length, 4);
        float[] cosines = [.. turns.SelectMany(turn => Enumerable.Repeat(turn.I, 2))],
            sines = [.. turns.SelectMany(turn => Enumerable.Repeat(turn.Q, 2))];
        Iq common = Iq.Rotation(1);
        foreach (VectorWidth width in Simd.Supported)
        {
            Iq[] actual = [.. input];
            ChannelKernels.Rotate(actual, cosines, sines, common, width);
            Assert.All(actual.Index(), item =>
                Assert.InRange((input[item.Index] * turns[item.Index] * common - item.Item).Magnitude, 0, 1e-5)
            );
        }
    }
}
