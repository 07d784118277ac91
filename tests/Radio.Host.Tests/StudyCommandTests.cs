using System.Text.Json;

namespace Radio.Host.Tests;

public sealed class StudyCommandTests : IDisposable
{
    private const string Small = "experiment --frames 100 --snr 14:1:17 --target-fer 0.3 --json";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    [Trait("Category", "Long")]
    public void ShardsShareAFolderAndGiveWhatSingleRunsGive()
    {
        JsonElement second = Assert.Single(Radio($"{Small} --vary n=24,96 --shard 2/2 --out study").JsonLines());
        Assert.Equal(2, File.ReadAllLines(folder.PathOf("study/study.csv")).Length);
        Radio($"{Small} --vary n=24,96 --out study").AssertRefused("already holds a study");
        Radio($"{Small} --vary n=24,48 --shard 1/2 --out study").AssertRefused("other values");

        JsonElement[] all = Radio("experiment --resume --out study --json").JsonLines();
        JsonElement alone = Radio(Small).JsonLines()[0];

        Assert.Equal(
            ["""{"key":"n","value":"24"}""", """{"key":"n","value":"96"}"""],
            all.Select(run => run.GetProperty("varied").GetRawText())
        );
        Assert.Equal(second.GetRawText(), all[1].GetRawText());
        Assert.Equal(Gain(alone), Gain(all[1]));
        Assert.True(Gain(all[0]) < Gain(all[1]));
        Assert.Equal(
            ["24", "96"],
            File.ReadAllLines(folder.PathOf("study/study.csv")).Skip(1).Select(row => row.Split(',')[1])
        );
        Assert.StartsWith("%PDF", File.ReadAllText(folder.PathOf("study/study.pdf")));
    }

    [Theory]
    [InlineData("--vary n=96,5000", "--vary n=5000")]
    [InlineData("--vary payload", "KEY=V1,V2")]
    [InlineData("--shard 1/2", "needs --vary")]
    [InlineData("--vary n=24,96 --shard 1/2", "needs --out")]
    [InlineData("--vary n=24,96 --record a.cf32", "no --record")]
    public void AMistakeInAnyValueIsFoundBeforeTheFirstRuns(string flags, string cause)
    {
        Radio($"experiment {flags}").AssertRefused(cause);

        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static double Gain(JsonElement run) => run.GetProperty("gains")[0].GetProperty("gain_db").GetDouble();

    private ChildResult Radio(string command) => ChildProcess.RunRadio(folder.Root, command.Split(' '));
}
