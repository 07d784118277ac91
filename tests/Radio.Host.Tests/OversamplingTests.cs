using System.Text.Json;

namespace Radio.Host.Tests;

public sealed class OversamplingTests : IDisposable
{
    private const string Psdus = "48656c6c6f\n776f726c64\n";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--sample-rate 30.72M", "")]
    [InlineData("--sample-rate 50M --offset -11M", "--offset -11M")]
    [InlineData("--sample-rate 20M --bandwidth 5M --offset 4M", "--bandwidth 5M --offset 4M")]
    public void FramesComeBackFromWhereTheAnnotationsPutThem(string sending, string receiving)
    {
        Encode($"--out a.sigmf-data {sending}").JsonLines();

        JsonElement[] frames = Run($"decode a.sigmf-meta {receiving}").JsonLines();

        JsonElement marks = JsonElement
            .Parse(File.ReadAllText(folder.PathOf("a.sigmf-meta")))
            .GetProperty("annotations");
        Assert.Equal(Psdus, string.Concat(frames.Select(frame => frame.GetProperty("psdu").GetString()![..10] + "\n")));
        foreach ((JsonElement frame, JsonElement mark) in frames.Zip(marks.EnumerateArray()))
        {
            Assert.Equal(
                mark.GetProperty("core:sample_start").GetDouble(),
                frame.GetProperty("sample").GetDouble(),
                2.0
            );
            Assert.Equal(
                mark.GetProperty("core:sample_count").GetDouble(),
                frame.GetProperty("sample_count").GetDouble(),
                1.0
            );
        }
    }

    [Fact]
    public void TheModesOwnRateAndLowerOnesKeepTheSamples()
    {
        Encode("--out plain.cf32").JsonLines();
        Encode("--out own.cf32 --sample-rate 20M").JsonLines();
        Encode("--out slow.cf32 --sample-rate 10M").JsonLines();

        Assert.Equal(Bytes("plain.cf32"), Bytes("own.cf32"));
        Assert.Equal(Bytes("plain.cf32"), Bytes("slow.cf32"));
    }

    [Theory]
    [InlineData("--sample-rate 321M", "limit of 16 times")]
    [InlineData("--offset 1M", "needs 24 MS/s")]
    [InlineData("--sample-rate 8M --bandwidth 10M", "too low for a 10 MHz channel")]
    public void AChannelThatDoesNotFitIsRefusedBeforeAFileIsMade(string flags, string cause)
    {
        Encode($"--out a.cf32 {flags}").AssertRefused(cause);

        Assert.False(File.Exists(folder.PathOf("a.cf32")));
    }

    private byte[] Bytes(string name) => File.ReadAllBytes(folder.PathOf(name));

    private ChildResult Encode(string flags) =>
        Run($"encode --mode pas --add-fcs --psdu {folder.Write("a.txt", Psdus)} {flags}");

    private ChildResult Run(string command) =>
        ChildProcess.RunRadio(folder.Root, [.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--json"]);
}
