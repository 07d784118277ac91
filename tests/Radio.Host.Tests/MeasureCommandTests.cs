using System.Text.Json;
using System.Text.RegularExpressions;

namespace Radio.Host.Tests;

public sealed class MeasureCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ARecordingGivesFiguresAVerdictAndAPageThatIsNeverOverwritten()
    {
        byte[] bytes = new byte[3000];
        new SeededRandom(1).Fill(bytes);
        string psdus = folder.Write("psdus.txt", string.Join('\n', bytes.Chunk(500).Select(Convert.ToHexString)));
        Run("encode", "--mode", "pas", "--psdu", psdus, "--add-fcs", "--sample-rate", "60M", "--out", "<a>.sigmf");

        string[] measure = ["measure", "<a>.sigmf", "--json", "--frames", "4", "--evm-limit", "code", "--out", "page"];
        JsonElement quality = Assert.Single(Run(measure).JsonLines());
        Assert.Equal("pas", quality.GetProperty("mode").GetString());
        Assert.Equal(4, quality.GetProperty("frames").GetInt32());
        Assert.Equal(-27, quality.GetProperty("evm_limit_db").GetDouble());
        Assert.InRange(quality.GetProperty("evm_db").GetDouble(), -100, -55);
        Assert.InRange(quality.GetProperty("mask_margin_db").GetDouble(), 3, 15);
        Assert.InRange(quality.GetProperty("leakage_db").GetDouble(), -100, -55);
        Assert.True(quality.GetProperty("flatness_ok").GetBoolean());
        Assert.True(quality.GetProperty("passed").GetBoolean());

        string page = File.ReadAllText(folder.PathOf("page/measure.html"));
        Assert.Equal(5, Regex.Count(page, "<img "));
        Assert.Contains("&lt;a&gt;.sigmf", page);
        Run(measure).AssertRefused("never overwritten");
    }

    [Theory]
    [InlineData("either a recording or --device", 2)]
    [InlineData("--rx-gain needs --device", 2, "zeros.cf32", "--rx-gain", "10")]
    [InlineData("code", 2, "zeros.cf32", "--evm-limit", "cod")]
    [InlineData("No frame", 1, "zeros.cf32")]
    public void AMistakeGetsOneLine(string cause, int exitCode, params string[] arguments)
    {
        File.WriteAllBytes(folder.PathOf("zeros.cf32"), new byte[80_000]);
        Run(["measure", .. arguments]).AssertRefused(cause, exitCode);
    }

    private ChildResult Run(params string[] arguments) => ChildProcess.RunRadio(folder.Root, arguments);
}
