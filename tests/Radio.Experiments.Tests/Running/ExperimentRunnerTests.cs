using System.Runtime.InteropServices;
using Radio.Phy;

namespace Radio.Experiments.Tests;

public sealed class ExperimentRunnerTests : IDisposable
{
    private readonly TempFolder folder = new();
    private int runs;

    public void Dispose() => folder.Dispose();

    [Fact]
    public void IdenticalArmsGiveAnIntervalThatHoldsZero()
    {
        ExperimentSummary summary = Run(
            """{"modes":["pas","pas"],"frames":1000,"snr":"14.5:0.5:16","target_fer":0.1}"""
        );

        Assert.InRange(0, summary.Gains[0].LowDb!.Value, summary.Gains[0].HighDb!.Value);
        Assert.InRange(summary.Gains[0].HighDb!.Value - summary.Gains[0].LowDb!.Value, 0.05, 0.4);
        Assert.NotEqual(Delivered(summary, 0), Delivered(summary, 1));
    }

    [Theory]
    [InlineData("code=bcc")]
    [InlineData("code=ldpc")]
    public void OneRunPutsEssAheadOfCcdmAndCcdmAheadOfUniform(string code)
    {
        ExperimentSummary summary = Run(
            $$"""
            {"modes":["pas,{{code}},code-rate=3/4,shaper=none","pas,{{code}},shaper=ccdm,n=96","pas,{{code}},shaper=ess,n=96"],
             "frames":250,"target_fer":0.2}
            """
        );

        Assert.Empty(summary.Warnings);
        Assert.InRange(summary.Gains[0].GainDb!.Value, 0.1, summary.Gains[1].GainDb!.Value - 0.2);
        Assert.InRange(summary.Gains[1].GainDb!.Value, 0.8, 1.7);
    }

    [Fact]
    public void UnderFadingTheArmsShareTheirLuckAndTheIdealReceiverIsNear()
    {
        ExperimentResult result = RunPlan(
            """{"modes":["legacy-24","legacy-24"],"payload":60,"frames":600,"channel":"hiperlan2-a","target_fer":0.1}""",
            new()
        );
        ExperimentSummary summary = ExperimentSummary.Of(result);
        PointRecord point = result.Points.First(point => point.Count(0).Rate < 0.2);

        Assert.InRange((double)point.Arms[1].LostWithBaseline!.Value / point.Count(0).Errors, 0.6, 1);
        Assert.InRange(summary.Arms[0].SnrAtTargetDb!.Value - summary.Arms[0].IdealSnrAtTargetDb!.Value, -0.7, 2);
    }

    [Fact]
    public void CompatibleFramesAreSentAtTheBaselinesMeanPowerAndTheLongerAirtimeIsWarnedOf()
    {
        string file = folder.PathOf("sent.cf32");
        ExperimentSummary summary = Run(
            $$"""{"modes":["legacy-54","legacy-54,shaper=ess,rate=2"],"payload":1200,"frames":30,"levels":-20,"iq_out":"{{file}}"}"""
        );

        // Measured again from the file, by a receiver.
        var frames = new List<ReceivedFrame>();
        Iq[] samples = MemoryMarshal.Cast<byte, Iq>(File.ReadAllBytes(file)).ToArray();
        new Receiver(new(), frames.Add).Push(samples);
        foreach (
            IGrouping<Mode, ReceivedFrame> arm in frames
                .Where(frame => frame.Psdu.Length == 1200)
                .GroupBy(frame => frame.Mode)
        )
        {
            Assert.Equal(30, arm.Count());
            Assert.Equal(
                -20,
                Decibels.FromPower(
                    arm.Average(frame =>
                        samples.AsSpan((int)frame.Sample, frame.SampleCount).ToArray().Average(sample => sample.Power)
                    )
                ),
                0.06
            );
        }

        Assert.Equal(60, frames.Count(frame => frame.Psdu.Length == 1200));
        Assert.InRange(summary.Arms[1].ScaleDb, 1.5, 3);
        Assert.Contains("differ in airtime", Assert.Single(summary.Warnings));
    }

    [Fact]
    public void TooLittleBackOffIsCountedAsClippingOnEachArm()
    {
        ExperimentSummary summary = Run(
            $$"""{"frames":20,"back_off":3,"levels":-3,"iq_out":"{{folder.PathOf("sent.cf32")}}"}"""
        );

        Assert.All(summary.Arms, arm => Assert.InRange(arm.ClippedSamples, 1000, 4000));
        Assert.All(summary.Arms, arm => Assert.InRange(arm.BackOffDb!.Value, 3.1, 3.6));
        Assert.Contains(summary.Warnings, warning => warning.Contains("clipped"));
    }

    [Fact]
    public void OverAnOutsideChannelTheAxisIsFoundFromTheReceiversEstimates()
    {
        using var air = new AirLink(lossDb: 7, noiseDb: -55);
        ExperimentSummary summary = Run(
            """{"frames":1000,"snr":"14:1:17","target_fer":0.1}""",
            new() { Sink = air, Source = air }
        );

        Assert.True(summary.SnrEstimated);
        Assert.Equal(48, summary.SnrOffsetDb!.Value, 0.5);
        Assert.Equal(17, summary.Arms[0].Points[^1].SnrDb!.Value, 0.3);
        Assert.InRange(summary.Gains[0].GainDb!.Value, 0.8, 1.7);
        Assert.Empty(summary.Warnings);
    }

