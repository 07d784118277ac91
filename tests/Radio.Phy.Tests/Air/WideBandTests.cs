using Radio.Phy.Search;

namespace Radio.Phy.Tests.Air;

/// <summary>Samples that are wider than a frame's channel.</summary>
public class WideBandTests
{
    [Theory]
    [InlineData(50e6, 12e6)]
    [InlineData(60e6, -17.3e6)]
    [InlineData(30.72e6, 5e6)]
    public void AChannelOffCentreIsReceivedBesideStrongDc(double rate, double offset) =>
        new WideScene(rate)
            .Frame("legacy-54", 300, offset, at: 3000)
            .Frame("ht20-mcs3", 100, offset)
            .Noise(28, dc: new Iq(3, 1))
            .AssertEachOnce(new() { Offsets = [offset] });

    [Theory]
    [InlineData(null, 5000)]
    [InlineData(null, 7)]
    [InlineData(40e6, 5000)]
    [InlineData(40e6, 7)]
    public void NarrowFramesAmongWideOnesComeOnceOnTheirOwnFrequency(double? bandwidth, int block) =>
        new WideScene(40e6)
            .Frame("ht20-mcs3", 100, 10e6)
            .Frame("ht40-mcs4", 300, 0)
            .Frame("legacy-24", 14, -10e6)
            .Frame("pas,layout=ht40", 300, 0)
            .Frame("legacy-6", 100, [-10e6, 10e6])
            .Frame("legacy-54", 14, [-10e6, 10e6])
            .Frame("pas", 100, -10e6)
            .Noise(28)
            .AssertEachOnce(new() { Bandwidth = bandwidth }, block);

    [Theory]
    [InlineData(null, 1500, 6)]
    [InlineData(null, 1500, 20)]
    [InlineData(40e6, 1500, 20)]
    [InlineData(null, 0, 0)]
    [InlineData(40e6, 0, 6)]
    public void AWeakerNeighbourIsReceivedAtTheSameTime(double? bandwidth, int later, double strongerDb)
    {
        var scene = new WideScene(40e6);
        for (int at = 100; at < 30000; at += 6001)
        {
            scene.Frame("legacy-24", 300, 10e6, strongerDb, at).Frame("legacy-24", 300, -10e6, at: at + later);
        }

        scene.Noise(20).AssertEachOnce(new() { Bandwidth = bandwidth });
    }

    // The 40 MHz channel in the middle sees the header of the one frame, and a training in its other half.
    [Theory]
    [InlineData("vht40-mcs4", "legacy-24")]
    [InlineData("ht40-mcs4", "ht20-mcs3")]
    [InlineData("vht40-mcs4", "he20-mcs3")]
    public void FramesThatStartAlmostTogetherAreNotTakenForOneBetweenThem(string wide, string narrow)
    {
        var scene = new WideScene(80e6);
        foreach (int later in (int[])[-300, -200, -90, -20, 0, 10, 60, 140, 240, 320])
        {
            int at = scene.Length + 2000;
            scene.Frame(wide, 300, -20e6, at: at).Frame(narrow, 300, 10e6, levelDb: -6, at + later);
        }

        Assert.Equal(scene.Sent.Order(), scene.Noise(25).Receive(new()).Select(WideScene.Place).Order());
    }

    [Theory]
    [InlineData("ht20-mcs3")]
    [InlineData("vht20-mcs3")]
    [InlineData("he20-mcs3")]
    public void NarrowFramesThatStartTogetherAreNotAlsoCountedAsSkipped(string mode) =>
        new WideScene(40e6)
            .Frame(mode, 200, -10e6, at: 500)
            .Frame(mode, 200, 10e6, at: 500)
            .Noise(25)
            .AssertEachOnce(new());

    [Fact]
    public void EveryPartOfEightyMegahertzIsSearched() =>
        new WideScene(80e6)
            .Frame("legacy-24", 100, -30e6)
            .Frame("vht80-mcs7", 900, 0)
            .Frame("he20-mcs7", 300, -10e6)
            .Frame("vht40-mcs4", 300, 20e6)
            .Frame("legacy-12", 14, [-30e6, -10e6, 10e6, 30e6])
            .Frame("vht20-mcs4", 100, 30e6)
            .Noise(25)
            .AssertEachOnce(new(), strayHeaders: 3);

