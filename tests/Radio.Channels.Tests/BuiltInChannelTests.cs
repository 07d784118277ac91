using MathNet.Numerics;
using static Radio.Channels.Tests.Signals;

namespace Radio.Channels.Tests;

public class BuiltInChannelTests
{
    private const string Everything =
        "hiperlan2-d,cfo=20k,sfo=40,doppler=500,phase-noise=100,amplifier=6,iq-gain=0.5,iq-phase=2,dc=-10";

    [Fact]
    public void NoiseIsWhiteAndHasThePowerAskedFor()
    {
        BuiltInChannel channel = Channel("awgn");
        channel.NoisePower = 0.01;
        Iq[] noise = channel.Pass(new Iq[200_000]);

        Assert.Equal(-20, Decibels.FromPower(Power(noise)), 0.03);
        Assert.InRange(Correlate(noise, noise.Skip(1)).Magnitude, 0, 1e-4);
    }

    [Fact]
    public void NoiseIsGaussianOutToItsTails()
    {
        BuiltInChannel channel = Channel("awgn");
        channel.NoisePower = 2;
        Iq[] noise = channel.Pass(new Iq[2_000_000]);
        foreach (double sigmas in new[] { 0, 1, 2, 3, 4.0 })
        {
            double expected = noise.Length * SpecialFunctions.Erfc(sigmas / Math.Sqrt(2)) / 2;
            Assert.Equal(expected, noise.Count(sample => sample.I > sigmas), 4 * Math.Sqrt(expected));
            Assert.Equal(expected, noise.Count(sample => sample.Q < -sigmas), 4 * Math.Sqrt(expected));
        }
    }

    [Fact]
    public void ACarrierOffsetMovesAToneUpByThatMuch() =>
        Assert.Equal(1, Correlate(Channel("cfo=230k").Pass(Tone(50_000, 1e6)), Tone(50_000, 1.23e6)).Magnitude, 1e-5);

    [Theory]
    [InlineData(40, 9e6)]
    [InlineData(-40, -9e6)]
    [InlineData(1000, 3e6)]
    [InlineData(-1000, 3e6)]
    public void ASamplingOffsetStretchesTimeCleanly(double ppm, double hertz)
    {
        const int Length = 100_000;
        Iq[] output = Channel($"sfo={ppm}").Pass(Tone(Length, hertz));
        IEnumerable<Iq> errors = output.Select(
            (sample, n) =>
                sample - Iq.Rotation(Math.Tau * hertz * (n * (1 + ppm * 1e-6) - SamplingOffset.Delay) / SampleRate)
        );

        Assert.Equal(Length / (1 + ppm * 1e-6), output.Length, 1.5);
        Assert.InRange(Decibels.FromPower(Power(errors.Skip(100))), -200, -50);
    }

    // A Lorentzian line of 3 dB width B has the autocorrelation exp(-pi B t).
    [Fact]
    public void PhaseNoiseHasTheLinewidthAskedFor()
    {
        Iq[] output = Channel("phase-noise=20k").Pass(Tone(400_000, 0));

        Assert.Equal(1, Power(output), 1e-4);
        Assert.Equal(Math.Exp(-Math.PI * 20e3 * 100 / SampleRate), Correlate(output, output.Skip(100)).I, 0.015);
    }

    [Theory]
    [InlineData(500)]
    [InlineData(765)]
    [InlineData(1200)]
    public void DopplerFollowsClarkesAutocorrelationAtUnitPower(int lag)
    {
        BuiltInChannel channel = Channel("rayleigh,doppler=10k");
        Iq[] steady = Tone(lag + 1, 0);
        var ends = new List<(Iq First, Iq Last)>();
        for (int frame = 0; frame < 2000; frame++)
        {
            channel.BeginFrame(frame);
            Iq[] output = channel.Pass(steady);
            ends.Add((output[0], output[^1]));
        }

        Assert.Equal(1, Power(ends.Select(end => end.Last)), 0.07);
        Assert.Equal(
            SpecialFunctions.BesselJ(0, Math.Tau * 10e3 * lag / SampleRate),
            Correlate(ends.Select(end => end.First), ends.Select(end => end.Last)).I,
            0.06
        );
    }

    [Fact]
    public void TheAmplifierIsLinearForSmallSignalsAndSaturatesAtItsBackOff()
    {
        BuiltInChannel channel = Channel("amplifier=20");
        channel.SignalPower = 0.01;

        Assert.Equal(0.1, Settled(new(0.1f, 0)).I, 1e-6);
        Assert.Equal(Math.Pow(2, -1.0 / 6), Settled(new(0, 1)).Q, 1e-6);
        Assert.Equal(-1, Settled(new(-4, 0)).I, 1e-4);

        Iq Settled(Iq level) => channel.Pass([.. Enumerable.Repeat(level, 100)])[^1];
    }

