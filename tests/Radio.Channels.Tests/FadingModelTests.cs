using System.Numerics;
using MathNet.Numerics.Statistics;

namespace Radio.Channels.Tests;

public class FadingModelTests
{
    private const double Spacing = 312_500;

    [Theory]
    [InlineData("hiperlan2-a", 50)]
    [InlineData("hiperlan2-b", 99)]
    [InlineData("hiperlan2-c", 148.9)]
    [InlineData("hiperlan2-d", 138.5)]
    [InlineData("hiperlan2-e", 248.1)]
    [InlineData("tgn-b", 15.65)]
    [InlineData("tgn-d", 50)]
    public void DrawsHaveUnitPowerAndThePublishedDelaySpread(string name, double rmsDelayNs)
    {
        const int Draws = 20_000;
        FadingModel model = FadingModel.Parse(name)!;
        double[] delays = DelayProfile.All.Single(profile => profile.Name == name).DelaysNs;
        double[] powers = new double[model.PathCount];
        var paths = new Iq[model.PathCount];
        var random = new SeededRandom(1);
        for (int draw = 0; draw < Draws; draw++)
        {
            model.DrawPaths(ref random, paths);
            for (int i = 0; i < paths.Length; i++)
            {
                powers[i] += paths[i].Power / Draws;
            }
        }

        double mean = powers.Zip(delays, (power, delay) => power * delay).Sum();
        Assert.Equal(1, powers.Sum(), 0.01);
        Assert.Equal(
            rmsDelayNs,
            Math.Sqrt(powers.Zip(delays, (power, delay) => power * Math.Pow(delay - mean, 2)).Sum()),
            0.01 * rmsDelayNs
        );
    }

    // The power of a Rician gain has variance (2K + 1) / (K + 1)^2.
    [Theory]
    [InlineData("rayleigh", 1)]
    [InlineData("rician", 21.0 / 121)]
    public void FlatModelsFadeEachSubcarrierOnItsOwn(string name, double powerVariance)
    {
        var gains = new Iq[100_000];
        var random = new SeededRandom(2);
        FadingModel.Parse(name)!.DrawFrequencyResponse(ref random, new int[gains.Length], Spacing, gains);
        double[] powers = [.. gains.Select(gain => (double)gain.Power)];

        Assert.Equal(1, powers.Mean(), 0.01);
        Assert.Equal(powerVariance, powers.Variance(), 0.03 * powerVariance);
        Assert.Equal(0, Correlation.Pearson(powers[1..], powers[..^1]), 0.015);
    }

    [Theory]
    [InlineData("hiperlan2-a", 20e6, 28)]
    [InlineData("hiperlan2-d", 40e6, 58)]
    [InlineData("hiperlan2-e", 40e6, 58)]
    public void TheDelayLineHasTheFrequencyResponseOfTheSameDraw(string name, double sampleRate, int edge)
    {
        FadingModel model = FadingModel.Parse(name)!;
        int[] subcarriers = [.. Enumerable.Range(-edge, 2 * edge + 1)];
        var gains = new Iq[subcarriers.Length];
        var taps = new Iq[model.TapCount(sampleRate)];
        double worst = 0;
        for (int draw = 0; draw < 20; draw++)
        {
            SeededRandom first = new(3, draw),
                second = first;
            model.DrawFrequencyResponse(ref first, subcarriers, Spacing, gains);
            Assert.Equal(taps.Length, model.DrawTaps(ref second, sampleRate, taps));
            foreach ((int k, Iq gain) in subcarriers.Zip(gains))
            {
                Complex response = taps.Select(
                        (tap, n) =>
                            new Complex(tap.I, tap.Q)
                            * Complex.FromPolarCoordinates(
                                1,
                                -Math.Tau * k * Spacing * (n - FadingModel.FilterDelay) / sampleRate
                            )
                    )
                    .Aggregate(Complex.Add);
                worst = Math.Max(worst, (response - new Complex(gain.I, gain.Q)).Magnitude);
            }
        }

        Assert.InRange(worst, 0, 0.08);
    }

    [Fact]
    public void NamesAreReadInAnyCaseAndMisspellingsGetTheNearest()
    {
        Assert.Null(FadingModel.Parse("AWGN"));
        Assert.Equal("hiperlan2-d", FadingModel.Parse("HiperLAN/2-D")!.Name);
        Assert.Contains("'rayleigh'", Assert.Throws<BadInputException>(() => FadingModel.Parse("raleigh")).Message);
    }
}
