using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Radio.Phy.Tests.Air;
using Radio.Phy.Waveform;
using Radio.Vectors;

namespace Radio.Phy.Tests.Waveform;

public sealed class SampledTransmitterTests
{
    public static TheoryData<string, double, double> Cases { get; } =
        new()
        {
            { "legacy-54", 25e6, 0 },
            { "legacy-54", 30.72e6, 0 },
            { "pas", 80e6, 0 },
            { "pas", 320e6, 0 },
            { "ht20-mcs7,gi=short", 61.44e6, 0 },
            { "ht40-mcs7,code=ldpc", 160e6, 0 },
            { "legacy-54", 40e6, 9e6 },
            { "ht20-mcs7", 50e6, -11e6 },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheSpectrumIsThreeDecibelsInsideTheMask(string text, double rate, double offset)
    {
        Mode mode = Mode.Parse(text);
        Iq[] stream = Stream(mode, new(rate, mode.Bandwidth) { Offset = offset }, 10, out _);

        Assert.InRange(MaskMarginDb(stream, rate, offset, mode.Bandwidth), 3, 30);
    }

    [Fact]
    public void RepeatingEachSampleBreaksTheMask()
    {
        Iq[] plain = Stream(Mode.Parse("legacy-54"), new(20e6, 20e6), 10, out _);

        Assert.True(MaskMarginDb([.. plain.SelectMany(sample => Enumerable.Repeat(sample, 4))], 80e6, 0, 20e6) < 0);
    }

    // The reference is the standard's sum of tones, evaluated at each output sample's own time.
    [Theory]
    [MemberData(nameof(Cases))]
    public void TheSymbolsAreTheirTonesWithinFiftyDecibels(string text, double rate, double offset)
    {
        Mode mode = Mode.Parse(text);
        byte[] psdu = new Scene().NextPsdu(400);
        var transmitter = new SampledTransmitter(new(rate, mode.Bandwidth) { Offset = offset });
        var plain = new Iq[Transmitter.SampleCount(mode, psdu.Length)];
        var samples = new Iq[transmitter.SampleCount(mode, psdu.Length)];
        new Transmitter().Transmit(mode, psdu, plain, 9);
        transmitter.Transmit(mode, psdu, samples, 9);

        int size = (int)(mode.Bandwidth / 312.5e3);
        int guard = text.Contains("short") ? size / 8 : size / 4;
        double ratio = rate / mode.Bandwidth;
        var errors = new List<double>();
        for (int end = plain.Length; end > plain.Length - 6 * (size + guard); end -= size + guard)
        {
            Complex[] tones = [.. plain[(end - size)..end].Select(ToComplex)];
            Fourier.Forward(tones, FourierOptions.AsymmetricScaling);
            for (int n = (int)((end - size - guard / 2) * ratio); n < (end - guard / 2) * ratio; n++)
            {
                int index = n + transmitter.Lead(mode);
                Complex wanted = Sum(tones, n / ratio - end) * Turn(offset / rate * index);
                errors.Add((ToComplex(samples[index]) - wanted).MagnitudeSquared());
            }
        }

        Assert.InRange(Decibels.FromPower(errors.Average()), -200, -50);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void FramesAreReceivedWhereTheyWerePutDespiteStrongDc(string text, double rate, double offset)
    {
        Mode mode = Mode.Parse(text);
        var sampling = new Sampling(rate, mode.Bandwidth) { Offset = offset };
        Iq[] stream = [.. Stream(mode, sampling, 3, out List<int> starts).Select(sample => sample + new Iq(1, 1))];

        var options = new ReceiverOptions
        {
            SampleRate = rate,
            Bandwidth = mode.Bandwidth,
            Offset = offset,
        };
        List<ReceivedFrame> frames = Scene.Receive(stream, options, 1000, out _);

        Assert.Equal(starts.Count, frames.Count);
        Assert.All(frames.Zip(starts), pair => Assert.InRange(pair.First.Sample - pair.Second, -16, 16));
    }

    [Fact]
    public void AtItsOwnRateAFrameKeepsItsSamples()
    {
        Mode mode = Mode.Parse("pas");
        byte[] psdu = new Scene().NextPsdu(100);
        var samples = new Iq[Transmitter.SampleCount(mode, psdu.Length)];

        new SampledTransmitter(new(10e6, 10e6)).Transmit(mode, psdu, samples);

        Assert.Equal(new Transmitter().Transmit(mode, psdu), samples);
    }

    [SkippableFact]
    public void TheWindowGivesEverySampleOfTheStandardsExample()
    {
        Recording annex = Assert.Single(Recording.In("annex"));
        var transmitter = new SampledTransmitter(new(20e6, 20e6) { Window = true });
        var ours = new Iq[881];

        int length = transmitter.Transmit(
            Mode.Parse("legacy-36"),
            Convert.FromHexString(annex.Psdus[0]),
            ours,
            0b1011101
        );

        Assert.Equal(ours.Length, length);
        foreach ((int n, Iq sample) in ours.Index())
        {
            Iq error = sample * (MathF.Sqrt(52) / 64) - annex.Samples[n];
            Assert.InRange(Math.Max(Math.Abs(error.I), Math.Abs(error.Q)), 0, 0.00051);
        }
    }

    [Theory]
    [InlineData(19e6, 0, "too low")]
    [InlineData(320.1e6, 0, "limit of 16 times")]
    [InlineData(40e6, 9.1e6, "needs 40.2 MS/s")]
    [InlineData(20e6, 1, "needs 22 MS/s")]
    public void AChannelThatDoesNotFitIsRefused(double rate, double offset, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => new Sampling(rate, 20e6) { Offset = offset }.Validate()).Message
        );

    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(0.77)]
    [InlineData(0.3)]
    public void EveryInterpolatorMatchesItsScalarTwin(double stopEdge)
    {
        var input = new Iq[400];
        new SeededRandom(1).AddGaussian(Iq.AsFloats(input.AsSpan()), 1);
        var wanted = new Iq[150];
        new Interpolator(0.23, stopEdge, VectorWidth.Scalar).Read(input, 70.3, 1.302, wanted);

        foreach (VectorWidth width in Simd.Supported)
        {
            var interpolator = new Interpolator(0.23, stopEdge, width);
            var found = new Iq[wanted.Length];
            interpolator.Read(input, 70.3, 1.302, found);
            Assert.All(found.Zip(wanted), pair => Assert.InRange((pair.First - pair.Second).Power, 0, 1e-10));
            Assert.Throws<ArgumentOutOfRangeException>(() => interpolator.Read(input, 300, 1, found));
        }
    }

