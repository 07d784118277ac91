using Radio.Adaptation;
using Radio.Channels;
using Radio.Phy;
using Radio.Simulation.Goodput;

namespace Radio.Simulation.Tests.Goodput;

/// <summary>The controller with the real transmitter and receiver.</summary>
public class AdaptiveLinkTests
{
    private static readonly GoodputSettings Usual = new();

    [Theory]
    [InlineData("standard", 16, 26)]
    [InlineData("standard", 26, 16)]
    [InlineData("shaped-loaded", 16, 26)]
    [InlineData("shaped-loaded", 26, 16)]
    public void TwentyFramesAfterAStepOfTenDecibelsGoodputIsBack(string arm, double before, double after)
    {
        // The steady value is that of the same link on the same fading, which had the later SNR all along.
        double[] stepped = Goodputs(arm, frame => frame < 20 ? before : after, 70);
        double[] steady = Goodputs(arm, _ => after, 70);

        Assert.InRange(stepped[40..].Average() / steady[40..].Average(), 0.9, 1.1);
    }

    [Fact]
    public void ReportsShowTheTrueSnr()
    {
        var air = new SimulatedAir(ChannelSettings.Parse("awgn"), Usual.Layout, seed: 1);
        Mode mode = Mode.Parse("adaptive,qam=64,code-rate=3/4");
        ChannelReport report = Enumerable
            .Range(0, 8)
            .Select(frame => air.Send(mode, 4000, new(frame, 0, 0, 20)).Report!)
            .ToArray()[^1];

        // 56 of the 64 subcarriers share the power.
        Assert.Equal(20 + Decibels.FromPower(64.0 / 56), Enumerable.Range(0, 52).Average(report.SnrDb), 0.1);
    }

    [Fact]
    public void ARecordingThatStartsLateIsReadFromTheNextFlatFrameOn()
    {
        const int Start = 10;
        var (air, link) = (
            new SimulatedAir(Usual.Channel, Usual.Layout, 1),
            new DelayedFeedback(AdaptiveArm.ShapedLoaded, Usual, 0)
        );
        var recorded = new List<ReceivedFrame>();
        var latecomer = new Receiver(new(), recorded.Add);
        var delivered = new List<bool>();
        for (int frame = 0; frame < 110; frame++)
        {
            int before = recorded.Count;
            FrameFate fate = GoodputSimulator.Send(link, air, new(frame, 0, frame * Usual.Interval, 20));
            latecomer.Push(frame < Start ? [] : air.LastSamples);
            delivered.Add(fate.Delivered == recorded.Count > before);
        }

        Assert.InRange(latecomer.Counters.MissingMap, 1, MapKeeper.FramesBetweenKeys);
        Assert.DoesNotContain(false, delivered[(MapKeeper.FramesBetweenKeys + 4)..]);
        Assert.True(recorded.Count(frame => frame.Mode.Modulation == "loaded") > 30);
    }

    [Theory]
    [InlineData("hiperlan2-a,doppler=2")]
    [InlineData("hiperlan2-c,doppler=2")]
    [Trait("Category", "Long")]
    public void ShapingAndLoadingSavePowerAtEqualPower(string channel)
    {
        GoodputSummary summary = Measure(
            Short with
            {
                Channel = ChannelSettings.Parse(channel),
                Arms = ["standard", "shaped", "shaped-loaded"],
            }
        );

        Assert.InRange(summary.Gains[0].GainDb!.Value, 1.5, 2.5);
        Assert.InRange(summary.Gains[1].GainDb!.Value, 2.3, 3.6);
        Assert.All(summary.Arms, arm => Assert.InRange(arm.PowerDb, -0.03, 0.02));
    }

    [Fact]
    [Trait("Category", "Long")]
    public void TheBaselineIsNearHindsightAndGainsNothingOverItself()
    {
        GoodputSummary summary = Measure(Short with { Arms = ["standard", "standard", GoodputSettings.Hindsight] });

        Assert.InRange(0, summary.Gains[0].LowDb!.Value, summary.Gains[0].HighDb!.Value);
        Assert.NotEqual(0, summary.Gains[0].GainDb);
        Assert.InRange(summary.Gains[1].GainDb!.Value, 0.05, 0.5);
    }

    [Fact]
    [Trait("Category", "Long")]
    public void LosingAFifthOfTheFeedbackCostsUnderFivePercent()
    {
        GoodputSettings settings = Usual with { Arms = ["shaped-loaded"], SnrsDb = [20], Frames = 600 };
        double Goodput(double loss) => Measure(settings with { FeedbackLoss = loss }).Arms[0].Points[0].GoodputMbps;

        Assert.InRange(Goodput(0.2) / Goodput(0), 0.95, 1.01);
    }

    private static GoodputSettings Short => Usual with { SnrsDb = [12, 16, 20, 24, 28], Frames = 300 };

    private static GoodputSummary Measure(GoodputSettings settings)
    {
        var tallies = new List<RunTally>();
        GoodputSimulator.Run(settings, [], Environment.ProcessorCount, tallies.Add, default);
        return GoodputSummary.Of(settings.Arms, settings.SnrsDb, tallies);
    }

    private static double[] Goodputs(string arm, Func<int, double> snrDb, int frames)
    {
        var (air, link) = (
            new SimulatedAir(Usual.Channel, Usual.Layout, 1),
            new DelayedFeedback(AdaptiveArm.Parse(arm), Usual, 0)
        );
        return
        [
            .. Enumerable
                .Range(0, frames)
                .Select(frame =>
                    GoodputSimulator.Send(link, air, new(frame, 0, frame * Usual.Interval, snrDb(frame))).Goodput
                ),
        ];
    }
}
