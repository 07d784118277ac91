using Radio.Phy;

namespace Radio.Experiments.Tests;

public class FrameScheduleTests
{
    private static readonly ExperimentPlan Plan = new ExperimentPlan().WithModes(["pas", "pas", "pas"]);

    [Fact]
    public void EveryOrderOfTheArmsIsEquallyLikely()
    {
        var schedule = new FrameSchedule(Plan);
        int[] order = new int[3];
        Dictionary<string, int> counts = Enumerable
            .Range(0, 6000)
            .CountBy(turn =>
            {
                schedule.Order(0, turn, order);
                return string.Concat(order);
            })
            .ToDictionary();

        Assert.Equal(["012", "021", "102", "120", "201", "210"], counts.Keys.Order());
        Assert.All(counts.Values, count => Assert.InRange(count, 900, 1100));
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(2 * FrameId.FirstProbe - 1, ExperimentPlan.MaxFrames - 1, 2)]
    public void AFrameNamesItselfOnlyWhileEveryByteIsRight(long block, int turn, int arm)
    {
        var id = new FrameId(block, turn, arm);
        byte[] psdu = new byte[Plan.Payload];
        new FrameSchedule(Plan).Write(id, psdu);

        Assert.Equal(id, new FrameSchedule(Plan).Identify(psdu));
        Assert.Null(new FrameSchedule(Plan with { Seed = 2 }).Identify(psdu));
        Assert.Null(Marker.Read(psdu));

        psdu[100] ^= 1;
        Fcs.Write(psdu);
        Assert.Null(new FrameSchedule(Plan).Identify(psdu));
    }

    [Fact]
    public void TheArmsOfATurnCarryTheSameBody()
    {
        byte[] Body(int turn, int arm)
        {
            byte[] psdu = new byte[Plan.Payload];
            new FrameSchedule(Plan).Write(new(3, turn, arm), psdu);
            return psdu[12..^4];
        }

        Assert.Equal(Body(5, 0), Body(5, 1));
        Assert.NotEqual(Body(5, 0), Body(6, 0));
    }

    [Fact]
    public void AMarkerReadsBackAndADamagedOneIsSoundOrIgnored()
    {
        var marker = new Marker(
            MarkerKind.Final,
            12,
            ulong.MaxValue,
            1L << 40,
            [new(0.01f, 8.4f, 12, 3), new(-0.01f, 8.5f, 11, 0)]
        );
        Marker read = Marker.Read(marker.ToPsdu())!;

        Assert.Equal(marker.Previous, read.Previous);
        Assert.Equal(marker, read with { Previous = marker.Previous });

        var random = new SeededRandom(1);
        var scorer = new SweepScorer(new ExperimentPlan { Levels = [-20, -21] }, [], _ => { });
        for (int trial = 0; trial < 5000; trial++)
        {
            byte[] psdu = marker.ToPsdu();
            psdu[random.Next(psdu.Length)] = (byte)random.Next(256);
            if (Marker.Read(psdu.AsSpan(0, trial % 2 == 0 ? psdu.Length : random.Next(psdu.Length))) is Marker damaged)
            {
                Assert.All(damaged.Previous, power =>
                    Assert.True(float.IsFinite(power.MeanDb + power.PaprDb + power.PeakDb))
                );
                scorer.OnMarker(
                    damaged with
                    {
                        Plan = new ExperimentPlan { Levels = [-20, -21] }.Fingerprint,
                    },
                    default
                );
            }
        }
    }

    [Fact]
    public void ATallyCountsEachFrameOnceAndLossesSharedWithTheBaseline()
    {
        var tally = new BlockTally(arms: 2, turns: 6);
        foreach ((int turn, int arm) in new[] { (0, 0), (0, 1), (0, 1), (1, 1), (1, 0), (2, 1), (4, 1), (6, 0) })
        {
            Assert.True(tally.TryAdd(new(0, turn, arm), 10));
        }

        PointRecord point = tally.ToPoint(-20, [], default);

        Assert.Equal([2, 4], point.Arms.Select(arm => arm.Delivered));
        Assert.Equal([4, 2], point.Arms.Select(arm => arm.LostWithBaseline));
        Assert.False(tally.TryAdd(new(0, 3, 0), 10));
    }
}
