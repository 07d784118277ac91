using System.Text.Json;
using Radio.Phy.Measuring;
using Radio.Phy.Tests.Air;
using Radio.Phy.Waveform;

namespace Radio.Phy.Tests.Measuring;

public class TransmitterMeterTests
{
    [Theory]
    [InlineData("legacy-54", 20e6, 0)]
    [InlineData("legacy-54", 25e6, 0)]
    [InlineData("ht20-mcs7,gi=short", 30.72e6, 0)]
    [InlineData("ht40-mcs7,gi=short", 61.44e6, 0)]
    [InlineData("pas", 50e6, 11e6)]
    public void ACleanSignalShowsAFloorFarBelowAnyLimit(string mode, double rate, double offset)
    {
        ModeQuality quality = Measure(Oversampled(mode, rate, 3, offset), new() { SampleRate = rate, Offset = offset });

        Assert.Equal((mode, 3), (quality.Mode, quality.Frames));
        Assert.InRange(quality.EvmDb, -100, -55);
        Assert.InRange(quality.TrainingEvmDb!.Value, -100, -55);
        Assert.True(quality.Passed, quality.Verdict);
    }

    [Fact]
    public void WhiteNoiseGivesItsOwnEvmAndMoreByTheTrainingAlone()
    {
        ModeQuality quality = Measure(new Scene().Frames("legacy-54", 200, 60).Through(30, "cfo=20k"));

        // The signal fills 52 of 64 subcarriers. Two training symbols add half the noise, and four pilots about a sixth.
        double expected = -30 + Decibels.FromPower(52 / 64.0);
        Assert.Equal(expected, quality.EvmDb, 0.15);
        Assert.Equal(expected + Decibels.FromPower(1.5 + 1 / 6.0), quality.TrainingEvmDb!.Value, 0.3);
        Assert.Null(quality.MaskMarginDb);
        Assert.Contains("40 MS/s", quality.MaskNote);
        Assert.InRange(quality.PhaseNoiseDeg, 0, 0.1);
    }

    // The figures are those of an independent simulation of Rapp's model at four times the rate.
    [Theory]
    [InlineData(4, -21.7)]
    [InlineData(6, -27.3)]
    [InlineData(8, -34.6)]
    public void TheBuiltInAmplifierGivesTheEvmOfAnOversampledOne(int backOffDb, double evmDb)
    {
        Scene air = new Scene().Frames("legacy-36", 1000, 30).Through(100, $"amplifier={backOffDb}");
        Assert.Equal(evmDb, Measure(air).EvmDb, 0.5);
    }

    [Theory]
    [InlineData("legacy-24", "awgn")]
    [InlineData("ht40-mcs4", "hiperlan2-a")]
    public void TheImbalanceOfEachEndIsFoundAndStaysInTheEvm(string mode, string fading)
    {
        double rate = Mode.Parse(mode).Bandwidth;
        Scene air = Unturned(mode, 6)
            .Through(45, $"{fading},cfo=30k,sfo=15,tx-iq-gain=1,tx-iq-phase=-3,iq-gain=-0.5,iq-phase=4");
        ModeQuality quality = Measure(air.Samples, new() { SampleRate = rate });

        Assert.Equal(1, quality.TxIqGainDb!.Value, 0.03);
        Assert.Equal(-3, quality.TxIqPhaseDeg!.Value, 0.15);
        Assert.Equal(-0.5, quality.RxIqGainDb!.Value, 0.03);
        Assert.Equal(4, quality.RxIqPhaseDeg!.Value, 0.15);
        Assert.InRange(quality.EvmDb, quality.ImageDb - 0.5, 0);
        Assert.Equal(30e3, quality.CfoHz, 100.0);
        Assert.Equal(15, quality.SfoPpm, 2.0);
    }

    [Fact]
    public void WithoutACarrierOffsetTheEndsAreNotToldApart()
    {
        ModeQuality quality = Measure(Unturned("legacy-24", 1).Through(35, "tx-iq-gain=1,tx-iq-phase=5"));

        Assert.Equal(1, quality.IqGainDb, 0.05);
        Assert.Equal(5, quality.IqPhaseDeg, 0.2);
        Assert.Null(quality.TxIqGainDb);
        Assert.Null(quality.RxIqGainDb);
    }

    [Theory]
    [InlineData(-30, true)]
    [InlineData(-12, false)]
    public void LeakageIsToldFromTheReceiversDc(double leakageDb, bool passes)
    {
        var carrier = new Iq((float)Decibels.ToAmplitude(leakageDb), 0);
        Scene air = new Scene().Frames("legacy-12", 300, 4).Change((sample, _) => sample + carrier);
        ModeQuality quality = Measure(air.Through(50, "cfo=40k,dc=-5"));

        Assert.Equal(leakageDb - Decibels.FromPower(1 + carrier.Power), quality.LeakageDb, 0.2);
        Assert.InRange(quality.EvmDb, -52, -48);
        Assert.Equal(passes, quality.Passed);
    }

    [Fact]
    public void PhaseNoiseHasTheSpreadOfARandomWalkAboutItsLine()
    {
        ModeQuality quality = Measure(new Scene().Frames("legacy-24", 597, 100).Through(50, "phase-noise=100"));

        // A walk whose variance grows to v in a frame strays from its line by v / 15. The frames have 50 symbols.
        double expected = double.RadiansToDegrees(Math.Sqrt(Math.Tau * 100 * 50 * 4e-6 / 15));
        Assert.Equal(expected, quality.PhaseNoiseDeg, 0.1 * expected);
    }

