using Radio.Host.Design;
using Radio.Pas.Design;
using Radio.Phy;
using Radio.Simulation;

namespace Radio.Host.Tests.Design;

public class ModeAdviceTests
{
    [Theory]
    [InlineData(8, 1.5, "awgn", "pas,code-rate=3/4,rate=1.5")]
    [InlineData(8, 1.5, "rayleigh", "pas,code-rate=2/3,rate=1.5")]
    [InlineData(8, 2.25, "awgn", "pas")]
    [InlineData(16, 3, "awgn", "pas,qam=256,code-rate=5/6,rate=3")]
    [InlineData(16, 2.667, "rayleigh", "pas,qam=256,code-rate=3/4,rate=8/3")]
    [InlineData(8, 2.5, "awgn", "pas,code-rate=5/6,shaper=none")]
    [InlineData(8, 2.9, "awgn", "pas,code-rate=5/6,shaper=none")]
    public void TheNearestModeIsThePapersChoiceOrTheClosestThatExists(
        int ask,
        double rate,
        string channel,
        string expected
    ) => Assert.Equal(Mode.Parse(expected), ModeAdvice.Nearest(new GapCurve(ask, rate, Channel(channel))).Mode);

    // The SNRs are from a separate floating-point program.
    [Theory]
    [InlineData("code-rate=3/4,shaper=none", 22.30)]
    [InlineData("code-rate=2/3,shaper=none", 20.47)]
    [InlineData("rate=3,n=162", 20.97)]
    [InlineData("rate=3,n=6", 21.67)]
    [InlineData("rate=8/3,n=162", 18.82)]
    public void TheForecastIsNearTheReferenceSimulations(string keys, double snrDb) =>
        Assert.Equal(snrDb, LdpcForecast.SnrDb(Mode.Parse($"pas,qam=256,code=ldpc,{keys}"), DesignChannel.Awgn), 0.25);

    [Theory]
    [InlineData("awgn", 14, 0.6)]
    [InlineData("rayleigh", 18, 2)]
    public void TheFastestModeWorksAtItsSnrButNotFarBelow(string channel, double snrDb, double lowerDb)
    {
        Mode mode = ModeAdvice.Fastest([4, 8, 16], Channel(channel), snrDb)!;
        var simulator = new FrameSimulator(
            new SimulationSettings
            {
                Mode = mode,
                Channel = channel,
                SnrsDb = [snrDb],
                Seed = 1,
            }
        );
        Assert.InRange(simulator.CountErrors(snrDb, 0, 4000), 0, 12);
        Assert.InRange(simulator.CountErrors(snrDb - lowerDb, 0, 2000), 8, 2000);
    }

    [Fact]
    public void RatesRiseWithTheSnrAndStayBelowTheNormalApproximation()
    {
        RateOutlook[] outlooks =
        [
            .. ((double[])[-20, 3, 10, 18.9, 60]).Select(snrDb =>
                RateOutlook.At(snrDb, [4, 8, 16], DesignChannel.Awgn, null)
            ),
        ];
        Assert.Null(outlooks[0].Mode);
        Assert.Equal(outlooks.Select(at => at.MaxRate).Distinct().Order(), outlooks.Select(at => at.MaxRate));
        Assert.All(outlooks, at => Assert.InRange(at.NormalApproximation, at.MaxRate, at.Capacity));
        Assert.Equal(8.0 / 3, outlooks[3].MaxRate, 0.05);
    }

    private static DesignChannel Channel(string name) => DesignChannel.All.Single(known => known.Name == name);
}
