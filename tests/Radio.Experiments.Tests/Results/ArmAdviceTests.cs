namespace Radio.Experiments.Tests;

public sealed class ArmAdviceTests : IDisposable
{
    private readonly Runs runs = new();

    [Fact]
    public void TheDefaultArmsOnMultipathGetAWarningWhosePairGetsNone()
    {
        ExperimentResult result = runs.Run("""{ "channel": "hiperlan2-a,cfo=20k", "snr": [30], "frames": 10 }""");
        string warning = Assert.Single(ExperimentSummary.Of(result).Warnings, text =>
            text.Contains("suit this channel")
        );
        string[] command = warning.Split("radio experiment ")[1].Split(' ');

        Assert.Contains("shaped 64-QAM at code rate 5/6 needs about", warning);
        Assert.Equal(
            ["--mode", "--mode", "--channel", "hiperlan2-a,cfo=20000"],
            [command[0], command[2], .. command[4..]]
        );
        Assert.True(
            ArmAdvice.For(result.GivenPlan with { Arms = [Arm.Parse(command[1]), Arm.Parse(command[3])] })!.Passed
        );
    }

    [Theory]
    [InlineData("""{ "channel": "awgn" }""")]
    [InlineData("""{ "channel": "hiperlan2-a", "modes": ["legacy-54", "pas"] }""")]
    [InlineData("""{ "channel": "hiperlan2-a", "modes": ["pas,code-rate=3/4,shaper=none", "pas,rate=2"] }""")]
    public void ArmsThatAreNoPairOnFadingAreNotJudged(string plan) =>
        Assert.Null(ArmAdvice.For(ExperimentPlan.Parse(plan)));

    // The built-in channel's Rayleigh fading is flat, where a low code rate buys no diversity.
    [Fact]
    public void TheDefaultArmsSuitFlatFading() =>
        Assert.True(ArmAdvice.For(ExperimentPlan.Parse("""{ "channel": "rayleigh" }"""))!.Passed);

    [Theory]
    [InlineData("20M")]
    [InlineData("50M")]
    public void ArmsWhoseHeadersDifferGetEqualAirtimeAndPower(string sampleRate)
    {
        ExperimentResult result = runs.Run(
            $$"""
            { "modes": ["pas,code-rate=3/4,shaper=none", "pas,weights=0:1:3:6", "pas,composition=37:30:19:10", "pas"],
              "channel": "awgn", "snr": [25], "frames": 100, "sample_rate": "{{sampleRate}}" }
            """
        );
        var summary = ExperimentSummary.Of(result);

        // 20 µs of legacy preamble, two blocks of 16 and eight data symbols.
        Assert.All(summary.Arms, arm => Assert.Equal(84, arm.AirtimeUs));
        Assert.All(result.Points.Single().Arms, arm => Assert.Equal(100, arm.Delivered));
        Assert.All(summary.Checks.Where(check => check.Name.StartsWith("Equal", StringComparison.Ordinal)), check =>
            Assert.True(check.Passed)
        );
    }

    public void Dispose() => runs.Dispose();
}
