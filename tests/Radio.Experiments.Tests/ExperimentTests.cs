using System.Text.Json;
using Radio.Results;

namespace Radio.Experiments.Tests;

public class ExperimentTests
{
    private static readonly string Released = Checkout.PathOf(
        "tests",
        "Radio.Experiments.Tests",
        "Results",
        "version-1"
    );

    [Fact]
    public void AStoredRunGivesTheFiguresOfItsJson()
    {
        ExperimentOutcome outcome = Experiment.Load(Released);

        JsonElement json = JsonElement.Parse(outcome.ToJson());
        double Gain(string field) => json.GetProperty("gains")[0].GetProperty(field).GetDouble();
        ArmOutcome shaped = outcome.Arms[1];
        Assert.Equal(new Estimate(Gain("gain_db"), Gain("low_db"), Gain("high_db")), shaped.GainDb);
        Assert.Equal(
            new Estimate(Gain("ideal_gain_db"), Gain("ideal_low_db"), Gain("ideal_high_db")),
            shaped.IdealGainDb
        );
        Assert.Equal(Gain("target_fer"), outcome.TargetFer);
        Assert.Equal(Gain("gain_db"), outcome.Arms[0].SnrAtTargetDb!.Value - shaped.SnrAtTargetDb!.Value, 0.002);
    }

    [Theory]
    [InlineData("""{"frames": 0}""", "frames")]
    [InlineData("""{"device": "driver=virtual", "frequency": "2.4G"}""", "switch transmission on")]
    public void ARefusedPlanLeavesNothingBehind(string plan, string cause)
    {
        using var folder = new TempFolder();

        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => Experiment.Run(plan, folder.PathOf("run"))).Message
        );
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }
}