    [Fact]
    public void AnEchoBreaksTheFlatness()
    {
        Scene air = new Scene().Frames("legacy-24", 300, 3);
        Iq[] direct = [.. air.Samples];
        ModeQuality quality = Measure(air.Add(direct.Select(sample => sample * 0.5f), at: 3));

        Assert.False(quality.FlatnessOk);
        Assert.Contains("flatness", Assert.Single(quality.Faults));
    }

    [Theory]
    [InlineData(-33, 5)]
    [InlineData(-23, -5)]
    public void ASpurAtTheMasksCornerSetsTheMargin(double spurDbr, double marginDb)
    {
        // The signal's power is spread over 52 subcarriers, and a spur's lies within the 100 kHz resolution.
        float amplitude = (float)Math.Sqrt(Decibels.ToPower(spurDbr) * 100e3 / (52 * 312.5e3));
        IEnumerable<Iq> samples = Oversampled("legacy-6", 80e6, 20)
            .Select((sample, n) => sample + Iq.Rotation(Math.Tau * n / 4) * amplitude);
        ModeQuality quality = Measure(samples, new() { SampleRate = 80e6, Bandwidth = 20e6 });

        // The reference is the highest bin, which the pilots and chance put up to 1.5 dB over the mean.
        Assert.InRange(quality.MaskMarginDb!.Value, marginDb - 0.5, marginDb + 1.5);
        Assert.Equal(marginDb > 0, quality.Passed);
        Assert.Equal(Decibels.FromPower(Math.Log(1000)), quality.PaprDb, 0.7);
    }

    [Fact]
    public void AModeThatNeverDecodesFails()
    {
        ModeQuality quality = Measure(new Scene().Frames("legacy-54", 1000, 5).Through(12));
        Assert.Equal((5, 5), (quality.Frames, quality.Undecoded));
        Assert.Contains("no frame decoded", quality.Verdict);
    }

    [Fact]
    public void ResultsSurviveJsonAndDoNotDependOnTheBlocks()
    {
        Scene air = new Scene().Frames("legacy-54", 300, 4).Through(22, "cfo=20k,sfo=40");
        string json = JsonSerializer.Serialize(Measure(air));

        Assert.Equal(json, JsonSerializer.Serialize(JsonSerializer.Deserialize<ModeQuality>(json)));
        Assert.Equal(json, JsonSerializer.Serialize(Measure(air.Samples, new(), block: 7)));
    }

    [Theory]
    [InlineData("legacy-6", -5, -5)]
    [InlineData("legacy-18", -13, -13)]
    [InlineData("ht20-mcs7", -27, -27)]
    [InlineData("pas", -25, -27)]
    [InlineData("pas,qam=256,rate=3", -30, -32)]
    [InlineData("pas,qam=256,rate=2.75", -30, -32)]
    [InlineData("legacy-54,shaper=ess,rate=2", -22, -25)]
    [InlineData("adaptive,qam=256,code-rate=5/6", -32, -32)]
    [InlineData("adaptive,qam=256,code-rate=5/6,shaped-bits=2,k=348", -30, -32)]
    [InlineData(
        "adaptive,code-rate=3/4,ladder=uniform,level=480,map=0000000000000000000000000000000000000000000000000000",
        -25,
        -25
    )]
    public void EachRuleGivesItsLimit(string mode, double byRate, double byCode)
    {
        Assert.Equal(byRate, EvmLimits.Of(Mode.Parse(mode), EvmRule.Rate));
        Assert.Equal(byCode, EvmLimits.Of(Mode.Parse(mode), EvmRule.Code));
    }

    // Scene.Frames gives each frame a random phase, which would turn the image of a mixer that comes after it.
    private static Scene Unturned(string name, int frames)
    {
        Mode mode = Mode.Parse(name);
        var air = new Scene(sampleRate: mode.Bandwidth);
        for (int frame = 0; frame < frames; frame++)
        {
            air.Gap(400).Starts.Add(air.Samples.Count);
            air.Add(new Transmitter().Transmit(mode, air.NextPsdu(1000)));
        }

        return air.Gap(400);
    }

    private static List<Iq> Oversampled(string name, double rate, int frames, double offset = 0)
    {
        Mode mode = Mode.Parse(name);
        var transmitter = new SampledTransmitter(new(rate, mode.Bandwidth) { Offset = offset });
        var air = new Scene();
        for (int frame = 0; frame < frames; frame++)
        {
            var samples = new Iq[transmitter.SampleCount(mode, 600)];
            transmitter.Transmit(mode, air.NextPsdu(600), samples);
            air.Gap(1001).Add(samples);
        }

        return air.Samples;
    }

    private static ModeQuality Measure(Scene air) => Measure(air.Samples, new());

    private static ModeQuality Measure(IEnumerable<Iq> samples, ReceiverOptions options, int block = 10_000)
    {
        var meter = new TransmitterMeter(options);
        foreach (Iq[] piece in samples.Chunk(block))
        {
            meter.Push(piece);
        }

        meter.Skip();
        return Assert.Single(meter.Results());
    }
}
