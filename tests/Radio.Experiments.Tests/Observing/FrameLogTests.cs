using System.Globalization;

namespace Radio.Experiments.Tests;

public sealed class FrameLogTests : IDisposable
{
    private readonly Runs runs = new();
    private readonly string path;

    public FrameLogTests() => path = runs.Folder.PathOf("frames.csv");

    public void Dispose() => runs.Dispose();

    [Theory]
    [InlineData("""["pas","pas"]""")]
    [InlineData("""["legacy-54","pas,code=ldpc"]""")]
    public void EveryFrameSentHasARowThatAgreesWithTheCounts(string modes)
    {
        ExperimentResult result = runs.Run(
            $$"""{"modes":{{modes}},"snr":"15,9,-12","frames":50,"target_fer":0.5}""",
            new() { FrameLog = path }
        );
        Row[] rows = Read();

        AssertAgree(result, rows);
        Assert.All(rows.Where(row => row.Point == 3), row =>
            Assert.Equal((false, null), (row.Detected, row.BitErrors))
        );
        Assert.All(rows.Where(row => row.Point < 3), row => Assert.Equal(row.Delivered, row.BitErrors!.Value == 0));

        // Against another frame's points the error would be +3 dB. The used subcarriers have 0.9 dB more than the SNR.
        Assert.All(rows.Where(row => row.Point == 2), row => Assert.InRange(row.EvmDb!.Value, -11.5, -7.5));
    }

    [Fact]
    public void TheReceivingRoleWritesItTooAndResumingLeavesEachRowOnce()
    {
        string samples = runs.Folder.PathOf("sent.cf32");
        ExperimentPlan plan = ExperimentPlan.Parse(
            """{"channel":"awgn","snr":"17,15,13","frames":30,"target_fer":0.5}"""
        );
        runs.Run(plan with { IqOut = samples });
        ExperimentResult result = runs.Run(plan with { IqIn = samples }, new() { FrameLog = path });
        string whole = File.ReadAllText(path);
        AssertAgree(result, Read());

        string journal = ExperimentResult.PathIn(result.Folder);
        File.WriteAllLines(journal, File.ReadAllLines(journal)[..^2]);
        Assert.Throws<BadInputException>(() => runs.Run(plan with { IqIn = samples }, new() { FrameLog = path }));
        runs.Run(
            plan with
            {
                IqIn = samples,
            },
            new()
            {
                FrameLog = path,
                Folder = result.Folder,
                Resume = true,
            }
        );

        Assert.Equal(whole, File.ReadAllText(path));
    }

    private static void AssertAgree(ExperimentResult result, Row[] rows)
    {
        Assert.Equal(
            result.Points.Sum(point => 2 * point.Sent),
            rows.DistinctBy(row => (row.Point, row.Turn, row.Arm)).Count()
        );
        foreach (var ofArm in rows.GroupBy(row => (row.Point, row.Arm)))
        {
            PointRecord point = result.Points.Single(point => point.LevelDb == result.Levels[ofArm.Key.Point - 1]);
            Assert.Equal(
                (point.Sent, point.Arms[ofArm.Key.Arm - 1].Delivered),
                (ofArm.Count(), ofArm.Count(row => row.Delivered))
            );
        }
    }

    private static double? Number(string cell) => cell == "" ? null : double.Parse(cell, CultureInfo.InvariantCulture);

    private Row[] Read() =>
        [
            .. from line in File.ReadLines(path).Skip(1)
            let cells = line.Split(',').Select(Number).ToArray()
            select new Row(
                (int)cells[0]!,
                (int)cells[2]!,
                (int)cells[3]!,
                cells[4] == 1,
                cells[5] == 1,
                cells[6],
                cells[8]
            ),
        ];

    private sealed record Row(
        int Point,
        int Turn,
        int Arm,
        bool Detected,
        bool Delivered,
        double? BitErrors,
        double? EvmDb
    );
}
