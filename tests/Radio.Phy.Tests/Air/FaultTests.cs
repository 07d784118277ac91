using Radio.Phy.Formats;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Tests.Air;

/// <summary>What cheap radios and busy air do to a receiver, with bytes in and bytes out.</summary>
public class FaultTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(40, 0)]
    [InlineData(-3, 1.25e6)]
    [InlineData(3, -3.3e6)]
    [InlineData(30, 0.4e6)]
    public void NeitherDcNorASteadyToneIsTakenForAFrame(double overNoiseDb, double frequency)
    {
        float level = (float)Decibels.ToAmplitude(overNoiseDb);
        var scene = new Scene()
            .Gap(1_000_000)
            .Noise(0)
            .Change((x, n) => x + Iq.Rotation(Math.Tau * frequency / 20e6 * n) * level);

        Assert.Empty(scene.Receive());
        Assert.InRange(scene.Counters!.Detections, 0, 1);
    }

    [Fact]
    public void CleanTrafficGivesOneDetectionAFrame()
    {
        var scene = new Scene().Frames("legacy-54", 100, 3000, gap: 701).Noise(30);

        scene.AssertAllDelivered();
        Assert.Equal(3000, scene.Counters!.Detections);
    }

    [Fact]
    public void AToneBetweenFramesCostsNone()
    {
        var scene = new Scene().Frames("legacy-54", 200, 20, gap: 1000);
        scene.Change((x, n) => x.Power == 0 ? Iq.Rotation(0.7 * n) : x).Noise(28).AssertAllDelivered();
        Assert.Equal(20, scene.Counters!.Detections);
    }

    [Fact]
    public void AToneInsideFramesCostsOnlyItsSubcarrier() =>
        new Scene()
            .Frames("legacy-24", 1000, 10)
            .Change((x, n) => x + Iq.Rotation(Math.Tau * 10 / 64 * n) * 0.15f)
            .Noise(25)
            .AssertAllDelivered();

    [Theory]
    [InlineData("legacy-6", 0, "20k")]
    [InlineData("legacy-54", 17, "20k")]
    [InlineData("legacy-54", 17, "230k")]
    public void DcTenDecibelsAboveTheSignalCostsUnderHalfADecibel(string mode, double snr, string cfo)
    {
        int clean = new Scene().Frames(mode, 200, 300).Through(snr - 1.5, $"awgn,cfo={cfo}").CountDelivered();
        int withDc = new Scene().Frames(mode, 200, 300).Through(snr - 1, $"awgn,cfo={cfo},dc=10").CountDelivered();

        Assert.InRange(clean, 30, 270);
        Assert.True(withDc > clean, $"{withDc} against {clean}");
    }

    [Theory]
    [InlineData("legacy-6", 3, 230e3, -40)]
    [InlineData("legacy-6", 3, -230e3, 40)]
    [InlineData("legacy-54", 21, 230e3, 40)]
    [InlineData("legacy-54", 21, -230e3, -40)]
    [InlineData("ht20-mcs0,gi=short", 4, 100e3, 40)]
    public void LongFramesSurviveUnrelatedCarrierAndSamplingOffsets(string mode, double snr, double cfo, double ppm)
    {
        var scene = new Scene().Frames(mode, 4095, 4).Through(snr, $"awgn,cfo={cfo},sfo={ppm}");
        List<ReceivedFrame> frames = scene.Receive();

        Assert.Equal(scene.Sent, frames.Select(Scene.Hex));
        Assert.All(frames, frame => Assert.InRange(frame.SamplingOffsetPpm, ppm - 5, ppm + 5));
    }

    [Theory]
    [InlineData(1e-4f)]
    [InlineData(1f)]
    [InlineData(1e4f)]
    public void FramesAtTheEdgesOfAFileWithExactZerosBetweenDecodeAtAnyScale(float scale) =>
        new Scene()
            .Frame("legacy-54", 100)
            .Gap(1000)
            .Frame("pas", 200)
            .Gap(33)
            .Frame("ht20-mcs2", 14)
            .Change((x, _) => x * scale)
            .AssertAllDelivered();

    [Theory]
    [InlineData("legacy-6")]
    [InlineData("legacy-24")]
    public void AnAckFollowsAFrameTwentyFiveDecibelsStronger(string mode)
    {
        var scene = new Scene();
        for (int i = 0; i < 32; i++)
        {
            scene.Gap(401).Frame("legacy-54", 300, levelDb: 25).Gap(320).Frame(mode, 14);
        }

        scene.Noise(14).AssertAllDelivered();
    }

    [Fact]
    public void AStrongerFrameIsCapturedAnywhereInsideAWeakerOne()
    {
        for (int at = 0; at < 2000; at += 53)
        {
            var scene = new Scene(at).Frame("ht20-mcs0", 300).Frame("legacy-12", 100, levelDb: 12, at).Noise(20);

            Assert.Contains(scene.Sent[1], scene.Receive().Select(Scene.Hex));
        }
    }

    [Fact]
    public void FalseHeadersWithLongLengthsHideNothing()
    {
        Iq[] preamble = new Transmitter().Transmit(Mode.Parse("legacy-6"), new byte[4095])[..Timing.LegacyPreamble];
        var scene = new Scene();
        for (int i = 0; i < 20; i++)
        {
            scene.Add(preamble).Gap(10 * i).Frame("legacy-36", 100, levelDb: -6).Gap(100);
        }

        scene.Noise(30).AssertAllDelivered();
        Assert.Equal(20, scene.Counters!.Truncated + scene.Counters.BadHeaders);
    }

    [Theory]
    [InlineData(0.05f, 2.5)]
    [InlineData(4f, -2.5)]
    public void GainAndPhaseMaySettleDuringTheFirstTwoMicroseconds(float firstGain, double firstPhase)
    {
        var scene = new Scene().Frames("legacy-54", 500, 32, gap: 401);
        foreach (int start in scene.Starts)
        {
            for (int n = 0; n < 40; n++)
            {
                float left = 1 - n / 40f;
                scene.Samples[start + n] *= Iq.Rotation(firstPhase * left) * (1 + (firstGain - 1) * left);
            }
        }

        scene.Through(22, "awgn,cfo=150k").AssertAllDelivered();
    }

    [Fact]
    public void EightBitSamplesAndMildClippingAreDecoded() =>
        new Scene()
            .Frames("legacy-54", 1000, 10)
            .Frames("pas", 1000, 10)
            .Noise(30)
            .Change(
                (x, _) =>
                    new Iq(Math.Clamp(MathF.Round(x.I * 64), -128, 127), Math.Clamp(MathF.Round(x.Q * 64), -128, 127))
            )
            .AssertAllDelivered();

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(-3e38f)]
    public void ABadSampleCostsAtMostTheFrameItTouches(float value)
    {
        for (int at = 0; at < 1300; at += 29)
        {
            var scene = new Scene(at)
                .Frame("legacy-18", 50)
                .Gap(200)
                .Frame("ht20-mcs3", 50)
                .Gap(200)
                .Frame("pas", 50)
                .Noise(25);
            scene.Samples[scene.Starts[1] - 200 + at] = new Iq(value, 1);

            Assert.Empty(new[] { scene.Sent[0], scene.Sent[2] }.Except(scene.Receive().Select(Scene.Hex)));
        }
    }

    [Fact]
    public void DirectSequenceBurstsCostNoFrame()
    {
        // 802.11b at 1 Mbit/s: the Barker code at 11 Mchip/s.
        int[] barker = [1, -1, 1, 1, -1, 1, 1, 1, -1, -1, -1];
        var random = new SeededRandom(3);
        var scene = new Scene();
        for (int burst = 0; burst < 10; burst++)
        {
            int[] bits = [.. Enumerable.Range(0, 300).Select(_ => 2 * random.Next(2) - 1)];
            scene
                .Add(
                    Enumerable
                        .Range(0, 6000)
                        .Select(n => Iq.Rotation(0.01 * n) * (3f * bits[n / 20] * barker[n * 11 / 20 % 11]))
                )
                .Gap(200)
                .Frame("legacy-24", 100);
        }

        scene.Noise(20).AssertAllDelivered();
        Assert.Equal(10, scene.Counters!.Headers);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AGapInTheSamplesCostsOnlyTheFrameItCuts(bool reported)
    {
        var scene = new Scene().Frames("legacy-12", 500, 3).Noise(20);
        Iq[] samples = [.. scene.Samples];
        int cut = scene.Starts[1] + 1000,
            lost = 5000;
        var frames = new List<ReceivedFrame>();
        var receiver = new Receiver(new(), frames.Add);

        receiver.Push(samples.AsSpan(..cut));
        if (reported)
        {
            receiver.Skip(lost);
        }

        receiver.Push(samples.AsSpan((cut + lost)..));

        Assert.Equal([scene.Sent[0], scene.Sent[2]], frames.Select(Scene.Hex));
        Assert.Equal(scene.Starts[2] - (reported ? 0 : lost), frames[1].Sample);
        Assert.Equal(reported ? 1 : 0, receiver.Counters.Truncated);
    }

    [Fact]
    public void HtFieldsMayComeThroughAnotherChannelThanTheLegacyOnes()
    {
        const int HtFieldsStart = 560;
        var scene = new Scene().Frames("ht20-mcs4", 300, 20);
        Iq[] plain = [.. scene.Samples];
        foreach (int start in scene.Starts)
        {
            for (int n = start + HtFieldsStart; n < start + Transmitter.SampleCount(Mode.Parse("ht20-mcs4"), 300); n++)
            {
                scene.Samples[n] = plain[n] * new Iq(0, 0.8f) + plain[n - 3] * 0.4f;
            }
        }

        scene.Noise(18).AssertAllDelivered();
    }

    [Theory]
    [InlineData("awgn,phase-noise=300", "legacy-54", 25)]
    [InlineData("hiperlan2-d,doppler=300", "legacy-24", 30)]
    public void LongFramesSurviveANoisyOscillatorAndAMovingChannel(string channel, string mode, double snr) =>
        Assert.InRange(new Scene().Frames(mode, 2000, 30).Through(snr, channel).CountDelivered(), 27, 30);

    [Theory]
    [InlineData(20e6, "legacy-54", "ht20-mcs3,code=ldpc,gi=short", "pas")]
    [InlineData(40e6, "ht40-mcs7,gi=short", "ht40-mcs0", "pas,code=ldpc,layout=ht40")]
    public void MangledAirNeverBreaksTheReceiver(double rate, params string[] modes)
    {
        float[] wild = [float.NaN, float.NegativeInfinity, 0, 1e-42f, 1e-20f, 1e9f, 1e19f, 3e38f, 30, -1];
        var random = new SeededRandom(11);
        var frames = new List<ReceivedFrame>();
        var receiver = new Receiver(
            new()
            {
                SampleRate = rate,
                IncludeBadFcs = true,
                MeasureDetail = true,
            },
            frames.Add
        );
        var writer = new PreambleWriter(CommonPreamble.Tones((int)(rate / 20e6)));
        for (int trial = 0; trial < 600; trial++)
        {
            Iq[] samples =
            [
                .. new Scene(trial)
                    .Frame(modes[trial % modes.Length], 30 + random.Next(200))
                    .Noise(random.Next(40))
                    .Samples,
            ];
            if (trial % 4 == 0)
            {
                byte[] bits = new byte[HtSignal.Bits];
                new HtSignal(
                    random.Next(9),
                    rate > 20e6,
                    random.Next(1 << random.Next(17)),
                    Coin(),
                    0,
                    Coin(),
                    Coin(),
                    random.Next(4)
                ).Write(bits);
                writer.WriteSignal(bits, new Iq(0, 1), 1, samples);
            }

            int first = random.Next(samples.Length);
            float factor = wild[random.Next(wild.Length)];
            foreach (
                ref Iq sample in samples.AsSpan(
                    first,
                    random.Next(Math.Min(1 << random.Next(12), samples.Length - first))
                )
            )
            {
                sample *= factor;
            }

            receiver.Push(samples.AsSpan(0, Coin() ? samples.Length : random.Next(samples.Length)));
        }

        Assert.InRange(frames.Count, 200, 600);
        Assert.All(frames, frame =>
            Assert.All([frame.SnrDb, frame.EvmDb, frame.CfoHz, frame.LevelDb, frame.SamplingOffsetPpm], figure =>
                Assert.True(double.IsFinite(figure))
            )
        );

        var after = new Scene().Frames(modes[0], 100, 1);
        receiver.Push([.. after.Samples]);
        Assert.Contains(after.Sent[0], frames.Select(Scene.Hex));

        bool Coin() => random.Next(2) == 0;
    }
}
