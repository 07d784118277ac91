namespace Radio.Experiments.Tests;

public class SweepScorerTests
{
    private static readonly ExperimentPlan Plan = new ExperimentPlan
    {
        Levels = [-20, -21, -22],
        Frames = 4,
    }.WithModes(["pas"]);
    private readonly List<PointRecord> points = [];

    // Events are B (boundary), H (heartbeat), F (final) or X (another plan's boundary) and a block, or BLOCK.TURN for a frame.
    [Theory]
    [InlineData("B0 0.0 0.1 0.2 0.3 B1 B1 1.2 B2 H2 F3", "-20:4 -21:1 -22:0")]
    [InlineData("0.2 H0 0.3 B1 1.0 B2 2.0 2.1 B3 3.0 3.1 3.2 B4 4.0 4.1 B5", "-21:1 -22:2 -20:3")]
    [InlineData("B0 0.0 0.1 0.2 0.3 B1 1.0 1.1", "-20:4 -21:2cut -22:0cut")]
    [InlineData("B0 0.0 2.3 F3", "-20:1cut -21:0cut -22:1cut")]
    [InlineData("B0 0.0 B1 1.0 1.1 B0 0.0 0.1 B1 1.3 B2 F3", "-20:1 -21:1 -22:0")]
    [InlineData("B0 0.0 0.1 B0 0.2 B1 B2 F3", "-20:1 -21:0 -22:0")]
    [InlineData("B0 0.2 0.0 0.1 B1 B2 B3 3.0 F4", "-21:0 -22:0 -20:1")]
    [InlineData("X0 0.0 0.1 X1 1.0", "")]
    [InlineData("H1 1.3 B2 2.0 F3", "-22:1")]
    public void CountsComeFromTheScheduleWhereverTheReceiverJoins(string events, string expected) =>
        Assert.Equal(expected, Score(events, []));

    [Fact]
    public void FinishedPointsAreNotScoredAgain() =>
        Assert.Equal("-21:1", Score("B0 0.0 B1 1.0 B2 2.0 F3", [-20, -22]));

    private string Score(string events, double[] finished)
    {
        var scorer = new SweepScorer(Plan, finished, block => points.Add(block.Point));
        foreach (string item in events.Split(' '))
        {
            if (item is [char block, '.', char turn])
            {
                scorer.OnFrame(new(block - '0', turn - '0', 0), 20);
            }
            else
            {
                MarkerKind kind = item[0] switch
                {
                    'H' => MarkerKind.Heartbeat,
                    'F' => MarkerKind.Final,
                    _ => MarkerKind.Boundary,
                };
                scorer.OnMarker(new(kind, item[1] - '0', item[0] == 'X' ? 0 : Plan.Fingerprint, 0, []), default);
            }
        }

        scorer.CountRestAsLost();
        return string.Join(
            ' ',
            points.Select(point => $"{point.LevelDb}:{point.Arms[0].Delivered}{(point.Cut ? "cut" : "")}")
        );
    }
}
