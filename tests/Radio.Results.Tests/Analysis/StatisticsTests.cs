using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using Xunit.Abstractions;

namespace Radio.Results.Tests;

public class StatisticsTests(ITestOutputHelper output)
{
    private const double Target = 0.01;

    // None is a straight line on the probit scale, which the fit assumes.
    private static readonly Dictionary<string, Func<double, double>> Curves = new()
    {
        ["convolutional"] = snr => 1 - Math.Exp(-8000 * SpecialFunctions.Erfc(Math.Sqrt(0.2 * Decibels.ToPower(snr)))),
        ["ldpc"] = snr => 1 / (1 + Math.Exp(5 * (snr - 17))),
        ["fading"] = snr => 1 - Math.Exp(-Math.Pow(Decibels.ToPower(8 - snr), 2)),
    };

    // From R's binom.test.
    [Theory]
    [InlineData(0, 100, 0, 0.03621669)]
    [InlineData(5, 20, 0.08657147, 0.49104587)]
    [InlineData(100, 100, 0.96378331, 1)]
    public void ErrorRateIntervalsAreClopperPearson(long errors, long trials, double low, double high)
    {
        Assert.Equal(low, Statistics.ErrorRateInterval(errors, trials).Low, 1e-6);
        Assert.Equal(high, Statistics.ErrorRateInterval(errors, trials).High, 1e-6);
    }

    [Fact]
    public void RareErrorsGetThePoissonInterval()
    {
        (double low, double high) = Statistics.ErrorRateInterval(10, 1_000_000_000);

        Assert.Equal(ChiSquared.InvCDF(20, 0.025) / 2, low * 1e9, 0.01);
        Assert.Equal(ChiSquared.InvCDF(22, 0.975) / 2, high * 1e9, 0.01);
    }

    [Theory]
    [InlineData("convolutional", 0.5, 10_000, false)]
    [InlineData("convolutional", 1, 2000, false)]
    [InlineData("convolutional", 0.5, 300, false)]
    [InlineData("convolutional", 2, 1000, false)]
    [InlineData("ldpc", 0.25, 5000, false)]
    [InlineData("ldpc", 0.5, 5000, false)]
    [InlineData("fading", 1, 5000, false)]
    [InlineData("fading", 1, 5000, true)]
    [Trait("Category", "Long")]
    public void TheGainIntervalHoldsTheTrueGainNineteenTimesInTwenty(string name, double step, int frames, bool paired)
    {
        const int Runs = 300;
        const double TrueGain = 1.3;
        Func<double, double> curve = Curves[name];
        double crossing = Bisection.FindRoot(snr => curve(snr) - Target, 0, 40, 1e-6);
        var random = new Random(1);
        var gains = new List<Estimate>();
        for (int run = 0; run < Runs; run++)
        {
            double first = crossing - 6 - step * random.NextDouble();
            double[] snrs = [.. Enumerable.Range(0, (int)(12 / step)).Select(i => first + i * step)];
            Dictionary<double, long> baseline = snrs.ToDictionary(snr => snr, snr => Draw(random, curve(snr), frames));

            // In pairs that share their fading, the better arm fails only where the worse one does.
            Dictionary<double, long> other = snrs.ToDictionary(
                snr => snr,
                snr =>
                    paired
                        ? Draw(random, curve(snr + TrueGain) / curve(snr), baseline[snr])
                        : Draw(random, curve(snr + TrueGain), frames)
            );
            if (
                Statistics.Gain(Counts(baseline), Counts(other), Target, paired ? snr => other[snr] : null)
                is Estimate gain
            )
            {
                gains.Add(gain);
            }
        }

        double coverage = gains.Average(gain => gain.Low <= TrueGain && TrueGain <= gain.High ? 1.0 : 0);
        double mean = gains.Average(gain => gain.Value);
        double width = gains.Average(gain => gain.High - gain.Low);
        output.WriteLine(
            $"{name} {step} dB {frames}: coverage {coverage:F3}, mean {mean:F3}, width {width:F3}, {gains.Count} runs"
        );
        Assert.InRange(gains.Count, 0.97 * Runs, Runs);
        Assert.InRange(coverage, 0.915, 0.995);
        Assert.Equal(TrueGain, gains.Average(gain => gain.Value), 0.05 * step);

        IEnumerable<ErrorCount> Counts(Dictionary<double, long> errors) =>
            errors.Select(point => new ErrorCount(point.Key, point.Value, frames));
    }

    [Fact]
    public void AnExactProbitLineIsReadExactly()
    {
        IEnumerable<ErrorCount> line = Enumerable
            .Range(10, 12)
            .Select(snr => new ErrorCount(
                snr,
                (long)(1e8 * Normal.CDF(0, 1, Normal.InvCDF(0, 1, Target) - (snr - 17.3))),
                100_000_000
            ));
        Estimate crossing = Statistics.SnrAtRate(line, Target)!.Value;

        Assert.Equal(17.3, crossing.Value, 0.001);
        Assert.InRange(17.3, crossing.Low, crossing.High);
    }

    [Theory]
    [InlineData(900, 300, 40)]
    [InlineData(8, 2, 0)]
    [InlineData(0, 0, 0)]
    [InlineData(1000, 1000, 1000)]
    public void ATargetThatIsNotBracketedIsNotReached(int first, int second, int third) =>
        Assert.Null(Statistics.SnrAtRate(Curve(first, second, third), Target));

    [Fact]
    public void AJumpFromAllLostToNoneLostIsPlacedBetweenThePoints()
    {
        Estimate crossing = Statistics.SnrAtRate([new(10, 1000, 1000), new(20, 0, 1000)], Target)!.Value;

        Assert.InRange(crossing.Value, 10, 20);
        Assert.InRange(crossing.High - crossing.Low, 8, 11);
    }

    [Fact]
    public void AReceiverOverloadedAtTheTopDoesNotHideTheWaterfall() =>
        Assert.Equal(
            Statistics.SnrAtRate(Curve(400, 60, 5, 0), Target),
            Statistics.SnrAtRate(Curve(400, 60, 5, 0, 700, 1000), Target)!.Value
        );

    [Fact]
    public void PointsThatScatterWidenTheInterval()
    {
        Estimate smooth = Statistics.SnrAtRate(Curve(70, 45, 28, 17, 10, 6, 3, 2), Target)!.Value;
        Estimate scattered = Statistics.SnrAtRate(Curve(50, 75, 12, 35, 4, 12, 1, 2), Target)!.Value;

        Assert.InRange((scattered.High - scattered.Low) / (smooth.High - smooth.Low), 1.5, 10);
    }

    private static IEnumerable<ErrorCount> Curve(params int[] errors) =>
        errors.Select((count, i) => new ErrorCount(16 + i, count, 1000));

    // Counts the gaps between errors, which is quick when they are rare.
    private static long Draw(Random random, double rate, long trials)
    {
        if (rate > 0.5)
        {
            return trials - Draw(random, 1 - rate, trials);
        }

        long errors = 0;
        for (
            double at = 0;
            rate > 1e-12 && (at += Math.Ceiling(Math.Log(1 - random.NextDouble()) / Math.Log(1 - rate))) <= trials;

        )
        {
            errors++;
        }

        return errors;
    }
}
