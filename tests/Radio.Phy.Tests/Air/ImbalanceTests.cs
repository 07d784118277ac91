namespace Radio.Phy.Tests.Air;

public class ImbalanceTests
{
    private const string Dense = "pas,qam=256,code=ldpc,shaper=none,code-rate=3/4";
    private const string Sender = "tx-iq-gain=1,tx-iq-phase=5";
    private const string Listener = "iq-gain=1,iq-phase=5";

    // Without the correction, the images alone are stronger than the noise that these modes can bear.
    [Theory]
    [InlineData(Dense, 23, $"cfo=20k,{Sender}")]
    [InlineData(Dense, 23, $"cfo=20k,{Listener}")]
    [InlineData(Dense, 23, $"{Sender},{Listener}")]
    [InlineData(Dense, 23, $"cfo=-200k,sfo=30,dc=0,{Sender},{Listener}")]
    [InlineData(Dense, 60, $"cfo=20k,{Sender},{Listener}")]
    [InlineData(Dense, 40, $"hiperlan2-a,{Sender},{Listener}")]
    [InlineData($"{Dense},layout=ht20", 40, $"hiperlan2-a,cfo=20k,{Sender},{Listener}")]
    [InlineData($"{Dense},layout=ht40", 24, $"cfo=20k,{Sender},{Listener}")]
    [InlineData("legacy-54", 22, "cfo=20k,tx-iq-gain=-2,tx-iq-phase=10,iq-gain=2,iq-phase=10")]
    [InlineData("ht20-mcs7,gi=short", 24, "cfo=20k,tx-iq-gain=-2,tx-iq-phase=10,iq-gain=2,iq-phase=10")]
    public void FramesGetThroughTheImagesOfBothEnds(string mode, double snrDb, string channel) =>
        new Scene(sampleRate: Mode.Parse(mode).Bandwidth)
            .Frames(mode, 500, 20)
            .Through(snrDb, channel)
            .AssertAllDelivered();

    [Fact]
    public void AFrameOfOneDataSymbolIsLongEnough() =>
        new Scene().Frames(Dense, 30, 30).Through(25, $"cfo=20k,{Sender},{Listener}").AssertAllDelivered();

    [Fact]
    public void SendersWithOppositeFaultsDoNotSpoilEachOther()
    {
        var air = new Scene();
        string[] senders = [Sender, "tx-iq-gain=-1,tx-iq-phase=-5", "awgn"];
        for (int frame = 0; frame < 18; frame++)
        {
            Scene one = new Scene(frame).Frames(Dense, 200, 1).Through(100, senders[frame % senders.Length]);
            air.Add(one.Samples).Sent.AddRange(one.Sent);
        }

        air.Through(24, $"cfo=20k,{Listener}").AssertAllDelivered();
    }

    [Fact]
    public void AFramesResultDependsOnNeitherTheBlocksNorTheFramesBeforeIt()
    {
        Scene air = new Scene().Frames(Dense, 200, 40).Through(20.3, $"cfo=20k,{Sender},{Listener}");
        string[] all = [.. air.Receive(block: 100_000).Select(Scene.Hex)];
        Assert.InRange(all.Length, 5, 38);
        Assert.Equal(all, air.Receive(block: 37).Select(Scene.Hex));

        air.Samples.RemoveRange(0, (air.Starts[20] - 100) / 32 * 32);
        Assert.Equal(all.Intersect(air.Sent[20..]), air.Receive().Select(Scene.Hex));
    }

    [Fact]
    public void DecisionsFollowPhaseNoiseWithinTheSymbols()
    {
        int delivered = new Scene().Frames("legacy-54", 1000, 100).Through(22, "phase-noise=2k").CountDelivered();

        // One phase a symbol, from the same decisions, delivers about 40.
        Assert.InRange(delivered, 60, 100);
    }
}