    [Fact]
    public void BusyNeighboursCostUnderHalfADecibel()
    {
        int alone = Delivered(snrDb: -2, neighboursDb: null);
        int beside = Delivered(snrDb: -1.5, neighboursDb: 10);

        Assert.InRange(alone, 20, 180);
        Assert.True(beside > alone, $"{beside} against {alone}");

        static int Delivered(double snrDb, double? neighboursDb)
        {
            var scene = new WideScene(40e6);
            for (int i = 0; i < 200; i++)
            {
                scene.Frame("legacy-6", 30, -10e6);
            }

            for (int at = 0, end = scene.Length; neighboursDb is double level && at < end; at += 8000)
            {
                scene.Frame("legacy-54", 1200, 10e6, level, at);
            }

            return scene.Noise(snrDb).Receive(new()).Count(frame => frame.OffsetHz < 0);
        }
    }

    [Theory]
    [InlineData(null, 0)]
    [InlineData(2440e6, 2e6)]
    [InlineData(5501e6, -1e6)]
    public void AllChannelsOfTheRasterAreReceived(double? frequency, double shift) =>
        new WideScene(75e6)
            .Frame("legacy-24", 200, shift - 25e6, at: 0)
            .Frame("ht20-mcs2", 200, shift, levelDb: 10, at: 1000)
            .Frame("pas", 200, shift + 20e6, at: 2000)
            .Frame("ht40-mcs3", 200, shift + 10e6, at: 14000)
            .Frame("legacy-12", 14, shift - 20e6, at: 15000)
            .Frame("legacy-12", 14, [shift - 15e6, shift + 5e6])
            .Noise(26)
            .AssertEachOnce(new() { AllChannels = true, Frequency = frequency }, strayHeaders: 1);

    [Fact]
    public void OnlyTheChannelsAskedForAreReceived()
    {
        WideScene scene = new WideScene(60e6)
            .Frame("legacy-24", 100, -20e6, at: 0)
            .Frame("legacy-24", 100, 20e6, at: 500)
            .Frame("legacy-24", 100, 0, at: 900)
            .Noise(25);

        List<ReceivedFrame> frames = scene.Receive(new() { Offsets = [-20e6, 20e6, 20.01e6] });

        Assert.Equal(scene.Sent[..2], frames.Select(WideScene.Place));
        Assert.Equal([0, 500], frames.Select(frame => frame.Sample), (a, b) => Math.Abs(a - b) <= 2);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(40e6)]
    public void AWideFrameThatBreaksOffHidesNoNarrowOne(double? bandwidth)
    {
        WideScene scene = new WideScene(40e6).Frame("ht40-mcs0", 1000, 0).CutTo(3000).Frame("ht20-mcs3", 50, 10e6);

        List<ReceivedFrame> frames = scene.Noise(20).Receive(new() { Bandwidth = bandwidth });

        Assert.Equal(scene.Sent[1..], frames.Select(WideScene.Place));
    }

    [Fact]
    public void AWideFrameOfWhichOnlyHalvesAreSearchedIsCountedAsSkipped()
    {
        WideScene scene = new WideScene(40e6).Frame("ht40-mcs3", 100, 0).Noise(20);

        Assert.Empty(scene.Receive(new() { Offsets = [10e6] }));
        Assert.Equal((1, 1), (scene.Counters.Detections, scene.Counters.OtherUnsupported));
    }

    [Theory]
    [InlineData(20e6, 2440e6, new[] { 0.0 })]
    [InlineData(30e6, 2480e6, new[] { -3e6, 2e6, 4e6 })]
    [InlineData(30e6, 915.7e6, new[] { -5e6, 0, 5e6 })]
    public void TheRasterFollowsTheBand(double rate, double frequency, double[] offsets) =>
        Assert.Equal(
            offsets,
            ChannelPlan
                .Of(
                    new()
                    {
                        SampleRate = rate,
                        Frequency = frequency,
                        AllChannels = true,
                    }
                )
                .Select(channel => channel.Band.Offset)
        );

    [Theory]
    [InlineData(64, 19e6, "too low for a 5 MHz channel at an offset of 19 MHz")]
    [InlineData(2, double.NaN, "too low")]
    [InlineData(65, 0, "65 offsets are past the limit of 64")]
    public void ChannelsThatDoNotFitAreRefused(int count, double last, string cause)
    {
        var options = new ReceiverOptions { SampleRate = 40e6, Offsets = [.. new double[count - 1], last] };

        Assert.Contains(cause, Assert.Throws<BadInputException>(() => new Receiver(options, _ => { })).Message);
    }
}
