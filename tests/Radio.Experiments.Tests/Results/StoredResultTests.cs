namespace Radio.Experiments.Tests;

/// <summary>The files in version-1 were made by Radio 1.0. Later versions must go on reading them, so they are never made again.</summary>
public sealed class StoredResultTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AResultFileOfVersionOneGivesItsCountsAndGain()
    {
        ExperimentSummary summary = ExperimentSummary.Of(ExperimentResult.Load(Stored("results.jsonl")));

        Assert.Equal("Made by version 1.0", summary.Label);
        Assert.Equal([14, 14.5, 15, 15.5, 16, 16.5, 17], summary.Arms[0].Points.Select(point => point.SnrDb));
        Assert.Equal([6, 56, 155, 264, 339, 372, 394], summary.Arms[0].Points.Select(point => point.Delivered));
        Assert.Equal([162, 277, 340, 381, 394, 397, 399], summary.Arms[1].Points.Select(point => point.Delivered));
        Assert.Equal(1.07, summary.Gains[0].GainDb!.Value, 0.03);
        Assert.Equal(1.15, summary.Gains[0].IdealGainDb!.Value, 0.03);
        Assert.Empty(summary.Warnings);
    }

    [Fact]
    public void ARecordingOfVersionOneIsScoredFromItsPlan()
    {
        ExperimentPlan plan = PlanFormat.Load(Stored("schedule.json")) with { IqIn = Stored("schedule.cs8") };
        ExperimentResult result = ExperimentRunner.Run(plan, new() { Folder = folder.Root }, CancellationToken.None);

        Assert.Equal([3, 3], Assert.Single(result.Points).Arms.Select(arm => arm.Delivered));
        Assert.Equal(8.03, result.Points[0].Arms[0].Power!.PaprDb, 0.01);
    }

    [Fact]
    public void TheRunOpensAfterAnyOfItsLines()
    {
        string[] lines = File.ReadAllLines(Stored("results.jsonl"));
        for (int count = 1; count <= lines.Length; count++)
        {
            ExperimentResult result = ExperimentResult.Load(
                folder.Write("results.jsonl", string.Join('\n', lines[..count]) + "\n{\"point\":{\"lev")
            );

            Assert.Equal(
                lines[..count].Count(line => line.StartsWith("{\"point\"", StringComparison.Ordinal)),
                result.Points.Count
            );
            Assert.Equal(result.Points.Count < 7, new ExperimentReport([result]).ToHtml().Contains("FAILED"));
        }
    }

    [Fact]
    public void ADamagedResultFileIsReadOrRefusedAsBadInput() =>
        Assert.InRange(
            TextFuzzer.CountAccepted(File.ReadAllText(Stored("results.jsonl")), 400, text =>
                ExperimentSummary.Of(ExperimentResult.Load(folder.Write("results.jsonl", text))).ToJson()
            ),
            20,
            380
        );

    private static string Stored(string name) =>
        Checkout.PathOf("tests", "Radio.Experiments.Tests", "Results", "version-1", name);
}
