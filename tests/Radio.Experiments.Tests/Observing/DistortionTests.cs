using Radio.Channels;

namespace Radio.Experiments.Tests;

public sealed class DistortionTests : IDisposable
{
    private const string Short = """ "frames":300,"target_fer":0.2 """;

    private readonly Runs runs = new();

    public void Dispose() => runs.Dispose();

    [Fact]
    public void AGainThatAnAmplifierInflatesIsWarnedOfAndSplit()
    {
        ExperimentSummary summary = ExperimentSummary.Of(runs.Run($$"""{"channel":"amplifier=4",{{Short}}}"""));
        GainSummary gain = summary.Gains[0];

        Assert.Contains(summary.Warnings, warning => warning.Contains("inflates") && warning.Contains("amplifier"));
        Assert.Equal(gain.GainDb!.Value - gain.IdealGainDb!.Value, gain.DistortionGainDb!.Value, 0.002);
        Assert.Equal(summary.Arms[0].LossDb!.Value - summary.Arms[1].LossDb!.Value, gain.DistortionGainDb.Value, 0.003);
    }

    [Theory]
    [InlineData("amplifier=3", "compression in an amplifier or an overloaded receiver")]
    [InlineData("bits=8,headroom=6", "compression in an amplifier or an overloaded receiver")]
    [InlineData("phase-noise=10k", "phase noise")]
    [InlineData("iq-gain=0.5,iq-phase=3", "IQ imbalance")]
    [InlineData("bits=5", "quantisation")]
    [InlineData("hiperlan2-e", "echoes past the guard interval")]
    [InlineData("hiperlan2-a,doppler=2k", "a channel that moves within a frame")]
    public void TheCauseIsFoundFromTheSamplesAlone(string fault, string cause)
    {
        var channel = new BuiltInChannel(ChannelSettings.Parse(fault), 20e6, seed: 1)
        {
            SignalPower = Decibels.ToPower(-12),
            NoisePower = 1e-4,
        };
        using var air = new AirLink(0, -300) { Through = channel };

        ExperimentResult result = runs.Run(
            """{"levels":-12,"frames":60,"target_fer":0.5}""",
            new() { Sink = air, Source = air }
        );

        Assert.Equal($"Likely cause: {cause}.", LikelyCause.Of(result));
    }

    [Fact]
    public void BurstsAreInterferenceAndNotNoise()
    {
        using var air = new AirLink(0, -50) { Jams = write => write % 4 == 0 };

        ExperimentResult result = runs.Run(
            """{"levels":-15,"frames":200,"target_fer":0.5}""",
            new() { Sink = air, Source = air }
        );

        Assert.StartsWith("Likely cause: interference", LikelyCause.Of(result));
        Assert.Equal(50, ExperimentSummary.Of(result).SnrOffsetDb!.Value, 0.15);
    }

    [Fact]
    public void OutsideDistortionIsNotCountedAsNoise()
    {
        using var air = new AirLink(7, -55) { Through = new(ChannelSettings.Parse("phase-noise=3k"), 20e6, seed: 1) };

        ExperimentSummary summary = ExperimentSummary.Of(runs.Run($"{{{Short}}}", new() { Sink = air, Source = air }));

        Assert.Equal(48, summary.SnrOffsetDb!.Value, 0.2);
        Assert.Contains(summary.Warnings, warning =>
            warning.Contains("error floor") && warning.Contains("phase noise")
        );
    }

    [Fact]
    [Trait("Category", "Long")]
    public void OutsideTheIdealReceiverMeetsTheRoomThatWasMeasuredAndSoDoesAReplay()
    {
        const string Room = @"delay_ns,re,im\n0,1,0\n150,0,0.8";
        ExperimentPlan known = ExperimentPlan.Parse(
            $$"""{"channel":"file=room","channel_data":"{{Room}}",{{Short}}}"""
        );
        using var air = new AirLink(7, -55) { Through = new(known.Channel!, 20e6, seed: 1) };

        ExperimentResult outside = runs.Run(known with { Channel = null }, new() { Sink = air, Source = air });
        ExperimentSummary measured = ExperimentSummary.Of(outside);
        ExperimentSummary replayed = ExperimentSummary.Of(
            runs.Run(known with { Channel = new() { Fading = Simulation.ChannelFiles.Read(outside.Folder) } })
        );
        ExperimentSummary truth = ExperimentSummary.Of(runs.Run(known));

        Assert.All(measured.Warnings, warning => Assert.StartsWith("The arms suit this channel badly", warning));
        Assert.Contains("multipath takes", measured.Gains[0].Explanation);
        foreach ((int index, ArmSummary arm) in truth.Arms.Index())
        {
            Assert.InRange(arm.IdealSnrAtTargetDb!.Value, 17.5, 30);
            Assert.Equal(arm.IdealSnrAtTargetDb.Value, measured.Arms[index].IdealSnrAtTargetDb!.Value, 0.5);
            Assert.Equal(arm.SnrAtTargetDb!.Value, replayed.Arms[index].SnrAtTargetDb!.Value, 0.5);
        }
    }

    [Fact]
    public void LostFramesShowTheChannelTooSoFadingIsNotFlattered()
    {
        using var air = new AirLink(0, -50) { Through = new(ChannelSettings.Parse("rician"), 20e6, seed: 1) };

        ExperimentResult result = runs.Run(
            """{"levels":"-20,-35","frames":600,"target_fer":0.5}""",
            new() { Sink = air, Source = air }
        );
        ObservedPoint weak = result.ObservedSweep.Single(point => point.Counts.LevelDb == -35);

        // Delivered frames alone are 1 dB stronger than the mean.
        Assert.InRange(weak.Counts.Count(0).Rate, 0.4, 0.9);
        Assert.Equal(
            -35,
            Decibels.FromPower(weak.Seen.Responses.Average(response => Decibels.ToPower(response.PowerDb))),
            0.5
        );
    }

    [Fact]
    public void APointThatFailsAboveTheWaterfallIsNamed()
    {
        var overloaded = new BuiltInChannel(ChannelSettings.Parse("amplifier=0"), 20e6, seed: 1)
        {
            SignalPower = Decibels.ToPower(-15),
        };
        using var air = new AirLink(0, -50) { Through = overloaded };

        ExperimentResult result = runs.Run(
            """{"levels":"-15,-32,-34,-35,-36,-37","frames":100,"target_fer":0.2}""",
            new() { Sink = air, Source = air }
        );

        Assert.Contains(ExperimentSummary.Of(result).Warnings, warning =>
            warning.Contains("leaves those points out: arm 1 at 3")
        );
    }

    [Fact]
    [Trait("Category", "Long")]
    public void AtMostTwoCleanRunsInAHundredWarn()
    {
        ExperimentPlan plan = ExperimentPlan.Parse("""{"snr":"14:0.5:17","frames":150,"target_fer":0.1}""");

        string[] warned =
        [
            .. Enumerable
                .Range(1, 100)
                .Select(seed => string.Concat(ExperimentSummary.Of(runs.Run(plan with { Seed = seed })).Warnings)),
        ];

        Assert.True(
            warned.Count(warning => warning != "") <= 2,
            string.Join('\n', warned.Where(warning => warning != ""))
        );
    }
}
