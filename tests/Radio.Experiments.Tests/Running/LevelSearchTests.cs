using MathNet.Numerics.Distributions;

namespace Radio.Experiments.Tests;

public class LevelSearchTests
{
    // Curves that fall a decade every so many dB, from steep LDPC to flat Rayleigh fading.
    [Theory]
    [InlineData(0.4, -30, 1.3, 1e-2)]
    [InlineData(1.1, -71.3, 1.3, 1e-2)]
    [InlineData(1.1, -40, 18, 1e-2)]
    [InlineData(1.1, -40, 1.3, 1e-4)]
    [InlineData(3.5, -50, 0.3, 1e-3)]
    [InlineData(10, -55, 0.6, 1e-2)]
    public void TheSweepBracketsTheTargetForEveryArmInFewPoints(
        double dbPerDecade,
        double knee,
        double gain,
        double target
    )
    {
        var plan = new ExperimentPlan { TargetFer = target };
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            double[] levels = LevelSearch.Find(plan, (level, turns) =>
                Point(level, turns, arm => Rate(level, arm), random)
            );

            Assert.InRange(levels.Length, 3, 24);
            Assert.All([0, 1], arm => Assert.InRange(target, 1.5 * Rate(levels[0], arm), Rate(levels[^1], arm) / 1.5));
        }

        double Rate(double level, int arm) => 1 - Math.Exp(-Math.Pow(10, (knee - arm * gain - level) / dbPerDecade));
    }

    [Fact]
    public void AReceiverOverloadedAtTheTopIsSearchedBelowThat()
    {
        var random = new Random(1);
        double[] levels = LevelSearch.Find(new(), (level, turns) =>
            Point(level, turns, _ => level > -25 ? 1 : Normal.CDF(0, 1, -50 - level), random)
        );

        Assert.InRange(levels[0], -47.5, -45);
    }

    [Fact]
    public void ADeadLinkIsSaidToBeDead() =>
        Assert.Contains(
            "No frame got through",
            Assert
                .Throws<RunFailedException>(() =>
                    LevelSearch.Find(new(), (level, turns) => Point(level, turns, _ => 1, new(1)))
                )
                .Message
        );

    private static PointRecord Point(double level, int turns, Func<int, double> rate, Random random) =>
        new(
            level,
            turns,
            [
                .. Enumerable
                    .Range(0, 2)
                    .Select(rate)
                    .Select(p => new ArmCounts { Delivered = turns - Binomial.Sample(random, p, turns) }),
            ]
        );
}
