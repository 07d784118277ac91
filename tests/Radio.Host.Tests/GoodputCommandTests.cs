using System.Text.Json;

namespace Radio.Host.Tests;

public sealed class GoodputCommandTests : IDisposable
{
    private const string Small =
        "goodput --arm standard --arm shaped --channel tgn-b --snr 14,22 --frames 6 --payload 600 --json --out run";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AResumedMeasurementEqualsAWholeOneAndIsReportedAgain()
    {
        JsonElement whole = Assert.Single(Radio(Small).JsonLines());
        string counts = folder.PathOf("run/goodput.jsonl");
        string[] lines = File.ReadAllLines(counts);
        File.WriteAllText(counts, string.Join('\n', lines[..10]) + "\n" + lines[10][..20]);
        ChildResult resumed = Radio($"{Small} --threads 1");

        Assert.Contains("Resuming 'run' at 37 %", resumed.Errors);
        Assert.Equal(whole.GetRawText(), resumed.JsonLines()[0].GetRawText());
        Assert.Equal(whole.GetRawText(), Radio("report run --json --out again").JsonLines()[0].GetRawText());
        Assert.Equal(
            ["standard", "shaped"],
            whole.GetProperty("arms").EnumerateArray().Select(arm => arm.GetProperty("name").GetString())
        );
        JsonElement point = whole.GetProperty("arms")[1].GetProperty("points")[1];
        Assert.Equal(22, point.GetProperty("snr_db").GetDouble());
        Assert.InRange(point.GetProperty("goodput_mbps").GetDouble(), 20, 70);
        Assert.InRange(point.GetProperty("fer").GetDouble(), 0, 0.2);
        JsonElement gain = whole.GetProperty("gains")[0];
        Assert.InRange(
            gain.GetProperty("gain_db").GetDouble(),
            gain.GetProperty("low_db").GetDouble(),
            gain.GetProperty("high_db").GetDouble()
        );
        Assert.Contains("tgn-b,doppler=2", File.ReadAllText(folder.PathOf("again/report.html")));
        Assert.All(["goodput.png", "gain.pdf", "goodput.csv"], name =>
            Assert.True(File.Exists(folder.PathOf($"run/{name}")))
        );

        Radio($"{Small} --seed 2").AssertRefused("its seed is 1, not 2");
        File.AppendAllText(counts, lines[1] + "\n");
        Radio(Small).AssertRefused("damaged");
    }

    [Theory]
    [InlineData("--arm shaped-laoded", "Did you mean 'shaped-loaded'")]
    [InlineData("--feedback-loss 20", "--feedback-loss")]
    [InlineData("--frames 1e6 --snr 0:1:60", "at most 100 million")]
    public void BadSettingsAreRefusedBeforeAnyFileIsMade(string flags, string cause)
    {
        Radio($"goodput {flags}").AssertRefused(cause);

        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private ChildResult Radio(string line) => ChildProcess.RunRadio(folder.Root, line.Split(' '));
}
