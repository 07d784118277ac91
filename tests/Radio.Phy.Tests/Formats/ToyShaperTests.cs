using Radio.Pas;
using Radio.Phy.Formats;
using Radio.Phy.Headers;
using Radio.Phy.Tests.Air;
using Radio.Shaping;

namespace Radio.Phy.Tests.Formats;

public class ToyShaperTests
{
    static ToyShaperTests() => Shapers.Register("toy", 42, ToyShaper.Create);

    [Theory]
    [InlineData("pas,shaper=toy,rate=1.5")]
    [InlineData("pas,layout=ht20,code=ldpc,shaper=toy,rate=1.5,n=50")]
    [InlineData("legacy-54,shaper=toy,rate=1.25")]
    public void ItsFramesCarryItsAmplitudesAndComeBack(string text)
    {
        Mode mode = Mode.Parse(text);
        byte[] psdu = Fcs.Append([.. Enumerable.Range(0, 600).Select(i => (byte)i)]);
        var frames = new List<ReceivedFrame>();

        new Receiver(new() { MeasureDetail = true }, frames.Add).Push(new Transmitter().Transmit(mode, psdu));

        ReceivedFrame frame = Assert.Single(frames);
        Assert.Equal(psdu, frame.Psdu.ToArray());
        Assert.Equal(text, frame.Mode.ToString());

        // Past a compatible frame's header and before the tail, no amplitude is above 3. ESS would reach 7.
        float[] amplitudes = [.. frame.Constellation[200..^100].ToArray().Select(point => Math.Abs(point.I))];
        Assert.Equal(3, amplitudes.Max() / amplitudes.Min(), 0.1);
    }

    [Theory]
    [InlineData("pas,qam=256,code=ldpc,shaper=toy,shaped-bits=2")]
    [InlineData("pas,qam=1024,shaper=toy,rate=3,shaped-bits=2")]
    public void ItPicksTheGroupsOfPartialShaping(string text)
    {
        Mode mode = Mode.Parse(text);
        byte[] psdu = AllModes.RandomPsdu(600, 1);
        var frames = new List<ReceivedFrame>();

        new Receiver(new() { MeasureDetail = true }, frames.Add).Push(new Transmitter().Transmit(mode, psdu));

        ReceivedFrame frame = Assert.Single(frames);
        Assert.Equal(psdu, frame.Psdu.ToArray());
        Assert.Equal(text, frame.Mode.ToString());

        // Its two groups of four are the inner half of the amplitudes.
        float[] amplitudes = [.. frame.Constellation[..^100].ToArray().Select(point => Math.Abs(point.I))];
        Assert.Equal((1 << (mode.Spec.BitsPerDimension - 1)) - 1, amplitudes.Max() / amplitudes.Min(), 0.2);
    }

    [Fact]
    public void ItTakesTheAirtimeOfAnyOtherShaper() =>
        Assert.Equal(Mode.Parse("pas,rate=1.5").Airtime(1000), Mode.Parse("pas,shaper=toy,rate=1.5").Airtime(1000));

    [Fact]
    public void AModeThatItCannotHoldIsRefused() =>
        Assert.Contains(
            "The toy shaper cannot carry 168 bits in 96 8-ASK amplitudes. Nearest: 'pas,shaper=toy,rate=1.5'",
            Assert.Throws<BadInputException>(() => Mode.Parse("pas,shaper=toy")).Message
        );

    [Fact]
    public void TheSignalFieldHoldsShaperSevenAndItsNumber()
    {
        UInt128 block = new ModeBlock(Mode.Parse("pas,shaper=toy,rate=1.5").Spec, 100, 1).First;

        Assert.Equal((7, 42), ((int)(block >> 30) & 7, (int)(block >> 65) & 63));
    }

    [Fact]
    public void AReceiverThatLacksAShaperCountsItsFramesAsUnsupportedUntilItIsRegistered()
    {
        var scene = new Scene();
        byte[] psdu = scene.NextPsdu(300);
        ModeSpec named = Mode.Parse("pas,shaper=toy,rate=1.5").Spec with { Shaper = ShaperRegistry.UserKind(43) };
        scene.Add(Relabelled("pas,shaper=toy,rate=1.5", psdu, named)).Frames("pas", 100, 1).Noise(30);

        scene.AssertAllDelivered();
        Assert.Equal((1, 1, 0), (scene.Counters!.OtherUnsupported, scene.Counters.Headers, scene.Counters.BadFcs));

        Shapers.Register("latecomer", 43, ToyShaper.Create);
        Assert.Equal(psdu, scene.Receive()[0].Psdu.ToArray());
    }

    [Fact]
    public void TheSearchLeavesBuildingToTheDecoderWhichCountsAShaperThatFallsShort()
    {
        int built = 0;
        ShaperKind kind = Shapers.Register("refusing", 44, _ =>
        {
            built++;
            return null;
        });
        Iq[] frame = Relabelled("pas", new byte[100], PasFormat.Default with { Shaper = kind });
        var counters = new ReceiverCounters();

        using FrameJob job = Search(frame, counters, out _);
        Assert.Equal(0, built);

        ReceiveChain.Decode(new(counters), job, includeBadFcs: true, measureDetail: false, _ =>
            Assert.Fail("Delivered.")
        );
        Assert.Equal((1, 1, 1), (built, counters.Headers, counters.BadFcs));
    }

    // Only building shows whether these hold their bits.
    [Theory]
    [InlineData(ShaperKind.Laroia)]
    [InlineData(ShaperKind.ShellMapping)]
    public void TheSearchBuildsNoRoundedShells(ShaperKind kind)
    {
        ModeSpec named = PasFormat.Default.ShapedBy(kind, new Fraction(9, 4)) with
        {
            GivenBlockLength = 999,
            Mantissa = 13,
        };
        Iq[] frame = Relabelled("pas", new byte[20], named);
        Search(new Transmitter().Transmit(Mode.Parse("pas"), new byte[20]), new(), out _).Dispose();

        using FrameJob job = Search(frame, new(), out long allocated);

        Assert.Equal(named, job.Sync.Field.Mode.Spec);
        Assert.InRange(allocated, 0, 100_000);
    }

    private static FrameJob Search(Iq[] frame, ReceiverCounters counters, out long allocated)
    {
        var jobs = new List<FrameJob>();
        var search = new FrameSearch(new(), counters, jobs.Add);
        long before = GC.GetAllocatedBytesForCurrentThread();
        search.Push(frame);
        allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        return Assert.Single(jobs);
    }

    // A frame of one mode whose signal field names another of the same rate.
    private static Iq[] Relabelled(string sent, byte[] psdu, ModeSpec named)
    {
        Iq[] frame = new Transmitter().Transmit(Mode.Parse(sent), psdu);
        UInt128 masked = new ModeBlock(named, psdu.Length, 1).First ^ new UInt128(0x137CB39, 0xE728A9AA747D5E23);
        byte[] bits = [.. Enumerable.Range(0, PasSignal.BlockBitsWithTail).Select(bit => (byte)((masked >> bit) & 1))];
        new PreambleWriter(CommonPreamble.Tones(1)).WriteSignal(bits, SignalCodec.InPhase, 1, frame);
        return frame;
    }
}
