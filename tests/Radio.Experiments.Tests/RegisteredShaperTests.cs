using Radio.Phy;
using Radio.Shaping;
using Radio.Simulation;

namespace Radio.Experiments.Tests;

/// <summary>A user's kind of shaper that hands out ESS must do just as ESS does, wherever a mode can go.</summary>
public sealed class RegisteredShaperTests
{
    static RegisteredShaperTests() =>
        Shapers.Register("mine", 1, spec => Shapers.Create(spec with { Kind = ShaperKind.Ess }));

    [Fact]
    public void ASimulationCountsTheErrorsOfItsCodebook()
    {
        static long Errors(string mode) =>
            new FrameSimulator(new SimulationSettings { Mode = Mode.Parse(mode), SnrsDb = [15.5] }).CountErrors(
                15.5,
                0,
                300
            );

        Assert.InRange(Errors("pas,shaper=mine"), 10, 290);
        Assert.Equal(Errors("pas"), Errors("pas,shaper=mine"));
    }

    [Fact]
    public void AnExperimentFindsItsGainAtEqualAirtimeAndPower()
    {
        using var folder = new TempFolder();
        var plan = ExperimentPlan.Parse(
            """{"modes":["pas,code-rate=3/4,shaper=none","pas,shaper=mine"],"frames":250,"target_fer":0.2}"""
        );

        var summary = ExperimentSummary.Of(
            ExperimentRunner.Run(plan, new() { Folder = folder.PathOf("run") }, CancellationToken.None)
        );

        Assert.Empty(summary.Warnings);
        Assert.InRange(summary.Gains[0].GainDb!.Value, 0.8, 1.7);
    }
}
