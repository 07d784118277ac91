using Radio.Coding;
using Radio.Pas.Loading;
using Radio.Phy.Formats;

namespace Radio.Phy.Tests.Formats;

public class AdaptiveFrameTests
{
    private const string Map = "0000123568acefecbbaa99889abefhizz865434334568cehfdaa";
    private const string Announcing = $"adaptive,qam=16,announce={Map}";
    private const string Loaded = $"adaptive,code-rate=5/6,ladder=shaped,level=900,map={Map}";

    [Theory]
    [InlineData("adaptive", 4000)]
    [InlineData("adaptive,layout=legacy,qam=4,code-length=648,code-rate=2/3", 5)]
    [InlineData("adaptive,layout=ht40,qam=4096,code-rate=5/6", 4095)]
    [InlineData("adaptive,qam=16,shaped-bits=1,k=1", 60)]
    [InlineData("adaptive,qam=64,code-rate=2/3,shaped-bits=2,k=511", 1500)]
    [InlineData("adaptive,layout=ht40,qam=1024,code-length=1296,code-rate=3/4,shaped-bits=2,k=377", 4000)]
    public void AFlatFrameArrivesWithItsMode(string text, int length)
    {
        byte[] psdu = Psdu(length, 1);
        ReceivedFrame frame = Assert.Single(Receive(out _, Mode.Parse(text).Bandwidth, Send(text, psdu)));

        Assert.Equal(psdu, frame.Psdu.ToArray());
        Assert.Equal(text, frame.Mode.ToString());
    }

    [Fact]
    public void AnyLoadArrivesAfterItsMapAndHasUnitPower()
    {
        var random = new SeededRandom(14);
        foreach (Layout layout in AdaptiveFormat.Instance.Layouts)
        {
            for (int trial = 0; trial < 12; trial++)
            {
                var snrDb = new float[layout.Tones.Points];
                random.AddGaussian(snrDb, 5);
                var map = ToneProfile.Of(snrDb);
                ModeSpec like = AdaptiveFormat.Default with { Layout = layout, CodeRate = (CodeRate)(1 + trial % 3) };
                var load = new LoadSpec
                {
                    Ladder = Ladder.All[trial % 2],
                    Map = map,
                    Level = 640 + random.Next(640),
                    Announced = trial < 4 ? map : null,
                };
                Mode mode = Mode.Of(like with { Load = load });
                byte[] psdu = Psdu(trial < 6 ? 4000 : 5 + random.Next(300), trial);
                Iq[] announcing = new Transmitter().Transmit(
                    Mode.Of(like with { Load = new() { Announced = map } }),
                    Psdu(8, 0)
                );
                Iq[] samples = new Transmitter().Transmit(mode, psdu);
                ReceivedFrame frame = Receive(out _, layout.Tones.Bandwidth, announcing, samples)[1];

                Assert.Equal(psdu, frame.Psdu.ToArray());
                Assert.Equal(mode, frame.Mode);
                Assert.Equal(mode, Mode.Parse(mode.ToString()));
                Assert.InRange(
                    samples.Average(sample => sample.Power),
                    trial < 6 ? 0.96 : 0.85,
                    trial < 6 ? 1.04 : 1.15
                );
            }
        }
    }

    [Fact]
    public void AFrameWithoutItsMapIsCountedAndTheNextAnnouncementMendsThat()
    {
        byte[] psdu = Psdu(500, 2);
        List<ReceivedFrame> frames = Receive(
            out ReceiverCounters counters,
            Send(Loaded, psdu),
            Send(Announcing, psdu),
            Send(Loaded, psdu)
        );

        Assert.Equal([Announcing, Loaded], frames.Select(frame => frame.Mode.ToString()));
        Assert.Equal((1, 0), (counters.MissingMap, counters.BadFcs));
    }

    [Fact]
    public async Task AFrameWaitsForAnEarlierAnnouncementOnAnotherThread()
    {
        var (jobs, counters) = (new List<FrameJob>(), new ReceiverCounters());
        var search = new FrameSearch(new(), counters, jobs.Add);
        search.Push([.. Send(Announcing, Psdu(50, 1)), .. new Iq[200], .. Send(Loaded, Psdu(500, 2)), .. new Iq[200]]);
        void Decode(FrameJob job) => ReceiveChain.Decode(new FrameDecoder(counters), job, false, false, _ => { });

        var later = new Thread(() => Decode(jobs[1]));
        later.Start();
        Eventually.True(
            () => !later.IsAlive || later.ThreadState.HasFlag(ThreadState.WaitSleepJoin),
            "the later frame to wait"
        );
        await Eventually.InBackground(() => Decode(jobs[0]));
        later.Join();

        Assert.Equal((2, 0), (counters.Frames, counters.MissingMap));
    }

