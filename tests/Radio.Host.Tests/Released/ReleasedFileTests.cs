using System.Text.Json;

namespace Radio.Host.Tests.Released;

/// <summary>Each folder here holds files that a release wrote, and what it read from them. They are never made anew.</summary>
public class ReleasedFileTests
{
    [Theory]
    [InlineData("1.0", "frames-20", "20M", 15)]
    [InlineData("1.0", "frames-40", "40M", 4)]
    [InlineData("1.1", "version-2-20", "20M", 15)]
    [InlineData("1.1", "version-2-40", "40M", 2)]
    [InlineData("1.1", "adaptive-20", "20M", 11)]
    [InlineData("1.1", "wide-80", "80M", 2)]
    public void RecordingsOfEveryFrameFormatStillDecodeWithTheSameFields(
        string release,
        string name,
        string rate,
        int frames
    )
    {
        string folder = FolderOf(release);
        JsonElement[] then =
        [
            .. File.ReadLines(Path.Combine(folder, name + ".jsonl")).Select(line => JsonElement.Parse(line)),
        ];

        JsonElement[] now = ChildProcess
            .RunRadio(
                folder,
                "decode",
                Directory.GetFiles(folder, name + ".cs*").Single(),
                "--sample-rate",
                rate,
                "--json"
            )
            .JsonLines();

        Assert.Equal(frames, now.Length);
        Assert.Equal(then.Select(Content), now.Select(Content));
        Assert.All(then.Zip(now), pair => Assert.Subset(Fields(pair.Second), Fields(pair.First)));
    }

    [Fact]
    public void ASimulationStillGivesItsCounts()
    {
        JsonElement[] points = ChildProcess
            .RunRadio(FolderOf("1.0"), "merge", "simulation.jsonl", "--json")
            .JsonLines();

        Assert.Equal(
            [(168, 20), (542, 20)],
            points.Select(point => (point.GetProperty("frames").GetInt32(), point.GetProperty("errors").GetInt32()))
        );
    }

    [Fact]
    public void AGoodputMeasurementStillGivesItsGain()
    {
        using var folder = new TempFolder();

        JsonElement summary = ChildProcess
            .RunRadio(folder.Root, "report", Path.Combine(FolderOf("1.1"), "goodput"), "--json")
            .JsonLines()[0];

        Assert.Equal(4, summary.GetProperty("runs").GetInt32());
        Assert.Equal(2.715913, summary.GetProperty("gains")[0].GetProperty("gain_db").GetDouble(), 1e-6);
    }

    private static string FolderOf(string release) => Checkout.PathOf("tests", "Radio.Host.Tests", "Released", release);

    private static string Content(JsonElement frame) =>
        $"{frame.GetProperty("sample")} {frame.GetProperty("mode")} {frame.GetProperty("psdu")} {frame.GetProperty("fcs_ok")}";

    private static HashSet<string> Fields(JsonElement frame) =>
        [.. frame.EnumerateObject().Select(field => field.Name)];
}
