using Radio.Adaptation;
using Radio.Adaptation.Turns;

namespace Radio.Link.Tests.Auto;

public sealed class StationTests
{
    [Fact]
    public void NobodyTransmitsWithoutPackets()
    {
        var air = new ModelAir();
        air.RunFor(10);
        Assert.Empty(air.Log);

        air.A.Wanted = 1;
        air.Settle();
        Assert.Equal([0], air.B.Received);
        Assert.InRange(air.Log.Count, 4, 6);
        Assert.Equal(0, air.A.Totals.Timeouts + air.B.Totals.Timeouts);
    }

    [Theory]
    [InlineData(null, 0.002)]
    [InlineData(0.0, 0.002)]
    [InlineData(0.02, 0.002)]
    [InlineData(0.0, 0.15)]
    public void PacketsCrossBothWaysOnceAndInOrderWhenAFifthOfAllFramesIsLost(double? deafSeconds, double latency)
    {
        var random = new SeededRandom(1);
        var air = new ModelAir
        {
            DeafSeconds = deafSeconds,
            Latency = latency,
            Loses = _ => random.NextDouble() < 0.2,
        };
        (air.A.Wanted, air.B.Wanted) = (600, 200);
        air.Settle(120);

        Assert.Equal(Enumerable.Range(0, 600), air.B.Received);
        Assert.Equal(Enumerable.Range(0, 200), air.A.Received);
        Assert.Equal((600, 0), (air.A.Totals.AcknowledgedPackets, air.A.Totals.AbandonedPackets));
        Assert.InRange(air.A.Totals.RetransmittedPackets, 60, 300);
    }

    [Fact]
    public void LostFeedbackCostsNoRetransmission()
    {
        int replies = 0;
        var air = new ModelAir();
        air.Loses = sent => sent.From == air.B && ++replies % 3 == 0;
        air.A.Wanted = 1000;
        air.Settle();

        Assert.Equal(Enumerable.Range(0, 1000), air.B.Received);
        Assert.Equal(0, air.A.Totals.RetransmittedPackets);
        Assert.InRange(air.A.Totals.Timeouts, 3, replies / 3);
    }

    [Theory]
    [InlineData(1u, 2u)]
    [InlineData(2u, 1u)]
    public void StationsThatOpenAtOnceSoonTakeTurns(uint first, uint second)
    {
        var air = new ModelAir
        {
            A = new(first, AdaptiveArm.Standard) { Wanted = 200 },
            B = new(second, AdaptiveArm.Standard) { Wanted = 200 },
            DeafSeconds = null,
        };
        air.Settle();

        Transmission[] later = [.. air.Log.Skip(2).OrderBy(sent => sent.Start)];
        Assert.All(later.Zip(later.Skip(1)), pair => Assert.True(pair.First.Stop <= pair.Second.Start));
        Assert.Equal((200, 200), (air.A.Received.Count, air.B.Received.Count));
    }

    [Fact]
    public void TheRateFollowsTheChannelAndMostOfItIsGoodput()
    {
        var air = new ModelAir();
        air.A.Wanted = int.MaxValue;
        foreach (double snrDb in (double[])[12, 27, 7])
        {
            air.SnrDb = snrDb;
            air.RunFor(0.4);
            int before = air.B.Received.Count;
            air.RunFor(0.4);

            // 52 subcarriers in symbols of 16 us.
            double capacity = 52 * Math.Log2(1 + Decibels.ToPower(snrDb)) / 16e-6;
            double goodput = (air.B.Received.Count - before) * 1500 * 8 / 0.4;
            Assert.InRange(goodput / capacity, 0.4, 1);
            Assert.InRange(goodput / air.A.Station.View(air.Now).Sending.RateMbps / 1e6, 0.75, 1);
        }

        Assert.Equal(Enumerable.Range(0, air.B.Received.Count), air.B.Received);
    }

    [Fact]
    public void BurstsAreShorterWhereReportsAgeFaster()
    {
        static double MeanBurst(double swingDb)
        {
            var air = new ModelAir();
            air.A.Wanted = int.MaxValue;
            while (air.Now < 2)
            {
                air.SnrDb = 20 + swingDb * Math.Sin(2 * Math.PI * 7 * air.Now);
                air.RunFor(0.002);
            }

            List<Transmission> late = air.Log.FindAll(sent => sent.From == air.A && sent.Start > 1);
            return late.Sum(sent => sent.Stop - sent.Start) / late.Count(sent => !sent.IsData);
        }

        Assert.InRange(MeanBurst(swingDb: 0), 0.045, 0.06);
        Assert.InRange(MeanBurst(swingDb: 4), 0.002, 0.03);
    }

    [Fact]
    public void APacketThatNeverArrivesIsGivenUpAndTheRestGoOn()
    {
        var air = new ModelAir
        {
            Loses = sent => LinkFrame.Read(sent.Frame.Psdu) is DataFrame { Packets: [{ Number: 3 }] },
        };
        (air.A.Wanted, air.A.PacketLength) = (10, DataFrame.MaxPacketLength);
        air.Settle();

        Assert.Equal([0, 1, 2, 4, 5, 6, 7, 8, 9], air.B.Received);
        Assert.Equal(SendWindow.MostAttempts, air.Log.Count(air.Loses));
        Assert.Equal(1, air.A.Totals.AbandonedPackets);
    }

    [Fact]
    public void WithoutAPeerAStationPollsAFewTimesAndRestsAndLaterFindsOne()
    {
        var air = new ModelAir { Loses = _ => true };
        air.A.Wanted = 5;
        air.Settle();
        Assert.Equal(Station.MostSilences, air.Log.Count);
        Assert.DoesNotContain(air.Log, sent => sent.IsData);
        Assert.Equal((5, false), (air.A.Totals.AbandonedPackets, air.A.Station.View(air.Now).Connected));

        (air.Loses, air.A.Wanted) = (_ => false, 7);
        air.Settle(1);
        Assert.Equal([5, 6], air.B.Received);
        Assert.True(air.A.Station.View(air.Now).Connected);
    }

    [Fact]
    public void ARestartedReceiverGetsAllThatItsFormerSelfDidNotAcknowledge()
    {
        var air = new ModelAir();
        air.A.Wanted = 800;
        air.RunFor(0.2);
        long acknowledged = air.A.Totals.AcknowledgedPackets;
        air.B = new(3, AdaptiveArm.Standard);
        air.Settle(3);

        Assert.InRange(acknowledged, 1, 400);
        Assert.InRange(air.B.Received[0], acknowledged, acknowledged + 30);
        Assert.Equal(Enumerable.Range(air.B.Received[0], 800 - air.B.Received[0]), air.B.Received);
        Assert.Equal(2, air.A.Totals.Peers);
    }

    [Fact]
    public void ARestartedSenderIsHeardFromItsFirstPacket()
    {
        var air = new ModelAir();
        air.A.Wanted = 40;
        air.Settle();
        air.A = new(3, AdaptiveArm.Standard) { Wanted = 60 };
        air.Settle(3);

        Assert.Equal([.. Enumerable.Range(0, 40), .. Enumerable.Range(0, 60)], air.B.Received);
    }

    [Fact]
    public void PacketNumbersWrapRound()
    {
        var random = new SeededRandom(2);
        var air = new ModelAir { Loses = sent => sent.IsData && random.NextDouble() < 0.05 };
        (air.A.Wanted, air.A.PacketLength) = (70_000, 12);
        air.Settle();

        Assert.Equal(Enumerable.Range(0, 70_000), air.B.Received);
    }
}
