using Radio.Phy.Search;

namespace Radio.Phy.Tests.Air;

/// <summary>Steady tones on top of the frames.</summary>
public class SpurTests
{
    [Theory]
    [InlineData("legacy-6", -3, 3.3e6)]
    [InlineData("legacy-54", -3, 9.5e6)]
    [InlineData("legacy-54", -3, -1.25e6)]
    [InlineData("pas", 20, -5.01e6)]
    public void ASteadyToneCostsNoFrameFromTheFirstSampleOn(string mode, double levelDb, double frequency)
    {
        Scene scene = new Scene().Frame(mode, 200).Frames(mode, 200, 20).Noise(25);

        WithTone(scene, levelDb, frequency).AssertAllDelivered();
        Assert.Equal(21, scene.Counters!.Detections);
    }

    [Fact]
    public void AToneCloseToDcIsCancelledBesideDc()
    {
        Scene scene = new Scene().Gap(2000).Frames("legacy-54", 200, 20).Noise(25).Change((x, _) => x + new Iq(1, 2));

        WithTone(scene, -3, 60e3).AssertAllDelivered();
    }

    [Fact]
    public void SeveralTonesAreCancelledUnderFramesWithNoGaps()
    {
        Scene scene = new Scene().Frames("legacy-24", 1000, 10, gap: 0).Noise(25);
        foreach (double frequency in (double[])[-9.3e6, -4e6, 0.7e6, 2.5e6, 7.77e6])
        {
            WithTone(scene, -3, frequency);
        }

        scene.AssertAllDelivered();
    }

    [Theory]
    [InlineData("legacy-6", -1.5)]
    [InlineData("legacy-54", 16)]
    public void AToneCostsUnderHalfADecibel(string mode, double snr)
    {
        int clean = new Scene().Frames(mode, 100, 200).Noise(snr - 0.5).CountDelivered();
        int withTone = WithTone(new Scene().Frames(mode, 100, 200).Noise(snr), -3, 3.3e6).CountDelivered();

        Assert.InRange(clean, 20, 180);
        Assert.True(withTone > clean, $"{withTone} against {clean}");
    }

    [Fact]
    public void ADriftingToneWithPhaseNoiseIsFollowed()
    {
        var random = new SeededRandom(5);
        double phase = 0;

        // 1 MHz a second, and a line about 1 Hz wide.
        new Scene()
            .Frames("legacy-24", 500, 50)
            .Noise(25)
            .Change((x, n) => x + Iq.Rotation(phase += 1 + 1.6e-8 * n + 2e-3 * (random.NextDouble() - 0.5)) * 0.7f)
            .AssertAllDelivered();
    }

    [Fact]
    public void AToneThatStopsLeavesNoGhost()
    {
        for (int lead = 6000; lead < 6256; lead += 37)
        {
            var scene = new Scene(lead).Gap(lead + 100).Frame("legacy-54", 300).Gap(100).Noise(25);

            scene.Change((x, n) => n < lead ? x + Iq.Rotation(0.9 * n) * 3 : x).AssertAllDelivered();
            Assert.Equal(1, scene.Counters!.Headers);
        }
    }

    [Fact]
    public void FramesComeOnceWhateverTheBlockSizeWhileTonesComeAndGo()
    {
        Scene scene = new Scene()
            .Frames("legacy-12", 40, 100, gap: 300)
            .Noise(25)
            .Change((x, n) => x + Iq.Rotation(2.1 * n) * (n / 20000 % 2 == 0 ? 0.2f : 0));

        Assert.Equal(scene.Sent, scene.Receive(block: 100_000).Select(Scene.Hex));
        Assert.Equal(100, scene.Counters!.Detections);
        Assert.Equal(
            scene.Receive().Select(frame => frame.SnrDb),
            scene.Receive(block: 61).Select(frame => frame.SnrDb)
        );
    }

    [Theory]
    [InlineData("hiperlan2-a,cfo=100k,dc=10")]
    [InlineData("awgn,cfo=-230k")]
    public void TrafficWithoutTonesPassesUnchanged(string channel)
    {
        // Short frames of equal bytes at an even pace are as near to a set of lines as traffic comes.
        Iq[] frame = new Transmitter().Transmit(Mode.Parse("legacy-54"), new byte[14]);
        var scene = new Scene();
        for (int i = 0; i < 40; i++)
        {
            scene.Add(frame).Gap(32);
        }

        scene.Frames("legacy-54", 200, 60).Frames("legacy-6", 14, 100, gap: 16).Through(30, channel);
        Iq[] samples = [.. scene.Samples];
        var input = new InputStream(oversampling: 1, offCentre: false);

        for (int first = 0; first < samples.Length; )
        {
            int count = input.Append(samples.AsSpan(first));
            Assert.Null(input.ReviseTones());
            Assert.True(input.Read(input.End - count, count).SequenceEqual(samples.AsSpan(first, count)));
            first += count;

            // A new stream is surveyed most often.
            if (input.End == 4096)
            {
                input.Restart();
            }
        }
    }

    private static Scene WithTone(Scene scene, double levelDb, double frequency)
    {
        float amplitude = (float)Decibels.ToAmplitude(levelDb);
        return scene.Change((x, n) => x + Iq.Rotation(Math.Tau * frequency / 20e6 * n) * amplitude);
    }
}
