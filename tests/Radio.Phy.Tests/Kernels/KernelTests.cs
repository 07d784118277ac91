using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Radio.Phy.Kernels;
using Radio.Vectors;

namespace Radio.Phy.Tests.Kernels;

[Trait("Category", "Kernel")]
public class KernelTests
{
    private static readonly IqKernels Scalar = IqKernels.For(VectorWidth.Scalar);

    private delegate void Loop(IqKernels kernels, Iq[] a, Iq[] b, Iq[] result);

    [Theory]
    [InlineData(64, false)]
    [InlineData(64, true)]
    [InlineData(128, false)]
    [InlineData(128, true)]
    [InlineData(256, false)]
    [InlineData(256, true)]
    [InlineData(512, false)]
    [InlineData(512, true)]
    public void EveryFftAgreesWithMathNet(int size, bool inverse)
    {
        Iq[] input = Noise(size, 1),
            weights = Noise(size, 2),
            output = new Iq[size];
        var offset = new Iq(0.3f, -2);
        Complex[] expected = [.. input.Zip(weights, (x, w) => (x - offset) * w).Select(x => new Complex(x.I, x.Q))];
        (inverse ? (Action<Complex[], FourierOptions>)Fourier.Inverse : Fourier.Forward)(
            expected,
            FourierOptions.NoScaling
        );

        foreach (VectorWidth width in Simd.Supported)
        {
            Fft.Create(size, inverse, width).Transform(input, offset, weights, output);
            AssertClose([.. expected.Select(x => new Iq((float)x.Real, (float)x.Imaginary))], output);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(32)]
    [InlineData(96)]
    [InlineData(1024)]
    public void EveryFftRefusesOtherSizes(int size) =>
        Assert.All(Simd.Supported, width =>
            Assert.Throws<ArgumentOutOfRangeException>(() => Fft.Create(size, false, width))
        );

    [Theory]
    [InlineData(12, 5)]
    [InlineData(16, 16)]
    [InlineData(16, -1)]
    public void EveryDetectorKernelRefusesLagsThatWouldLeaveItsSamples(int period, int offLag) =>
        Assert.All(Simd.Supported, width =>
            Assert.Throws<ArgumentOutOfRangeException>(() =>
                IqKernels.For(width).MeasureRepetition(Noise(100, 1), period, offLag, new Repetition[1])
            )
        );

    [Fact]
    public void EveryVectorLoopAgreesWithItsScalarTwinAtEveryLength()
    {
        var factor = new Iq(0.6f, -1.1f);
        Loop[] loops =
        [
            (kernels, a, b, result) => kernels.Multiply(a, b, factor, result),
            (kernels, a, b, result) => kernels.MultiplyAndStep(a, b, factor, a, result),
            (kernels, a, b, result) => kernels.MultiplyAndStep(a, result, factor, b, a),
            (kernels, a, b, result) => kernels.Powers(a, Iq.AsFloats(result.AsSpan())),
            (kernels, a, b, result) => kernels.AddScaled(a, factor, result),
            (kernels, a, b, result) => kernels.AddConjugateProducts(a, b, result),
            (kernels, a, b, result) => kernels.SumSquaredErrors(a, b, a.Length + 1, result.AsSpan(0, a.Length)),
            (kernels, a, b, result) => kernels.SumSquaredErrors(a, b, 1 + a.Length / 4, result.AsSpan(0, a.Length / 2)),
            (kernels, a, b, result) =>
                kernels.SumSlicingErrors(a, 0.2f, new Iq(1.4f, 0.6f), 1 + a.Length / 4, result.AsSpan(0, a.Length / 2)),
            (kernels, a, b, result) => result[0] = kernels.Dot(a, b),
            (kernels, a, b, result) => result[0] = new Iq(kernels.Energy(a, factor), 0),
            (kernels, a, b, result) => kernels.Slice(a, 0.2f, new Iq(1.4f, 0), result),
            (kernels, a, b, result) => kernels.Correlate([.. a, .. b], b, result.AsSpan(0, a.Length)),
            (kernels, a, b, result) => kernels.FillRamp(factor, 0.37, result),
        ];
        foreach (VectorWidth width in Simd.Supported)
        {
            foreach (Loop loop in loops)
            {
                for (int length = 0; length <= 70; length++)
                {
                    // One sample longer than the inputs, to show that nothing past them is written.
                    Iq[] expected = Noise(length + 1, 3),
                        actual = Noise(length + 1, 3);
                    loop(Scalar, Noise(length, 1), Noise(length, 2), expected);
                    loop(IqKernels.For(width), Noise(length, 1), Noise(length, 2), actual);
                    AssertClose(expected, actual);
                }
            }
        }
    }

    [Theory]
    [InlineData(16, 5)]
    [InlineData(32, 10)]
    [InlineData(64, 20)]
    public void EveryDetectorKernelAgreesWithItsScalarTwin(int period, int offLag)
    {
        Iq[] samples = [.. Noise(14 * period, 4).Select(x => x + new Iq(30, -10))];
        Repetition[] expected = new Repetition[5],
            actual = new Repetition[5];
        Scalar.MeasureRepetition(samples, period, offLag, expected);

        foreach (VectorWidth width in Simd.Supported)
        {
            IqKernels.For(width).MeasureRepetition(samples, period, offLag, actual);
            AssertClose(Flatten(expected), Flatten(actual));
        }

        static Iq[] Flatten(Repetition[] blocks) =>
            [
                .. blocks.SelectMany(block =>
                    new[] { block.AtPeriod, block.OffPeriod, block.AtSymbol, new Iq(block.Energy, 0) }
                ),
            ];
    }

    [Fact]
    public void RunsOfAnyLengthAreCopiedToTheirPlacesAndNowhereElse()
    {
        int[] places = [.. Enumerable.Range(1, 10).Reverse().SelectMany(run => Enumerable.Range(12 * run, run))];
        Iq[] row = Noise(places.Length, 1);
        (Iq[] expected, Iq[] scattered, Iq[] gathered) = (Noise(140, 2), Noise(140, 2), new Iq[row.Length + 1]);
        foreach ((int place, Iq value) in places.Zip(row))
        {
            expected[place] = value;
        }

        RunCopier.Scattering(places).Copy(row, scattered);
        RunCopier.Gathering(places).Copy(expected, gathered);

        Assert.Equal(expected, scattered);
        Assert.Equal([.. row, default], gathered);
        Assert.Throws<ArgumentOutOfRangeException>(() => RunCopier.Scattering(places).Copy(row, new Iq[places.Max()]));
    }

    [Fact]
    public void FastAnglesAgreeWithTheLibrary()
    {
        for (double angle = -1000; angle < 1000; angle += 0.137)
        {
            Assert.InRange((Angles.Rotation(angle) - Iq.Rotation(angle)).Magnitude, 0, 1e-4);
            Assert.InRange(Angles.Wrap(Angles.Of(Iq.Rotation(angle) * 3) - angle), -1e-4, 1e-4);
        }
    }

    private static Iq[] Noise(int length, int seed)
    {
        var samples = new Iq[length];
        new SeededRandom(seed).AddGaussian(Iq.AsFloats(samples.AsSpan()), 1);
        return samples;
    }

    private static void AssertClose(Iq[] expected, Iq[] actual) =>
        Assert.All(expected.Zip(actual), pair => Assert.InRange((pair.First - pair.Second).Magnitude, 0, 1e-3));
}