    private static Iq[] Stream(Mode mode, Sampling sampling, int frames, out List<int> starts)
    {
        var transmitter = new SampledTransmitter(sampling);
        var scene = new Scene().Gap(4000);
        var frame = new Iq[transmitter.SampleCount(mode, 1000)];
        starts = [];
        while (starts.Count < frames)
        {
            starts.Add(scene.Samples.Count + transmitter.Lead(mode));
            transmitter.Transmit(mode, scene.NextPsdu(1000), frame);
            scene.Add(frame).Gap(2000);
        }

        return [.. scene.Samples];
    }

    // 802.11-2016, 17.3.9.3 and 19.3.18.1, at 100 kHz resolution. Inside the channel the mask is the reference itself.
    private static double MaskMarginDb(Iq[] samples, double rate, double offset, double width)
    {
        int size = (int)(1.5 * rate / 100e3);
        double[] window = Window.Hann(size);
        double[] power = new double[size];
        for (int first = 0; first + size <= samples.Length; first += size / 2)
        {
            Complex[] bins = [.. window.Select((weight, n) => weight * ToComplex(samples[first + n]))];
            Fourier.Forward(bins, FourierOptions.NoScaling);
            power = [.. power.Zip(bins, (sum, bin) => sum + bin.MagnitudeSquared())];
        }

        var mask = Interpolate.Linear(
            [width / 2 - 1e6, width / 2 + 1e6, width, 1.5 * width, 1e12],
            [0, -20, -28, -40, -40]
        );
        double peak = power.Max();
        return Fourier
            .FrequencyScale(size, rate)
            .Zip(power, (frequency, level) =>
                (Distance: Math.Abs(frequency - offset), Db: Decibels.FromPower(level / peak))
            )
            .Where(bin => bin.Distance >= width / 2 - 0.5e6)
            .Min(bin => mask.Interpolate(bin.Distance) - bin.Db);
    }

    private static Complex Sum(Complex[] tones, double time) =>
        tones
            .Select(
                (tone, bin) => tone * Turn((bin < tones.Length / 2 ? bin : bin - tones.Length) * time / tones.Length)
            )
            .Aggregate(Complex.Add) / tones.Length;

    private static Complex Turn(double cycles) => Complex.FromPolarCoordinates(1, Math.Tau * cycles);

    private static Complex ToComplex(Iq sample) => new(sample.I, sample.Q);
}