    [Fact]
    public void NoSignalFieldMakesTheReceiverFail()
    {
        var random = new SeededRandom(15);
        var map = ToneProfile.Parse(Map)!;
        Iq[] announcing = Send(Announcing, Psdu(8, 0));
        long headers = 0;
        for (int trial = 0; trial < 150; trial++)
        {
            var load =
                trial % 2 == 0
                    ? new LoadSpec
                    {
                        Ladder = Ladder.All[random.Next(2)],
                        Map = map,
                        Level = random.Next(Ladder.HighestLevel),
                    }
                    : new LoadSpec { ShapedBits = 1, BlockBits = 1 + random.Next(255) };
            ModeSpec spec = AdaptiveFormat.Default with
            {
                BitsPerSubcarrier = load.Ladder is null ? 4 + 2 * random.Next(5) : 1,
                CodeRate = (CodeRate)random.Next(4),
                Load = load with { Announced = map },
            };

            // The length does not go with the symbols, and the data field is noise.
            var header = new FieldHeader(Mode.Of(spec), 1 + random.Next(1 << random.Next(12)), 1 + random.Next(12), 1);
            FrameGeometry geometry = FrameGeometry.Of(header);
            var frame = new Iq[geometry.Length];
            random.AddGaussian(Iq.AsFloats(frame.AsSpan()), 0.7f);
            AdaptiveFormat.Instance.WritePreamble(new(Headers.CommonPreamble.Tones(1)), header, geometry, frame);

            Assert.Single(Receive(out ReceiverCounters counters, announcing, frame));
            headers += counters.BadFcs;
        }

        Assert.Equal(150, headers);
    }

    [Fact]
    public void AnAnnouncementSurvivesEveryStepAndNoDamage()
    {
        var map = ToneProfile.Parse(string.Concat(Enumerable.Range(0, 26).Select(i => "0z"[i % 2] + "" + Map[i])))!;
        byte[] bits = new byte[200];
        map.Write(bits, 3);

        Assert.Equal(map, ToneProfile.Read(bits, 3, 3 + map.Bits, 52));
        Assert.Null(ToneProfile.Read(bits, 3, 2 + map.Bits, 52));
        for (int bit = 3; bit < 3 + map.Bits; bit++)
        {
            bits[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Null(ToneProfile.Read(bits, 3, 1000, 52));
            bits[bit / 8] ^= (byte)(1 << (bit % 8));
        }
    }

    [Fact]
    public void AllRatesShareOneTrellis()
    {
        Assert.Single(
            Enumerable
                .Range(1, 511)
                .Select(k => ToneClass.Of(8, 2, k).Spheres)
                .Append(ToneClass.Of(12, 2, 9).Spheres)
                .Distinct()
        );
    }

    [Theory]
    [InlineData("adaptive,ladder=shaped", "needs a map")]
    [InlineData("adaptive,ladder=shaped,map=012", "has 52 digits")]
    [InlineData("adaptive,announce=0+2", "give a digit")]
    [InlineData("adaptive,level=5", "need a ladder")]
    [InlineData($"adaptive,qam=64,ladder=uniform,map={Map}", "the map sets qam")]
    [InlineData("adaptive,qam=16,shaped-bits=2,k=300", "no more than the amplitude bits")]
    [InlineData("adaptive,qam=64,shaped-bits=2,k=300", "parity does not fit")]
    public void AModeThatCannotExistIsRefused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Mode.Parse(text)).Message);

    [Fact]
    public void ALoadThatCarriesNothingIsRefused() =>
        Assert.Throws<BadInputException>(() => Send($"adaptive,ladder=shaped,map={new string('z', 52)}", Psdu(10, 1)));

    internal static byte[] Psdu(int length, int seed)
    {
        byte[] psdu = new byte[length];
        new SeededRandom(seed).Fill(psdu);
        Fcs.Write(psdu);
        return psdu;
    }

    private static Iq[] Send(string mode, byte[] psdu) => new Transmitter().Transmit(Mode.Parse(mode), psdu);

    private static List<ReceivedFrame> Receive(out ReceiverCounters counters, params Iq[][] frames) =>
        Receive(out counters, 20e6, frames);

    private static List<ReceivedFrame> Receive(out ReceiverCounters counters, double rate, params Iq[][] frames)
    {
        var found = new List<ReceivedFrame>();
        var receiver = new Receiver(new() { SampleRate = rate, Bandwidth = rate }, found.Add);
        foreach (Iq[] frame in frames)
        {
            receiver.Push([.. new Iq[400], .. frame, .. new Iq[400]]);
        }

        counters = receiver.Counters;
        return found;
    }
}
