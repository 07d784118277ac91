using Radio.Simulation.Goodput;

namespace Radio.Simulation.Tests.Goodput;

public class GoodputSummaryTests
{
    private static readonly double[] Snrs = [10, 14, 18, 22];

    [Fact]
    public void TheGainIsTheMeanHorizontalDistanceWhereBothCurvesReach()
    {
        // 3 (x - 10) against 2 (x - 10): from 0 to 24 the distance grows from 0 to 4 dB.
        GoodputGain gain = Summarise(2, (arm, snr, _) => (2 + arm) * (snr - 10)).Gains[0];

        Assert.Equal(2, gain.GainDb!.Value, 1e-9);
        Assert.Equal((0, 24), (gain.FromMbps, gain.ToMbps));
    }

    [Fact]
    public void NothingIsExtrapolated() => Assert.Null(Summarise(2, (arm, snr, _) => snr + 20 * arm).Gains[0].GainDb);

    [Fact]
    public void ACurveCountsFromItsLastZeroAndUpToItsPeak()
    {
        double[][] curves =
        [
            [0, 0, 10, 8],
            [0, 10, 20, 30],
        ];

        Assert.Equal(
            4,
            Summarise(1, (arm, snr, _) => curves[arm][Array.IndexOf(Snrs, snr)]).Gains[0].GainDb!.Value,
            1e-9
        );
    }

    [Theory]
    [InlineData(-1e-6)]
    [InlineData(0)]
    [InlineData(1e-6)]
    public void ACurveRisesFromTheEndOfItsPlateau(double slope)
    {
        // Level with the baseline up to 10, and then 4 dB ahead of it.
        double[][] curves =
        [
            [0, 10, 10 + slope, 20],
            [0, 10, 20, 30],
        ];

        GoodputGain gain = Summarise(1, (arm, snr, _) => curves[arm][Array.IndexOf(Snrs, snr)]).Gains[0];

        Assert.Equal(2, gain.GainDb!.Value, 1e-3);
    }

    [Fact]
    public void TheIntervalHoldsTheTrueGainNineteenTimesInTwenty()
    {
        var random = new SeededRandom(17);
        int held = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            double[] fades = [.. Enumerable.Range(0, 10).Select(_ => 2.0 * random.NextGaussian())];
            GoodputGain gain = Summarise(10, (arm, snr, run) =>
                3 * (snr + 1.5 * arm + fades[run]) + random.NextGaussian()
            ).Gains[0];
            held += gain.LowDb < 1.5 && gain.HighDb > 1.5 && gain.HighDb - gain.LowDb < 0.8 ? 1 : 0;
        }

        Assert.InRange(held, 368, 394);
    }

    [Fact]
    public void AnUnfinishedRunIsLeftOutWhole()
    {
        RunTally[] tallies = [.. Tallies(3, (_, snr, run) => snr + run)];

        GoodputSummary summary = GoodputSummary.Of(["a", "b"], Snrs, tallies[..^1]);

        Assert.Equal((2, 10.5), (summary.Runs, summary.Arms[0].Points[0].GoodputMbps));
    }

    private static GoodputSummary Summarise(int runs, Func<int, double, int, double> mbps) =>
        GoodputSummary.Of(["a", "b"], Snrs, Tallies(runs, mbps));

    private static IEnumerable<RunTally> Tallies(int runs, Func<int, double, int, double> mbps) =>
        from run in Enumerable.Range(0, runs)
        from arm in Enumerable.Range(0, 2)
        from point in Enumerable.Range(0, Snrs.Length)
        select new RunTally(arm, point, run)
        {
            Frames = 1,
            GoodputSum = 1e6 * mbps(arm, Snrs[point], run),
            PowerSum = 1,
        };
}
