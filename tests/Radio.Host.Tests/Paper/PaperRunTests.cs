using System.Globalization;
using Radio.Host.Paper;
using Radio.Results;

namespace Radio.Host.Tests.Paper;

public class PaperRunTests
{
    private static readonly PaperSettings Tiny = new(Errors: 8, TargetFer: 0.1, Seed: 3);

    // The SNRs are from a separate floating-point program.
    [Fact]
    public void TheConvolutionalCurvesCrossOnePercentWhereTheReferenceDoes()
    {
        static double Crossing(PaperCurve curve) => Crossings.SnrDb(curve, 1e-2, errors: 100);

        Assert.Equal(18.42, Crossing(PaperCurves.ConvolutionalUniform), 0.15);
        Assert.Equal(17.11, Crossing(PaperCurves.ConvolutionalEss), 0.15);
    }

    // Guards the published curves against drift: each point of the documented run near 1e-2 is measured again with other noise.
    [Fact]
    public void ThePublishedPointsNearOnePercentCanBeRepeated()
    {
        foreach (
            PaperCurve curve in new[]
            {
                PaperCurves.ConvolutionalCcdm,
                PaperCurves.Ldpc[0],
                PaperCurves.Ldpc[4],
                PaperCurves.Faded[2],
            }
        )
        {
            ErrorCount published = Published(curve).MinBy(point => Math.Abs(Math.Log(point.Rate / 1.5e-2)));
            PaperPoint again = PaperRun.Simulate(
                curve,
                published.SnrDb,
                new PaperSettings(curve.IsFading ? 40 : 80, 1e-2, Seed: 2),
                1,
                CancellationToken.None
            );
            Assert.InRange(again.Count().Rate / published.Rate, 0.65, 1.55);
        }
    }

    // Each curve is simulated anew, with other noise than the published run's.
    [Fact]
    [Trait("Category", "Long")]
    public void TheCurvesCrossOnePerThousandWhereTheReferenceAndThePublishedCountsDo()
    {
        // The SNRs are from a separate floating-point program, in the order of the paper's gains.
        (double Baseline, double Shaped)[] reference =
        [
            (19.33, 18.02),
            (18.68, 18.02),
            (22.30, 20.97),
            (22.30, 21.08),
            (22.30, 21.67),
            (20.47, 18.82),
            (17.37, 17.11),
            (18.74, 17.11),
            (16.55, 15.78),
        ];
        Assert.Equal(reference.Length, PaperCurves.Gains.Count);
        var expected = new Dictionary<PaperCurve, double>();
        foreach ((PaperGain gain, (double baseline, double shaped)) in PaperCurves.Gains.Zip(reference))
        {
            (expected[gain.Baseline], expected[gain.Shaped]) = (baseline, shaped);
        }

        Assert.All(expected.Keys, curve =>
        {
            double computed = Crossings.SnrDb(curve, 1e-3, errors: 50, seed: 2);
            double tolerance = curve.IsFading ? 0.25 : 0.15;
            Assert.Equal(expected[curve], computed, tolerance);
            Assert.Equal(Statistics.SnrAtRate(Published(curve), 1e-3)!.Value.Value, computed, tolerance);
        });
    }

    [Fact]
    public void EveryPublishedPointHasAHundredErrors() =>
        Assert.All(PaperCurves.All, curve => Assert.True(Published(curve).Min(point => point.Errors) >= 100));

    [Theory]
    [InlineData(1.0)]
    [InlineData(3.0)]
    public void TheWalkEndsJustBelowTheTarget(double decadesPerDb)
    {
        ErrorCount Measure(double snrDb) =>
            new(snrDb, 100, (long)(100 * Math.Pow(10, Math.Max(0, decadesPerDb * (snrDb - 16)))));
        IReadOnlyList<ErrorCount> points = CrossingSearch.Run(PaperCurves.ConvolutionalUniform, 1e-3, Measure);
        Assert.InRange(points[^1].Rate, 5e-4, 1e-3);
        Assert.Equal(16 + 3 / decadesPerDb, Statistics.SnrAtRate(points, 1e-3)!.Value.Value, 0.05);
    }

    [Fact]
    public void AStoppedRunResumesToTheSameCountsAndASelfContainedReport()
    {
        using var folder = new TempFolder();
        using var stop = new CancellationTokenSource();
        var before = new List<PaperPoint>();
        using (var first = new PaperRun(folder.Root, Tiny))
        {
            Assert.ThrowsAny<OperationCanceledException>(() =>
                first.Complete(
                    2,
                    (curve, point) =>
                    {
                        before.Add(point);
                        if (curve == 2)
                        {
                            stop.Cancel();
                        }
                    },
                    stop.Token
                )
            );
        }

        Assert.Contains(
            "other settings",
            Assert.Throws<BadInputException>(() => new PaperRun(folder.Root, Tiny with { Seed = 4 })).Message,
            StringComparison.Ordinal
        );
        using var resumed = new PaperRun(folder.Root, Tiny);
        Assert.Equal(before.Count, resumed.FinishedPoints);
        PaperResults results = resumed.Complete(
            1,
            (_, point) => Assert.DoesNotContain(point, before),
            CancellationToken.None
        );
        Assert.Equal(before, results.Points.Take(before.Count));
        Assert.Equal(
            before[0],
            PaperRun.Simulate(PaperCurves.All[0], before[0].SnrDb, Tiny, 1, CancellationToken.None)
        );
        Assert.All(PaperCurves.All, curve => Assert.NotNull(results.Crossing(curve)));

        new PaperReport(results).Write(folder.Root);
        Assert.All(PaperReport.FileNames, name => Assert.True(new FileInfo(folder.PathOf(name)).Length > 1000, name));
        string page = File.ReadAllText(folder.PathOf(PaperReport.PageName));
        Assert.Contains("statistics are coarser", page, StringComparison.Ordinal);
        Assert.Contains("<td>1096.9</td><td>1096.92</td>", page, StringComparison.Ordinal);
        Assert.Equal(PaperPlots.All.Count, page.Split("src=\"data:").Length - 1);
        Assert.Equal(PaperPlots.All.Count, page.Split("src=").Length - 1);
    }

    [Fact]
    public void AFolderWithSomeoneElsesReportIsLeftAlone()
    {
        using var folder = new TempFolder();
        folder.Write(PaperReport.PageName, "mine");
        Assert.Throws<BadInputException>(() => new PaperRun(folder.Root, Tiny));
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    // The columns after the quoted mode are channel, snr_db, seed, frames, errors and fer.
    private static IEnumerable<ErrorCount> Published(PaperCurve curve) =>
        from line in File.ReadLines(Checkout.PathOf("docs", "paper", "points.csv"))
        let cells = line.Split(',')
        where string.Join(',', cells[..^6]).Trim('"') == $"{curve.Mode}"
        let numbers = cells[^5..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
        select new ErrorCount(numbers[0], Errors: (long)numbers[3], Trials: (long)numbers[2]);
}
