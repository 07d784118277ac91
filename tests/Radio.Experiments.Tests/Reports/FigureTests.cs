using Radio.Results;

namespace Radio.Experiments.Tests;

public class FigureTests
{
    [Theory]
    [InlineData("{}", "64-QAM, rate 3/4, uniform, 54 Mbit/s|64-QAM, rate 5/6, ESS, 54 Mbit/s")]
    [InlineData(
        """{"modes":["legacy-6","pas"],"names":"Wi-Fi","sample_rate":"10M"}""",
        "Wi-Fi|64-QAM, rate 5/6, ESS, 27 Mbit/s"
    )]
    [InlineData(
        """{"modes":["pas,n=48","pas,n=24"]}""",
        "64-QAM, rate 5/6, ESS, 54 Mbit/s, n=48|64-QAM, rate 5/6, ESS, 54 Mbit/s, n=24"
    )]
    [InlineData("""{"modes":["pas","pas"],"names":["a","a"]}""", "a, arm 1|a, arm 2")]
    [InlineData(
        """{"modes":["adaptive,qam=64,code-rate=3/4","adaptive,qam=64,code-rate=5/6,shaped-bits=2,k=412"]}""",
        "64-QAM, rate 3/4, LDPC, uniform, 58.5 Mbit/s|64-QAM, rate 5/6, LDPC, ESS, 54.8 Mbit/s"
    )]
    public void ArmsHaveReadableAndDistinctNames(string plan, string names) =>
        Assert.Equal(names, string.Join('|', ArmNames.Of(ExperimentPlan.Parse(ExperimentPlan.Parse(plan).ToText()))));

    [Theory]
    [InlineData("0:90 0.5:50 1:10 1.5:1", "-+++")]
    [InlineData("0:100 0.5:100 1:100 7:60 7.5:20 8:3", "-++-++")]
    [InlineData("0:100 6:2 12:1", "--+")]
    [InlineData("0:20 1:0 2:1", "---")]
    public void NoLineCrossesAnUnmeasuredKnee(string lostOfAHundred, string joins)
    {
        ErrorCount[] curve =
        [
            .. lostOfAHundred
                .Split(' ')
                .Select(point => point.Split(':').Select(Convert.ToDouble).ToArray())
                .Select(point => new ErrorCount(point[0], (long)point[1], 100)),
        ];

        Assert.Equal(joins, string.Concat(CurveGaps.Joins(curve).Select(joined => joined ? '+' : '-')));
    }

    [Fact]
    public void ArmsFarApartEachHaveTheirKneeAndTheFigureIsFitForAPaper()
    {
        using var folder = new TempFolder();
        var plan = ExperimentPlan.Parse(
            """{"modes":["legacy-24","pas"],"names":["<b>&"],"payload":50,"frames":150,"target_fer":0.05}"""
        );

        ExperimentResult result = ExperimentRunner.Run(plan, new() { Folder = folder.Root }, CancellationToken.None);

        foreach (ArmSummary arm in ExperimentSummary.Of(result).Arms)
        {
            // From where nearly all are lost to under the target, every point is joined to the last.
            PointSummary[] fall =
            [
                .. arm.Points.SkipWhile(point => point.Fer > 0.9).TakeWhile(point => point.Fer > 0.05),
            ];
            Assert.True(
                fall.Length >= 2 && fall.All(point => point.Joined),
                string.Join(' ', arm.Points.Select(point => point.Fer))
            );
        }

        string svg = File.ReadAllText(folder.PathOf("plot.svg"));
        Assert.Equal(2, svg.Split("Ideal receiver").Length);
        Assert.Contains("&lt;b&gt;&amp;", svg);
        Assert.DoesNotContain("<b>", File.ReadAllText(folder.PathOf("report.html")));
        Assert.Matches(
            "frames of 50 bytes.*simulated.*150 frames for each.*differ in airtime",
            File.ReadAllText(folder.PathOf("methods.txt"))
        );
    }
}
