using Radio.Phy;

namespace Radio.Simulation.Tests;

public class SimulatorTests
{
    private static readonly SimulationSettings Settings = new()
    {
        Mode = Mode.Parse("pas"),
        SnrsDb = [15.5, 16],
        Errors = 0,
        MaxFrames = 700,
        Threads = 1,
    };

    // The SNRs for 1e-2 are those of a separate floating-point program. 0.15 dB changes the rate by 40 %.
    [Theory]
    [InlineData("pas,code-rate=3/4,shaper=none", 18.42, false)]
    [InlineData("pas,code-rate=3/4,shaper=none", 18.42, true)]
    [InlineData("pas", 17.11, false)]
    [InlineData("pas", 17.11, true)]
    public void TheConvolutionalCurvesPassThroughTheReferencePoints(string mode, double snrDb, bool fast)
    {
        SimulationPoint point = Run(
            Settings with
            {
                Mode = Mode.Parse(mode),
                SnrsDb = [snrDb],
                MaxFrames = 20_000,
                Fast = fast,
            }
        )[0];
        Assert.InRange((double)point.Errors / point.Frames, 0.007, 0.014);
    }

    [Theory]
    [InlineData("awgn")]
    [InlineData("rayleigh")]
    [InlineData("hiperlan2-d")]
    public void ThreadsDoNotChangeTheCountsAndTheSeedDoes(string channel)
    {
        SimulationSettings settings = Settings with { Channel = channel, Errors = 90 };
        IReadOnlyList<SimulationPoint> alone = Run(settings);
        Assert.Equal(90, alone[0].Errors);
        Assert.Equal(alone, Run(settings with { Threads = 2 }));
        Assert.Equal(alone, Run(settings with { Threads = 7 }));
        Assert.NotEqual(alone, Run(settings with { Seed = 2 }));
    }

    [Fact]
    public void APointEndsWithTheFrameThatBringsItsLastError()
    {
        SimulationPoint point = Run(Settings with { Errors = 20 })[1];
        var simulator = new FrameSimulator(Settings);
        Assert.Equal(19, simulator.CountErrors(point.SnrDb, 0, point.Frames - 1));
        Assert.True(simulator.Fails(point.SnrDb, point.Frames - 1));
    }

    [Fact]
    public void ShardsAddUpToTheWholeRun()
    {
        StoredSimulation[] shards =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(index => Settings with { Shard = new(index, 3) })
                .Select(shard => new StoredSimulation("file", shard, Run(shard).ToDictionary(point => point.SnrDb))),
        ];
        (_, IReadOnlyList<SimulationPoint> points, string? lacking) = ShardMerge.Merge(shards);
        Assert.Equal(Run(Settings), points);
        Assert.Null(lacking);
    }

    [Fact]
    public void AResumedRunEndsWhereAnUnbrokenOneDoes() =>
        Assert.Equal(
            Run(Settings),
            Simulator.Run(
                Settings,
                null,
                Run(Settings with { SnrsDb = [16], MaxFrames = 123 }).ToDictionary(point => point.SnrDb),
                CancellationToken.None
            )
        );

    [Theory]
    [InlineData("legacy-6", null, -4, 6)]
    [InlineData("ht40-mcs7,code=ldpc", null, 14, 22)]
    [InlineData("legacy-54,shaper=ess,rate=2", 1200, 13, 20)]
    [InlineData("pas,code=ldpc,shaper=ccdm", 200, 14, 21)]
    [InlineData("pas,qam=256,code=ldpc,rate=3,n=6", null, 17, 24)]
    public void EveryKindOfFrameFailsInNoiseAndPassesWithout(string mode, int? payload, double low, double high) =>
        Assert.Equal(
            [20, 0],
            Run(Settings with { Mode = Mode.Parse(mode), Payload = payload, SnrsDb = [low, high], MaxFrames = 20 })
                .Select(point => point.Errors)
        );

    private static IReadOnlyList<SimulationPoint> Run(SimulationSettings settings) => Simulator.Run(settings);
}
