using System.Text.Json;
using Radio.Phy;

namespace Radio.Host.Tests;

public sealed class DesignAndPaperCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public void DesignGivesTheBestSplitAndSavesItsCurveOnce()
    {
        JsonElement design = Run("design --ask 8 --rate 3/2 --snr 12 --out curve --json").JsonLines().Single();
        Assert.Equal(2.25, design.GetProperty("entropy").GetDouble(), 0.05);
        Assert.Equal(0.75, design.GetProperty("code_rate").GetDouble(), 0.02);
        Assert.Equal(0.96, design.GetProperty("gain_db").GetDouble(), 0.03);
        Assert.Equal("pas,code-rate=3/4,rate=1.5", design.GetProperty("mode").GetString());
        Assert.InRange(design.GetProperty("at_snr")[0].GetProperty("max_rate").GetDouble(), 1.5, 1.7);
        Assert.Equal(
            design.GetProperty("curve").GetArrayLength() + 1,
            File.ReadAllLines(folder.PathOf("curve/gap.csv")).Length
        );
        Run("design --rate 2 --out curve").AssertRefused("never overwritten");
    }

    [Fact]
    public void DesignNamesTheBestModesForAnyChannel()
    {
        JsonElement design = Run("design --rate 3 --channel hiperlan2-a --snr 20 --json").JsonLines().Single();
        JsonElement best = design.GetProperty("best");
        Mode ModeOf(string kind) => Mode.Parse(best.GetProperty(kind).GetProperty("mode").GetString()!);

        Assert.Equal((72e6, false), (ModeOf("uniform").DataRate, ModeOf("uniform").IsShaped));
        Assert.Equal((72e6, true), (ModeOf("shaped").DataRate, ModeOf("shaped").Spec.IsPartlyShaped));
        Assert.Equal($"{ModeOf("shaped")}", design.GetProperty("mode").GetString());
        Assert.InRange(design.GetProperty("at_snr")[0].GetProperty("max_rate").GetDouble(), 1, 2);
    }

    [Fact]
    public void DesignTakesAMeasuredChannel()
    {
        // One echo at half the amplitude costs SNR against white noise, and less than Rayleigh fading would.
        folder.Write("taps.csv", "delay_ns,re,im\n0,1,0\n200,0.5,0\n");
        double SnrDb(string channel) =>
            Run($"design --rate 2.25 --channel {channel} --json")
                .JsonLines()
                .Single()
                .GetProperty("best")
                .GetProperty("shaped")
                .GetProperty("snr_db")
                .GetDouble();

        Assert.InRange(SnrDb("file=taps.csv") - SnrDb("awgn"), 0.5, 2.5);
    }

    [Fact]
    public void DesignAcceptsItsLowestAndHighestSnr() =>
        Assert.Equal(
            [-20, 60],
            Run("design --ask 4 --snr -20,60 --json").JsonLines().Select(line => line.GetProperty("snr_db").GetInt32())
        );

    [Theory]
    [InlineData("design", "--rate")]
    [InlineData("design --ask 8 --rate 3", "0.05 to 2.95")]
    [InlineData("design --rate 6", "0.05 to 5.95")]
    [InlineData("design --rate 2 --code turbo", "turbo")]
    [InlineData("design --snr -20.1", "-20 to 60")]
    [InlineData("design --snr 60.1", "-20 to 60")]
    [InlineData("paper --threads 0", "1 to 1024")]
    public void BadInputGetsOneLineAndWritesNothing(string arguments, string cause)
    {
        Run(arguments).AssertRefused(cause);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void AnInterruptedPaperRunSaysHowToGoOnAndIsNotMixedWithAnother()
    {
        using (
            ChildProcess quick = ChildProcess.StartRadio(
                folder.Root,
                "paper",
                "--quick",
                "--threads",
                "1",
                "--out",
                "run"
            )
        )
        {
            quick.WaitFor("[1/");
            quick.Signal("TERM");
            ChildResult stopped = quick.Finish();
            Assert.Equal(1, stopped.ExitCode);
            Assert.Contains("--out run", stopped.Errors, StringComparison.Ordinal);
        }

        Run("paper --out run").AssertRefused("with --quick");
    }

    public void Dispose() => folder.Dispose();

    private ChildResult Run(string arguments) => ChildProcess.RunRadio(folder.Root, arguments.Split(' '));
}
