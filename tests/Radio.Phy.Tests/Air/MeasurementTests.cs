namespace Radio.Phy.Tests.Air;

public class MeasurementTests
{
    [Theory]
    [InlineData("legacy-6", 0.5)]
    [InlineData("legacy-24", 8.7)]
    [InlineData("legacy-54", 17.7)]
    public void TenPercentPacketErrorComesWithinADecibelOfTheIdealReceiver(string mode, double snr) =>
        Assert.InRange(new Scene().Frames(mode, 1000, 100).Through(snr, "awgn,cfo=20k").CountDelivered(), 90, 100);

    [Theory]
    [InlineData("legacy-6", 3)]
    [InlineData("legacy-24", 10)]
    [InlineData("legacy-54", 20)]
    [InlineData("ht20-mcs7", 30)]
    [InlineData("ht40-mcs3", 13)]
    public void EveryFramesSnrIsWithinADecibel(string mode, double snr)
    {
        List<ReceivedFrame> frames = new Scene(sampleRate: Mode.Parse(mode).Bandwidth)
            .Frames(mode, 300, 50)
            .Through(snr, "awgn,cfo=20k")
            .Receive();

        Assert.Equal(50, frames.Count);
        Assert.All(frames, frame => Assert.InRange(frame.SnrDb, snr - 1, snr + 1));
    }

    [Theory]
    [InlineData(18)]
    [InlineData(30)]
    public void SnrFavoursNeitherShapedNorUniformFrames(double snr)
    {
        double Mean(string mode) =>
            new Scene().Frames(mode, 200, 300).Through(snr).Receive().Average(frame => frame.SnrDb);

        Assert.InRange(Mean("pas") - Mean("pas,code-rate=3/4,shaper=none"), -0.05, 0.05);
    }

    [Fact]
    public void ADisturbedHeaderSampleDoesNotLowerTheSnr()
    {
        var scene = new Scene().Frames("pas", 1000, 1).Noise(33);
        scene.Samples[scene.Starts[0] + 600] += new Iq(3, 0);

        Assert.InRange(Assert.Single(scene.Receive()).SnrDb, 32.5, 33.5);
    }

    [Theory]
    [InlineData(-230e3)]
    [InlineData(12345)]
    public void CarrierOffsetLevelAndEvmAreThoseOfTheChannel(double cfo)
    {
        List<ReceivedFrame> frames = new Scene()
            .Frames("legacy-54", 200, 30)
            .Through(30, $"awgn,cfo={cfo}")
            .Change((x, _) => x * 0.1f)
            .Receive();

        Assert.InRange(frames.Average(frame => frame.CfoHz), cfo - 50, cfo + 50);
        Assert.InRange(frames.Average(frame => frame.LevelDb), -20.1, -19.9);

        // 52 of the 64 bins hold the signal, so each has 0.9 dB more SNR than the band.
        Assert.InRange(frames.Average(frame => frame.EvmDb), -31, -30.5);
    }

    [Fact]
    public void TheChannelResponseShowsAnEcho()
    {
        var scene = new Scene().Frames("legacy-24", 200, 1);
        scene.Add([.. scene.Samples.Select(x => x * 0.4f)], at: 5).Noise(35);

        ReceivedFrame frame = Assert.Single(scene.Receive(new() { MeasureDetail = true }));

        IEnumerable<float> expected = Enumerable
            .Range(-26, 53)
            .Where(k => k != 0)
            .Select(k => (new Iq(1, 0) + Iq.Rotation(-Math.Tau * k * 5 / 64) * 0.4f).Magnitude);
        Assert.Equal(expected, frame.ChannelResponse.ToArray().Select(gain => gain.Magnitude), (a, b) =>
            Math.Abs(a - b) < 0.03
        );
        Assert.Equal(17 * 48, frame.Constellation.Length);
    }
}