    [Fact]
    public void SamplesThatTheTransportDropsSilentlyAreReportedApartAndTheirFramesAreLost()
    {
        int writesInSweep = 0;
        bool measuring = false;
        using var air = new AirLink(0, -60) { Drops = _ => measuring && ++writesInSweep == 3 };
        ExperimentSummary summary = Run(
            """{"frames":100,"levels":-20}""",
            new()
            {
                Sink = air,
                Source = air,
                Progress = progress => measuring = progress.Stage == "measuring",
            }
        );

        Assert.Equal(air.Dropped, summary.DroppedSamples, 4.0);
        Assert.Equal(200 - air.Dropped / (1360 + 320), summary.Arms.Sum(arm => arm.Points[0].Delivered));
        Assert.Contains("dropped", Assert.Single(summary.Warnings));
    }

    [Fact]
    public void ALinkThatGoesSilentEndsTheRunWithItsFramesCountedAsLost()
    {
        int writesInSweep = 0;
        bool measuring = false;
        using var air = new AirLink(0, -60) { Drops = _ => measuring && ++writesInSweep > 3 };
        var options = new ExperimentOptions
        {
            Sink = air,
            Source = air,
            Progress = progress => measuring = progress.Stage == "measuring",
        };

        Assert.Contains(
            "silent",
            Assert
                .Throws<RunFailedException>(() => Run("""{"frames":100,"levels":"-20,-21","timeout":2}""", options))
                .Message
        );
        PointRecord point = Assert.Single(ExperimentResult.Load(folder.PathOf("1")).Points);
        Assert.True(point.Cut);
        Assert.InRange(point.Arms[0].Delivered!.Value, 20, 30);
    }

    [Fact]
    public void AChannelThatNothingSurvivesGivesNotReached()
    {
        ExperimentSummary summary = Run("""{"frames":20,"snr":"20,30","channel":"cfo=3M"}""");

        Assert.All(summary.Arms, arm => Assert.All(arm.Points, point => Assert.Equal(0, point.Delivered)));
        Assert.Equal("not reached", summary.Gains[0].Text());
        Assert.Contains("\"gain_db\":null", summary.ToJson());
    }

    [Fact]
    public void ARecordingScoresTheSameOnlyWithItsOwnPlan()
    {
        string recording = folder.PathOf("air.sigmf-data");
        ExperimentResult live = RunPlan("""{"frames":50,"snr":"14,15,16"}""", new() { Record = recording });
        ExperimentPlan again = PlanFormat.Load(Path.Combine(live.Folder, "plan.json")) with { IqIn = recording };

        Assert.Equal(
            live.Points.SelectMany(point => point.Arms),
            RunPlan(again.ToText(), new()).Points.SelectMany(point => point.Arms)
        );
        Assert.Contains(
            "another plan",
            Assert.Throws<BadInputException>(() => RunPlan((again with { Frames = 51 }).ToText(), new())).Message
        );
    }

    [Theory]
    [InlineData("\"sample_rate\":\"25M\"", 68)]
    [InlineData("\"sample_rate\":\"20M\",\"channel_width\":\"5M\",\"offset\":\"-5M\"", 272)]
    public void OversamplingKeepsTheAirtimeAndTheSnrAxis(string sampling, double airtimeUs)
    {
        ExperimentSummary summary = Run($$"""{"frames":300,"snr":"14:1:17","target_fer":0.1,{{sampling}}}""");

        Assert.All(summary.Arms, arm => Assert.Equal(airtimeUs, arm.AirtimeUs));
        Assert.All(summary.Arms, arm => Assert.Equal(arm.IdealSnrAtTargetDb!.Value, arm.SnrAtTargetDb!.Value, 0.35));
        Assert.Empty(summary.Warnings);
    }

    [Fact]
    public void AVersionOnePlanKeepsItsWideSignalAndSaysSo()
    {
        ExperimentResult result = RunPlan("""{"version":1,"frames":5,"snr":20,"sample_rate":"25M"}""", new());

        Assert.Equal(54.4, result.Arms[0].AirtimeUs);
        Assert.Contains("25 MHz", Assert.Single(ExperimentSummary.Of(ExperimentResult.Load(result.Folder)).Warnings));
    }

    [Fact]
    public void RadioSettingsWithoutARadioAreWarnedOfAndTheReportSaysSimulated()
    {
        ExperimentResult result = RunPlan("""{"frames":5,"snr":20,"frequency":"2.412G","rx_gain":"LNA=8"}""", new());
        ExperimentSummary summary = ExperimentSummary.Of(result);

        Assert.True(summary.Simulated);
        Assert.EndsWith("no effect: frequency, rx_gain.", Assert.Single(summary.Warnings));
        Assert.Contains("Link: simulated", File.ReadAllText(Path.Combine(result.Folder, "report.html")));
    }

    private static IEnumerable<long?> Delivered(ExperimentSummary summary, int arm) =>
        summary.Arms[arm].Points.Select(point => point.Delivered);

    private ExperimentSummary Run(string plan, ExperimentOptions? options = null) =>
        ExperimentSummary.Of(RunPlan(plan, options ?? new()));

    private ExperimentResult RunPlan(string plan, ExperimentOptions options) =>
        ExperimentRunner.Run(
            ExperimentPlan.Parse(plan),
            options with
            {
                Folder = folder.PathOf($"{++runs}"),
            },
            CancellationToken.None
        );
}
