using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Xml.Linq;

namespace Radio.Host.Tests;

public sealed class ExperimentCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    [Trait("Category", "Long")]
    public void TheDefaultExperimentFindsItsLevelsAndTheGainOfShaping()
    {
        JsonElement result = Assert.Single(Radio("experiment", "--frames", "3000", "--json").JsonLines());
        JsonElement[] arms = [.. result.GetProperty("arms").EnumerateArray()];
        JsonElement gain = result.GetProperty("gains")[0];

        Assert.Equal(
            ["pas,code-rate=3/4,shaper=none", "pas,code-rate=5/6,shaper=ess,rate=2.25"],
            arms.Select(arm => arm.GetProperty("mode").GetString())
        );
        Assert.Equal(Number(arms[0], "airtime_us"), Number(arms[1], "airtime_us"));
        Assert.Equal(Number(arms[0], "power_db"), Number(arms[1], "power_db"), 0.1);
        Assert.Equal(Number(arms[0], "papr_db"), Number(arms[1], "papr_db"), 0.5);
        Assert.All(arms[1].GetProperty("points").EnumerateArray(), point =>
            Assert.InRange(Number(point, "delivered"), 1, Number(point, "sent"))
        );
        Assert.Equal(0.01, Number(gain, "target_fer"));
        Assert.InRange(Number(gain, "gain_db"), 1.0, 1.6);
        Assert.InRange(Number(gain, "high_db") - Number(gain, "low_db"), 0.1, 0.6);
        Assert.InRange(Number(gain, "ideal_gain_db"), Number(gain, "low_db") - 0.15, Number(gain, "high_db") + 0.15);
        Assert.Equal(
            [
                "methods.txt",
                "plan.json",
                "plot.pdf",
                "plot.png",
                "plot.svg",
                "points.csv",
                "report.html",
                "responses.csv",
                "results.jsonl",
                "summary.json",
            ],
            Directory
                .GetFiles(Assert.Single(Directory.GetDirectories(folder.PathOf("results"))))
                .Select(Path.GetFileName)
                .Order()
        );
    }

    [Fact]
    [Trait("Category", "Long")]
    public void AfterAKillAndASigtermTheRunResumesToTheCountsOfAnUnbrokenOne()
    {
        // Long enough that both signals come seconds before the end.
        string[] plan = ["experiment", "--json", "--frames", "1500", "--snr", "14:0.2:17", "--target-fer", "0.2"];
        using (ChildProcess killed = ChildProcess.StartRadio(folder.Root, [.. plan, "--out", "broken"]))
        {
            killed.WaitUntil(() => PointsOnDisk() >= 1, "a finished point");
        }

        int kept = PointsOnDisk();
        JsonElement partial = Radio("report", "broken", "--json").JsonLines()[0];
        Assert.False(partial.GetProperty("complete").GetBoolean());
        Assert.Equal(kept, partial.GetProperty("arms")[0].GetProperty("points").GetArrayLength());
        Radio([.. plan, "--out", "broken"]).AssertRefused("--resume");
        Radio("experiment", "--resume", "--out", "broken", "--seed", "2")
            .AssertRefused("other modes, payload, frames, seed");

        using (ChildProcess stopped = ChildProcess.StartRadio(folder.Root, [.. plan, "--out", "broken", "--resume"]))
        {
            stopped.WaitUntil(() => PointsOnDisk() > kept, "a further point");
            stopped.Signal("TERM");
            ChildResult end = stopped.Finish();
            Assert.Equal(1, end.ExitCode);
            Assert.Contains("radio experiment --resume --out broken", end.Errors);
        }

        JsonElement resumed = Radio("experiment", "--resume", "--out", "broken", "--json").JsonLines()[0];
        Assert.Equal(16, PointsOnDisk());
        Assert.Equal(
            Radio(plan).JsonLines()[0].GetProperty("arms").GetRawText(),
            resumed.GetProperty("arms").GetRawText()
        );
    }

    [Fact]
    public void AReportComparesRunsAndKeepsTheirLabelsAsText()
    {
        const string Label = "=cmd|'/c calc'!A1 <img src=x onerror=alert(1)>";
        ChildResult first = Radio("experiment", "--frames", "30", "--snr", "14,16", "--label", Label, "--out", "a");
        Assert.Contains("not reached", first.Output);
        Assert.Equal(0, Radio("report", "a", "a/results.jsonl", "--out", "both").ExitCode);
        string page = File.ReadAllText(folder.PathOf("both/report.html"));

        Assert.Contains("2. =cmd|&#39;/c calc&#39;!A1 &lt;img src=x", page);
        Assert.DoesNotContain("<img src=x", page);
        Assert.DoesNotMatch("(src|href)=\"(?!data:)", page);
        Assert.All(File.ReadAllLines(folder.PathOf("both/points.csv")).Skip(1), line =>
            Assert.StartsWith($"'{Label},", line)
        );
        Assert.Contains(Label, XDocument.Load(folder.PathOf("a/plot.svg")).Root!.Value);
        Radio("report", "a", "--out", "both").AssertRefused("never overwritten");
        Assert.Equal(
            16,
            Radio(["report", "--json", "--out", "most", .. Enumerable.Repeat("a", 16)]).JsonLines().Length
        );
        Radio(["report", .. Enumerable.Repeat("a", 17)]).AssertRefused("at most 16");
    }

    [Theory]
    [InlineData("experiment missing.json", "does not exist")]
    [InlineData("experiment --mode pas,code-rate=1/2", "pas")]
    [InlineData("experiment --channel raleigh", "'rayleigh'")]
    [InlineData("experiment --frames 0", "--frames")]
    [InlineData("experiment --resume", "--out")]
    [InlineData("experiment --role receive", "--iq-in or --device")]
    [InlineData("experiment --device driver=virtual --frequency 2.4G", "--role")]
    [InlineData("experiment --device driver=virtual --role transmit", "--frequency")]
    [InlineData("experiment --iq-out a.cf32 --snr 18", "no back channel")]
    [InlineData("report nowhere", "does not exist")]
    public void BadInputIsOneLineAndLeavesNothingBehind(string command, string cause)
    {
        Radio(command.Split(' ')).AssertRefused(cause);

        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void APortInUseIsOneLineAndLeavesNothingBehind()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        Radio("experiment", "--iq-out", $"tcp://{taken.LocalEndpoint}").AssertRefused("in use", exitCode: 1);

        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static double Number(JsonElement owner, string name) => owner.GetProperty(name).GetDouble();

    private ChildResult Radio(params string[] arguments) => ChildProcess.RunRadio(folder.Root, arguments);

    private int PointsOnDisk() =>
        new FileInfo(folder.PathOf("broken/results.jsonl")) is { Exists: true, Length: > 0 } file
            ? Experiments.ExperimentResult.Load(file.FullName).Points.Count
            : 0;
}
