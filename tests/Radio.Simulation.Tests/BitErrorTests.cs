using Radio.Phy;

namespace Radio.Simulation.Tests;

public sealed class BitErrorTests : IDisposable
{
    private static readonly SimulationSettings Settings = new()
    {
        Mode = Mode.Parse("pas"),
        SnrsDb = [15],
        Errors = 0,
        MaxFrames = 200,
    };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(null)]
    [InlineData(100)]
    public void NoiseAloneGetsHalfTheBitsWrongAndNoNoiseNone(int? payload)
    {
        SimulationSettings settings = Settings with { SnrsDb = [-30, 40], Payload = payload };

        double?[] rates =
        [
            .. Simulator.Run(settings).Select(point => point.BitErrorRate(FrameSimulator.DataBitsOf(settings))),
        ];

        Assert.Equal(0.5, rates[0]!.Value, 0.01);
        Assert.Equal(0, rates[1]);
    }

    [Fact]
    public void BitsAreCountedUpToTheFrameThatEndsThePoint()
    {
        SimulationPoint stopped = Simulator.Run(Settings with { Errors = 10 })[0];

        Assert.Equal(Simulator.Run(Settings with { MaxFrames = stopped.Frames })[0], stopped);
        Assert.InRange(stopped.BitErrors, 10, 10 * 1722 / 2);
    }

    [Fact]
    public void AFileWithoutBitsGivesARateOverTheFramesAddedSince()
    {
        SimulationPoint first = Simulator.Run(Settings with { MaxFrames = 120 })[0];
        SimulationPoint whole = Simulator.Run(Settings)[0];
        string path = folder.Write(
            "run.jsonl",
            $$"""
            {"format":"radio-simulation","version":1,"mode":"pas","channel":"awgn","seed":1,"fast":false,"shard":"1/1"}
            {"snr_db":15,"frames":120,"errors":{{first.Errors}}}

            """
        );

        using (SimulationFile file = SimulationFile.Open(path, Settings))
        {
            Assert.Null(file.Earlier[15].BitErrorRate(1722));
            file.Save(Simulator.Run(Settings, null, file.Earlier, default)[0], final: true);
        }

        SimulationPoint merged = ShardMerge.Merge([SimulationFile.Read(path)]).Points[0];
        Assert.Equal(whole.Errors, merged.Errors);
        Assert.Equal((whole.BitErrors - first.BitErrors) / (80.0 * 1722), merged.BitErrorRate(1722));
    }
}
