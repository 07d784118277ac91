using Radio.Channels;
using Radio.Phy.Measuring;

namespace Radio.Experiments.Tests;

public sealed class SurveyAndNetGainTests : IDisposable
{
    private readonly Runs runs = new();

    public void Dispose() => runs.Dispose();

    [Fact]
    public void AnOutsideChannelIsMeasuredFirstAndSoIsItsRecording()
    {
        string recording = runs.Folder.PathOf("air.cf32");
        using var air = new AirLink(0, -60)
        {
            Through = new(ChannelSettings.Parse("iq-gain=0.5,iq-phase=-2"), 20e6, seed: 1),
        };
        ExperimentResult live = runs.Run(
            """{"levels":-40,"frames":10,"target_fer":0.5}""",
            new()
            {
                Sink = air,
                Source = air,
                Record = recording,
            }
        );
        ExperimentResult scored = runs.Run(live.Plan with { IqIn = recording });

        foreach (string folder in (string[])[live.Folder, scored.Folder])
        {
            IReadOnlyList<ModeQuality> modes = ExperimentSummary.Of(ExperimentResult.Load(folder)).Measurement;
            Assert.Equal([64, 64], modes.Select(mode => mode.Frames));
            Assert.All(modes, mode => Assert.Equal(0.5, mode.IqGainDb, 0.05));
            Assert.All(modes, mode => Assert.Equal(-2, mode.IqPhaseDeg, 0.2));
            Assert.Contains("Signal quality", File.ReadAllText(Path.Combine(folder, ExperimentReport.PageFile)));
        }
    }

    [Fact]
    public void EachArmIsDrivenToItsOwnLimitAndChargedForIt()
    {
        ExperimentResult result = runs.Run(
            """{"modes":["legacy-24","legacy-54"],"net_gain":true,"amplify":true,"snr":"6:1.5:21","frames":40,"target_fer":0.5}"""
        );
        ExperimentSummary summary = ExperimentSummary.Of(ExperimentResult.Load(result.Folder));
        double charge = summary.Arms[1].AmplifierBackOffDb!.Value - summary.Arms[0].AmplifierBackOffDb!.Value;

        Assert.InRange(charge, 0.5, 5);
        Assert.Equal(summary.Gains[0].GainDb!.Value - charge, summary.Gains[0].NetGainDb!.Value, 0.002);
        foreach ((int index, ArmSummary arm) in summary.Arms.Index())
        {
            // Its frames fare as they do when every arm is given that back-off.
            ChannelSettings channel = result.Plan.Channel! with { AmplifierBackOffDb = arm.AmplifierBackOffDb };
            ExperimentResult given = runs.Run(
                result.Plan with
                {
                    NetGain = false,
                    Amplify = false,
                    Channel = channel,
                    Snr = [21],
                }
            );
            Assert.Equal(given.Points[0].Arms[index], result.Points[^1].Arms[index]);
            Assert.NotEqual(given.Points[0].Arms[1 - index], result.Points[^1].Arms[1 - index]);
        }
    }

    [Fact]
    public void TheStricterRuleCostsTheShapedArmHalfOfItsGainAndLeavesTheErrorRatesAlone()
    {
        const string Sweep = "\"snr\":\"14:1:17\",\"frames\":100,\"target_fer\":0.3";
        GainSummary plain = ExperimentSummary.Of(runs.Run($"{{{Sweep}}}")).Gains[0];

        GainSummary charged = ExperimentSummary
            .Of(runs.Run($$"""{{{Sweep}},"net_gain":true,"evm_limit":"code"}"""))
            .Gains[0];

        // 64-QAM at rate 3/4 needs 5.2 dB of back-off, and at 5/6 it needs 5.9.
        Assert.Equal(plain.GainDb, charged.GainDb);
        Assert.Equal(5.9 - 5.2, charged.GainDb!.Value - charged.NetGainDb!.Value, 0.25);
    }

    [Theory]
    [InlineData("""{"net_gain":true,"channel":"amplifier=5"}""", "Leave amplifier out")]
    [InlineData("""{"net_gain":true,"amplify":true,"iq_in":"absent.cf32"}""", "built-in")]
    [InlineData("""{"amplify":true}""", "Give both")]
    [InlineData("""{"evm_limit":"cod"}""", "'code'")]
    public void WhatCannotBeDrivenIsRefused(string plan, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => runs.Run(plan)).Message);
}
