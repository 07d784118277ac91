using Radio.Pas.Design;

namespace Radio.Pas.Tests.Design;

public class DesignCurveTests
{
    [Theory]
    [InlineData(8, 1.5, "awgn", 2.25, 0.96)]
    [InlineData(8, 1.5, "rician", 2.3, 0.89)]
    [InlineData(8, 1.5, "rayleigh", 2.65, 0.60)]
    [InlineData(8, 2.25, "awgn", 2.75, 0.83)]
    [InlineData(16, 3, "awgn", 3.6, 1.15)]
    public void TheBestSplitHasTheReferenceEntropyAndGain(
        int ask,
        double rate,
        string channel,
        double entropy,
        double gainDb
    )
    {
        var curve = new GapCurve(ask, rate, DesignChannel.All.Single(known => known.Name == channel));
        Assert.Equal(entropy, curve.Best.Entropy, 0.05);
        Assert.Equal(gainDb, curve.GainDb, 0.03);
        Assert.Equal(rate / curve.LabelBits, curve.Uniform.CodeRate, 1e-12);
        Assert.All(curve.Points, point => Assert.InRange(point.GapDb, curve.Best.GapDb, 30));
    }

    [Theory]
    [InlineData(4, 0.05)]
    [InlineData(4, 1.95)]
    [InlineData(8, 1)]
    [InlineData(16, 0.05)]
    [InlineData(16, 3.95)]
    public void RatesAtTheLimitsGiveFiniteGaps(int ask, double rate)
    {
        foreach (DesignChannel channel in new[] { DesignChannel.Awgn, DesignChannel.Rayleigh })
        {
            var curve = new GapCurve(ask, rate, channel);
            Assert.All(curve.Points, point => Assert.InRange(point.GapDb, 0, 30));
            Assert.InRange(curve.GainDb, 0, 1.6);
        }
    }

    [Theory]
    [InlineData(8, 0.049)]
    [InlineData(8, 2.951)]
    [InlineData(8, double.NaN)]
    [InlineData(6, 1.5)]
    public void RatesPastTheLimitsAreRefused(int ask, double rate) =>
        Assert.Throws<BadInputException>(() => new GapCurve(ask, rate, DesignChannel.Awgn));

    // Half a bit on BPSK needs an Eb/N0 of 0.187 dB, which at that rate is the SNR too.
    [Fact]
    public void OneAmplitudeGivesTheCapacityOfBpsk() =>
        Assert.Equal(0.187, new BitMetricRate([1, 0], DesignChannel.Awgn).SnrDbFor(0.5), 0.001);

    // In closed form it is exp(1 / SNR) E1(1 / SNR) / (2 ln 2).
    [Fact]
    public void RayleighCapacityMatchesItsClosedForm() =>
        Assert.Equal(
            Math.Exp(0.1) * MathNet.Numerics.SpecialFunctions.ExponentialIntegral(0.1, 1) / Math.Log(4),
            DesignChannel.Rayleigh.Capacity(10),
            1e-5
        );

    // ESS at 8/3 bits needs 18.82 dB, which the paper puts 1.4 dB from the approximation for 162 dimensions.
    [Fact]
    public void TheNormalApproximationIsWhereThePaperPutsIt()
    {
        Assert.Equal(18.82 - 1.4, DesignChannel.Awgn.NormalApproximationSnrDb(8.0 / 3, 162, 1e-3), 0.1);
        Assert.Equal(
            DesignChannel.Rayleigh.Capacity(10),
            DesignChannel.Rayleigh.NormalApproximation(10, int.MaxValue, 1e-3),
            1e-3
        );
    }
}
