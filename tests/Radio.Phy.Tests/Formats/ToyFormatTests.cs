using Radio.Phy.Formats;
using Radio.Phy.Tests.Air;
using Radio.Phy.Waveform;

namespace Radio.Phy.Tests.Formats;

public class ToyFormatTests
{
    static ToyFormatTests() => FrameFormats.Add(new ToyFormat());

    [Fact]
    public void ItsModeStringsAndFiguresComeFromTheFormat()
    {
        Mode mode = Mode.Parse("TOY, guard=3.2");

        Assert.Equal(("toy,guard=3.2", "toy"), (mode.ToString(), Mode.Parse("toy,guard=1.6").ToString()));
        Assert.Equal((20e6, 234 * 4.5 / 16e-6), (mode.Bandwidth, mode.DataRate));
        Assert.Equal(20 + 8 + 16 + 8 * 16 + 8, mode.Airtime(1000).TotalMicroseconds);
        Assert.Contains("Its keys are guard.", Assert.Throws<BadInputException>(() => Mode.Parse("toy,n=1")).Message);
    }

    [Theory]
    [InlineData("toy", 1)]
    [InlineData("toy,guard=0.8", 61)]
    [InlineData("toy,guard=3.2", 5000)]
    public void ItsFramesAreReceivedAmongTheOthersAndMeasuredRightly(string mode, int block)
    {
        var scene = new Scene().Frames("pas", 200, 1).Frames(mode, 1500, 2).Frames("ht20-mcs3", 80, 1);
        scene.Frame(mode, 14).Frames("legacy-6", 100, 1).Through(25, "awgn,cfo=60k,sfo=20");

        List<ReceivedFrame> frames = scene.Receive(block: block);

        Assert.Equal(scene.Sent, frames.Select(Scene.Hex));
        Assert.Equal(["pas", mode, mode, "ht20-mcs3", mode, "legacy-6"], frames.Select(frame => frame.Mode.ToString()));
        Assert.All(frames, frame => Assert.InRange(frame.SnrDb, 24, 26));
        Assert.All(frames, frame => Assert.InRange(frame.CfoHz, 59e3, 61e3));
        Assert.Equal(Transmitter.SampleCount(Mode.Parse(mode), 1500), frames[1].SampleCount);
    }

    [Fact]
    public void ItsChannelResponseHasTheGainOfAnyOther()
    {
        var scene = new Scene().Frames("toy", 500, 1).Change((x, _) => x * 0.5f).Noise(45);

        ReceivedFrame frame = Assert.Single(scene.Receive(new() { MeasureDetail = true }));

        Assert.Equal(242, frame.ChannelResponse.Length);
        Assert.All(frame.ChannelResponse.ToArray(), gain => Assert.InRange(gain.Magnitude, 0.49, 0.51));
    }

    [Fact]
    public void ItsLongGuardOutlastsAnEchoThatItsShortOneDoesNot()
    {
        static double Evm(string mode)
        {
            var scene = new Scene().Frames(mode, 1500, 1);
            return Assert.Single(scene.Add([.. scene.Samples.Select(x => x * 0.2f)], at: 28).Noise(40).Receive()).EvmDb;
        }

        Assert.InRange(Evm("toy,guard=3.2"), -41, -35);
        Assert.InRange(Evm("toy,guard=0.8"), -30, -15);
    }

    [Fact]
    public void ItsFramesAreWindowedAndOversampled()
    {
        Mode mode = Mode.Parse("toy");
        byte[] psdu = new Scene().NextPsdu(700);
        var transmitter = new SampledTransmitter(new(50e6, 20e6));
        var samples = new Iq[transmitter.SampleCount(mode, psdu.Length)];
        transmitter.Transmit(mode, psdu, samples);
        var segments = new List<CyclicSegment>();
        Transmitter.ListSegments(mode, DataFieldCodec.Plan(mode, psdu.Length, 1), segments);

        List<ReceivedFrame> frames = Scene.Receive(samples, new() { SampleRate = 50e6, Bandwidth = 20e6 }, 999, out _);

        Assert.Equal(psdu, Assert.Single(frames).Psdu.ToArray());
        Assert.Equal([160, 160, 80, 80, 80, 288, 288, 288, 288, 288, 288, 448], segments.Select(part => part.Length));
    }
}
