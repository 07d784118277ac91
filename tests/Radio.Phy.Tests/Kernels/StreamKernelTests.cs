using Radio.Phy.Kernels;
using Radio.Phy.Search;
using Radio.Vectors;

namespace Radio.Phy.Tests.Kernels;

[Trait("Category", "Kernel")]
public class StreamKernelTests
{
    private delegate void Loop(StreamKernels kernels, Iq[] result);

    [Fact]
    public void EveryVectorLoopAgreesWithItsScalarTwinAtEveryLength()
    {
        var samples = new Iq[200];
        new SeededRandom(1).AddGaussian(Iq.AsFloats(samples.AsSpan()), 1);
        Iq[] other = samples[70..];
        Loop[] loops =
        [
            (kernels, result) => result[0] = kernels.Sum(samples.AsSpan(0, result.Length)),
            (kernels, result) =>
                kernels.Shift(samples.AsSpan(0, result.Length), new(2, 1), other, new(0.6f, -1), result),
            (kernels, result) => kernels.AddFiltered(samples, [0.5f, -1, 2, 0.1f, 3], result),
            (kernels, result) =>
                kernels.Weigh(samples, other, 24, [.. result.Select((_, n) => (2 * n, n % 5))], result),
        ];
        foreach (
            (VectorWidth width, Loop loop) in Simd.Supported.SelectMany(width => loops.Select(loop => (width, loop)))
        )
        {
            for (int length = 1; length < 70; length++)
            {
                (Iq[] expected, Iq[] actual) = (samples[^length..], samples[^length..]);
                loop(StreamKernels.For(VectorWidth.Scalar), expected);
                loop(StreamKernels.For(width), actual);
                Assert.InRange(expected.Zip(actual, (a, b) => (a - b).Magnitude).Max(), 0, 1e-4);
            }
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(1.536)]
    public void TheResamplerPassesTheChannelAndStopsItsNeighbour(double ratio)
    {
        const long First = 1_000_000_007;
        var resampler = new Resampler(ratio);

        Assert.InRange(Errors(0.44, gain: 1).Max(), 0, 0.003);
        Assert.InRange(Errors(-0.56, gain: 0).Max(), 0, 0.003);

        IEnumerable<float> Errors(double cycles, float gain)
        {
            long origin = resampler.FirstInput(First);
            int count = (int)(resampler.InputEnd(First + 99) - origin);
            Iq[] input = [.. Enumerable.Range(0, count).Select(n => Iq.Rotation(Math.Tau * cycles * n / ratio))];
            Iq[] output = [.. resampler.Process(input, First, 100)];
            return output.Select(
                (x, n) => (x - Iq.Rotation(Math.Tau * cycles * (First + n - origin / ratio)) * gain).Magnitude
            );
        }
    }
}
