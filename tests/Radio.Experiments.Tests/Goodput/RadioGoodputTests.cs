using Radio.Channels;
using Radio.Experiments.Goodput;
using Radio.Simulation.Goodput;

namespace Radio.Experiments.Tests;

/// <summary>Adaptive arms over a link in memory, whose SNR is 43 dB above the level and so at most 31 dB.</summary>
public sealed class RadioGoodputTests : IDisposable
{
    private const double LossDb = 7;
    private const double NoiseDb = -50;

    private static readonly GoodputSettings Small = new()
    {
        Arms = ["standard", "shaped-loaded"],

        // Midway between two of the standard's steps, where noise takes no frame.
        SnrsDb = [19],
        Payload = 500,
        Frames = 3,
    };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EachArmCarriesWhatItDoesInASimulationAndAnSnrOutOfReachIsNamed()
    {
        GoodputSettings settings = Small with { SnrsDb = [12, 24, 33], Payload = 1500, Frames = 4 };
        var simulated = new List<RunTally>();
        GoodputSimulator.Run(
            settings with
            {
                Channel = new ChannelSettings(),
                SnrsDb = [12, 24],
            },
            [],
            1,
            simulated.Add,
            default
        );

        GoodputResult result = Run(settings);

        // A run has one frame here, and any one may be lost.
        var report = new GoodputReport(result);
        Assert.All(simulated.GroupBy(tally => (tally.Arm, tally.Point)), cell =>
        {
            double best = result
                .Tallies.Where(tally => (tally.Arm, tally.Point) == cell.Key)
                .Max(tally => tally.GoodputSum);
            Assert.InRange(best / cell.Max(tally => tally.GoodputSum), 0.95, 1.05);
        });
        Assert.Equal(-LossDb - NoiseDb, result.Radio!.Setup.SnrOffsetDb, 0.2);
        Assert.All(report.Summary.Arms, arm => Assert.Equal([12, 24], arm.Points.Select(point => point.SnrDb)));
        Assert.All(report.Summary.Arms, arm => Assert.InRange(arm.PowerDb, -0.2, 0.2));
        Assert.Contains(report.Warnings, warning => warning.Contains("cannot measure at 33 dB"));
        Assert.Contains("an outside channel", GoodputMethods.Of(result, report.Summary));
    }

    [Theory]
    [InlineData(Fault.Drop)]
    [InlineData(Fault.Pause)]
    [InlineData(Fault.ReportedGap)]
    public void ABurstThatTheTransportSpoilsCountsForNoArm(Fault fault)
    {
        GoodputResult result = Run(Small with { Arms = ["standard", "standard"], Frames = 8 }, fault);

        // Every other burst is hit, in the middle of a frame.
        Assert.InRange((double)result.Radio!.Spoiled / result.Radio.Bursts, 0.45, 0.55);
        Assert.Equal((16, 0), (result.Tallies.Sum(tally => tally.Frames), result.Tallies.Sum(tally => tally.Lost)));
        Assert.Contains(new GoodputReport(result).Warnings, warning => warning.Contains("count for no arm"));
    }

    [Fact]
    public void AFrameThatTheChannelDestroysIsLostToItsArm()
    {
        GoodputResult result = Run(Small with { Arms = ["standard"], Frames = 4 }, Fault.Blank);

        Assert.Equal(0, result.Radio!.Spoiled);
        Assert.InRange(result.Tallies.Sum(tally => tally.Lost), 1, 3);
    }

    [Fact]
    public void AStoppedMeasurementResumesOnTheSameLinkOnly()
    {
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() => Run(Small, stored: StopAfterOne, cancel: stop.Token));
        string before = File.ReadAllText(folder.PathOf(GoodputStore.CountsFile));

        Assert.Contains("back_off was 12", Assert.Throws<BadInputException>(() => Run(Small, backOffDb: 15)).Message);
        Assert.Throws<BadInputException>(() => GoodputStore.Open(folder.Root, GoodputPlan.Of(Small)));
        GoodputResult result = Run(Small);

        Assert.Equal(2, before.Count(letter => letter == '\n'));
        Assert.StartsWith(before, File.ReadAllText(folder.PathOf(GoodputStore.CountsFile)));
        Assert.Equal(3, result.Summarise().Runs);

        void StopAfterOne(GoodputStore store)
        {
            if (store.Count > 0)
            {
                stop.Cancel();
            }
        }
    }

    [Fact]
    public void AnErrorFloorInflatesTheGainButNotTheOneWithoutDistortion()
    {
        // The second arm is one point ahead. The points are 4 dB apart in level, and the receiver sees 3 dB of that.
        GoodputSettings settings = Small with { SnrsDb = [12, 16, 20], Frames = 2 };
        RadioStretch[] stretches =
        [
            .. from run in Enumerable.Range(0, 2)
            from point in Enumerable.Range(0, 3)
            select new RadioStretch([Tally(0, point, run), Tally(1, point, run)], 1, 0, 1) { SnrDb = 12 + 3 * point },
        ];
        var result = new GoodputResult(GoodputPlan.OnRadio(settings), [.. stretches.SelectMany(one => one.Tallies)])
        {
            Radio = new(new(ExperimentRole.Both, default, [], 20e6, 40, 28), stretches),
        };

        var report = new GoodputReport(result);

        Assert.Matches(@"saves 4\.00 dB .* Without distortion: 3\.00 dB", Assert.Single(report.GainSentences));
        Assert.Equal(3, (double)report.ToJson(Results.Journal.JsonFormat)["undistorted_gains"]![0]!["gain_db"]!, 1e-9);
        Assert.StartsWith("At 20 dB the receiver estimated 18 dB.", Assert.Single(report.Warnings));

        static RunTally Tally(int arm, int point, int run) =>
            new RunTally(arm, point, run).With(new(true, 1000 * (1 + arm + point), 1e-3, 1, null));
    }

    private GoodputResult Run(
        GoodputSettings settings,
        Fault? fault = null,
        double backOffDb = 12,
        Action<GoodputStore>? stored = null,
        CancellationToken cancel = default
    )
    {
        using var air = new FaultyLink(new AirLink(LossDb, NoiseDb));
        var options = new ExperimentOptions
        {
            Folder = folder.Root,
            Sink = air,
            Source = air,
        };
        var goodput = new RadioGoodput(settings, options, cancel)
        {
            Stored = store =>
            {
                air.Fault = fault;
                stored?.Invoke(store);
            },
        };
        return GoodputStore.Load(goodput.Run(RadioGoodput.LinkPlan(settings) with { BackOffDb = backOffDb }));
    }
}
