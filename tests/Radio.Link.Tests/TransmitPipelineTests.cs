using Radio.Phy;
using Radio.Streaming;

namespace Radio.Link.Tests;

public sealed class TransmitPipelineTests
{
    private static readonly TransmitSettings Usual = new(Mode.Parse("pas"), 20e6, BackOffDb: 12, Gap: 400);

    [Fact]
    public void EachPacketLeavesInItsOwnModeBackedOffAndFollowedByTheGap()
    {
        Packet[] packets = [PacketOf(1500), PacketOf(1500, "legacy-24"), PacketOf(1500, "HT20-MCS3, code=ldpc")];
        (Iq[][] bursts, _) = Send(Usual with { BackOffDb = 20 }, packets);

        var frames = new List<ReceivedFrame>();
        var receiver = new Receiver(new(), frames.Add);
        Array.ForEach(bursts, burst => receiver.Push(burst));
        Assert.Equal(["pas", "legacy-24", "ht20-mcs3,code=ldpc"], frames.Select(frame => frame.Mode.ToString()));
        Assert.All(frames, (frame, index) => Assert.Equal(Fcs.Append(packets[index].Bytes.Span), frame.Psdu.ToArray()));
        Assert.All(bursts, burst =>
            Assert.Equal(-20, Decibels.FromPower(burst[..^400].Average(sample => sample.Power)), 0.3)
        );
        Assert.All(bursts, burst => Assert.Equal(new Iq[400], burst[^400..]));
    }

    [Fact]
    public void ClippingIsCountedForEachMode()
    {
        (Iq[][] bursts, TransmitTotals totals) = Send(
            Usual with
            {
                BackOffDb = 3,
            },
            PacketOf(500),
            PacketOf(500, "legacy-6"),
            PacketOf(100)
        );

        long[] atTheLimit =
        [
            .. bursts.Select(burst =>
                burst.LongCount(sample => Math.Max(Math.Abs(sample.I), Math.Abs(sample.Q)) == FullScale.Largest)
            ),
        ];
        Assert.All(atTheLimit, count => Assert.True(count > 0));
        Assert.Equal(
            [("pas", 2, atTheLimit[0] + atTheLimit[2]), ("legacy-6", 1, atTheLimit[1])],
            totals.Modes.Select(mode => (mode.Mode, mode.Frames, mode.ClippedSamples))
        );
        Assert.All(bursts.SelectMany(burst => burst), sample =>
            Assert.True(Math.Abs(sample.I) < 1 && Math.Abs(sample.Q) < 1)
        );
    }

    [Fact]
    public void APacketThatCannotBeSentIsCountedAndTheNextStillIs()
    {
        (Iq[][] bursts, TransmitTotals totals) = Send(
            Usual,
            PacketOf(4092),
            PacketOf(10, "legacy-55"),
            PacketOf(10, "ht40-mcs0"),
            PacketOf(10, 54L),
            PacketOf(4091, "legacy-54,shaper=ess,rate=2"),
            PacketOf(4091)
        );

        Assert.Equal(5, totals.DroppedPackets.Value);
        Assert.Equal(Transmitter.SampleCount(Usual.Mode, 4095) + 400, Assert.Single(bursts).Length);
    }

    [Fact]
    public void WaitingPacketsShareOneBurstWhichEndsWhenNoneIsLeft()
    {
        using var sink = new BurstList();
        using var packets = new PacketList(PacketOf(10), PacketOf(10), PacketOf(10));
        using var pipeline = new TransmitPipeline(packets, sink, Usual, new(), PacketList.NoLog);

        Eventually.True(() => sink.Ends > 0, "the end of the burst");
        Assert.Equal((3, 1), (sink.Bursts.Count, sink.Ends));
    }

    [Fact]
    public void WithTransmissionOffPacketsAreDroppedRatherThanKept()
    {
        var totals = new TransmitTotals();
        using var packets = new PacketList(PacketOf(10), PacketOf(10));
        using var pipeline = new TransmitPipeline(packets, sink: null, Usual, totals, PacketList.NoLog);

        Eventually.True(() => totals.DroppedPackets.Value == 2, "both packets dropped");
        Assert.Empty(totals.Modes);
    }

    [Theory]
    [InlineData(TransmitTotals.MostModes, false)]
    [InlineData(TransmitTotals.MostModes + 1, true)]
    public void ModesPastTheLimitAreCountedTogether(int modes, bool others)
    {
        var totals = new TransmitTotals();
        for (int n = 1; n <= modes; n++)
        {
            totals.AddFrame(Mode.Parse($"pas,n={100 + n}"), 1, 0);
        }

        Assert.Equal(modes, totals.Modes.Sum(mode => mode.Frames));
        Assert.Equal(others, totals.Modes.Any(mode => mode.Mode == TransmitTotals.OtherModes));
    }

    private static Packet PacketOf(int length, object? mode = null)
    {
        byte[] bytes = new byte[length];
        new SeededRandom(length).Fill(bytes);
        return mode is null ? new(bytes) : new(bytes, new Dictionary<string, object> { ["mode"] = mode });
    }

    private static (Iq[][] Bursts, TransmitTotals Totals) Send(TransmitSettings settings, params Packet[] packets)
    {
        using var sink = new BurstList();
        using var source = new PacketList(packets);
        var totals = new TransmitTotals();
        using var pipeline = new TransmitPipeline(source, sink, settings, totals, PacketList.NoLog);
        pipeline.Stop(drain: true);
        Eventually.True(() => pipeline.Completion.IsCompleted, "the packets drained");
        Assert.Null(pipeline.Completion.Exception);
        return ([.. sink.Bursts], totals);
    }
}