    [Fact]
    public void TheAmplifiersProductsOutsideTheBandDoNotFoldIntoIt()
    {
        // Tones at 2 and 8 MHz give products of equal power at -4 and 14 MHz. The second would fold to -6 MHz.
        Iq[] tones = [.. Tone(2100, 2e6).Zip(Tone(2100, 8e6), (a, b) => (a + b) * 0.7f)];
        Iq[] output = Channel("amplifier=3").Pass(tones)[100..];

        Assert.InRange(Decibels.FromPower(Correlate(output, Tone(2000, -4e6)).Power), -35, -20);
        Assert.InRange(Decibels.FromPower(Correlate(output, Tone(2000, -6e6)).Power), -200, -65);
    }

    [Fact]
    public void TheTransmittersImageMovesWithTheCarrierAndTheReceiversAgainstIt()
    {
        Iq[] sent = Channel("tx-iq-gain=1,tx-iq-phase=5,cfo=100k").Pass(Tone(2000, 1e6));
        Iq[] heard = Channel("iq-gain=1,iq-phase=5,cfo=100k").Pass(Tone(2000, 1e6));

        Assert.Equal(-22.83, Decibels.FromPower(Correlate(sent, Tone(2000, -0.9e6)).Power), 0.05);
        Assert.Equal(-22.83, Decibels.FromPower(Correlate(heard, Tone(2000, -1.1e6)).Power), 0.05);
        Assert.Equal(1, Power(sent), 1e-5);
    }

    [Fact]
    public void IqImbalanceGivesTheTextbookImage()
    {
        double gain = Decibels.ToAmplitude(1),
            cross = 2 * gain * Math.Cos(double.DegreesToRadians(5));
        Iq[] output = Channel("iq-gain=1,iq-phase=5").Pass(Tone(2000, 1e6));
        double image = Correlate(output, Tone(2000, -1e6)).Power / Correlate(output, Tone(2000, 1e6)).Power;

        Assert.Equal((1 + gain * gain - cross) / (1 + gain * gain + cross), image, 1e-6);
        Assert.Equal(1, Power(output), 1e-5);
    }

    [Fact]
    public void DcIsRelativeToTheSignal()
    {
        BuiltInChannel channel = Channel("dc=10");
        channel.SignalPower = 0.5;

        Assert.Equal(5, Power(channel.Pass(new Iq[10])), 1e-5);
    }

    [Fact]
    public void QuantisationAddsATwelfthOfAStepSquaredAndClips()
    {
        Iq[] input = Noise(100_000, 5);
        double fullScale = Math.Sqrt(0.5) * Decibels.ToAmplitude(15),
            step = fullScale / 128;

        Assert.Equal(1, Power(Channel("bits=8").Pass(input).Zip(input, (a, b) => a - b)) / (step * step / 6), 0.02);
        Assert.Equal(fullScale - step / 2, Channel("bits=8").Pass([new(100, 0)])[0].I, 1e-5);
        Assert.Equal(8, Channel("bits=3,headroom=6").Pass(input).Select(sample => sample.Q).Distinct().Count());
    }

    [Fact]
    public void FramesWithOneFadingDrawFadeAlikeButHaveTheirOwnNoise()
    {
        BuiltInChannel channel = Channel("hiperlan2-a");
        channel.NoisePower = 1e-6;
        Iq[] Frame(long frame, long draw)
        {
            channel.BeginFrame(frame, draw);
            return channel.Pass(Noise(2000, 6))[100..];
        }

        Iq[] first = Frame(1, 7);

        Assert.Equal(2e-6, Power(first.Zip(Frame(2, 7), (a, b) => a - b)), 2e-7);
        Assert.InRange(Power(first.Zip(Frame(1, 8), (a, b) => a - b)), 0.1, 10);
        Assert.Equal(first, Frame(1, 7));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(5000)]
    public void TheBlockSizeDoesNotMatter(int blockSize)
    {
        Iq[] input = Noise(12_000, 7);
        BuiltInChannel whole = Channel(Everything),
            pieces = Channel(Everything);
        whole.NoisePower = pieces.NoisePower = 0.01;
        Iq[] expected = whole.Pass(input),
            actual = [.. input.Chunk(blockSize).SelectMany(pieces.Pass)];

        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (a, b) => (a - b).Magnitude).Max(), 0, 1e-4);
    }

    [Fact]
    public void NothingIsAllocatedAfterTheFirstFrame()
    {
        BuiltInChannel channel = Channel(Everything + ",bits=8");
        channel.NoisePower = 0.01;
        Iq[] input = Noise(5000, 8),
            output = new Iq[BuiltInChannel.MaxOutputLength(input.Length)];
        channel.Process(input, output);
        long before = GC.GetAllocatedBytesForCurrentThread();
        channel.BeginFrame(1);
        channel.Process(input, output);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
