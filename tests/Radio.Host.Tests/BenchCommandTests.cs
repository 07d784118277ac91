using System.Text.Json;
using Radio.Host.Speed;
using Radio.Phy;
using Radio.Vectors;

namespace Radio.Host.Tests;

public class BenchCommandTests
{
    [Fact]
    [Trait("Category", "Long")]
    public void EveryUsualModeIsTimedAndDeliversAllItsFrames()
    {
        JsonElement[] rows = Run("--seconds 0.01 --json").JsonLines();
        Assert.Equal(10, rows.Length);
        Assert.All(rows, row =>
        {
            Assert.Equal(
                Mode.Parse(row.GetProperty("mode").GetString()!).Bandwidth,
                row.GetProperty("sample_rate").GetDouble()
            );
            Assert.True(
                row.GetProperty("receive_rate").GetDouble() > 0 && row.GetProperty("transmit_rate").GetDouble() > 0
            );
            Assert.InRange(row.GetProperty("sent").GetInt32(), 8, 1000);
            Assert.Equal(row.GetProperty("sent").GetInt32(), row.GetProperty("delivered").GetInt32());
            Assert.Equal((int)Simd.Width, row.GetProperty("machine").GetProperty("vector_bits").GetInt32());
        });
    }

    [Fact]
    [Trait("Category", "Long")]
    public void TheTableNamesTheInstructionSetInUseAndWarnsOfLostFrames()
    {
        using var radio = new ChildProcess(
            ChildProcess.RadioPath,
            ["bench", "--mode", "legacy-54", "--snr", "10", "--seconds", "0.01"],
            environment: new Dictionary<string, string> { ["DOTNET_EnableHWIntrinsic"] = "0" }
        );
        ChildResult result = radio.Finish();
        Assert.Contains("no SIMD (scalar kernels)", result.Output, StringComparison.Ordinal);
        Assert.Matches(@"legacy-54 .* 0/\d+", result.Output);
        Assert.Contains("frames were lost", result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("5")]
    [InlineData("4095")]
    public void TheShortestAndLongestFramesAreTimed(string payload)
    {
        JsonElement row = Run($"--mode legacy-54 --payload {payload} --seconds 0.01 --json").JsonLines().Single();
        Assert.Equal(row.GetProperty("sent").GetInt32(), row.GetProperty("delivered").GetInt32());
    }

    [Theory]
    [InlineData("--payload 4", "--payload")]
    [InlineData("--payload 4096", "--payload")]
    [InlineData("--seconds 0.009", "--seconds")]
    [InlineData("--seconds 61", "--seconds")]
    [InlineData("--snr loud", "--snr")]
    [InlineData("--mode legacy-55", "legacy-55")]
    public void BadInputIsRefused(string arguments, string cause) => Run(arguments).AssertRefused(cause);

    [Theory]
    [InlineData(100e6, 26e6, 1, "OneCore")]
    [InlineData(100e6, 24e6, 1, "No")]
    [InlineData(100e6, 13e6, 2, "SeveralCores")]
    [InlineData(100e6, 12e6, 2, "No")]
    [InlineData(24e6, 100e6, 8, "No")]
    public void TheVerdictLeavesAFifthSpareAndSpreadsOnlyReceiving(
        double transmitRate,
        double receiveRate,
        int cores,
        string verdict
    ) =>
        Assert.Equal(
            verdict,
            new ModeSpeed(Mode.Parse("legacy-54"), transmitRate, receiveRate, 1, 1).Verdict(cores).ToString()
        );

    private static ChildResult Run(string arguments) =>
        ChildProcess.RunRadio(Path.GetTempPath(), ["bench", .. arguments.Split(' ')]);
}
