using System.Numerics;
using Radio.Shaping.Trellises;

namespace Radio.Shaping.Tests;

public class WeightedTests
{
    // The figures of these three come from a separate program, and the first also from kit-cel/ad-ess.
    [Fact]
    public void TheWeightsOfEssGiveItsSmallExample()
    {
        Shaper shaper = Build([0, 1, 3, 6], 8, 4, 6);
        IEnumerable<byte> levels = Enumerable.Range(0, 64).SelectMany(index => shaper.Shape(index));

        Assert.Equal((7, 82), (shaper.MaxEnergy, (int)Oracle.FromLimbs(shaper.Count)));
        Assert.Equal([114, 84, 46, 12], levels.Order().CountBy(level => level).Select(count => count.Value));
    }

    [Fact]
    public void ARisingPmfGivesFallingWeights()
    {
        int[] weights = AmplitudeWeights.FromPmf([0.1, 0.2, 0.3, 0.4], resolution: 5);
        Shaper shaper = Build(weights, 8, 10, 15);

        Assert.Equal([10, 5, 2, 0], weights);
        Assert.Equal((21, 36474), (shaper.MaxEnergy, (int)Oracle.FromLimbs(shaper.Count)));
    }

    [Fact]
    public void ALongBlockFollowsItsPmf()
    {
        double[] pmf = [0.5333, 0.3213, 0.1188, 0.0266];
        int[] weights = AmplitudeWeights.FromPmf(pmf, AmplitudeWeights.DefaultResolution);
        Shaper shaper = Build(weights, 8, 224, 336);

        Assert.Equal([0, 12, 35, 69], weights);
        Assert.Equal(2229, shaper.MaxEnergy);
        Assert.Equal(pmf, shaper.WholePmf.Select(p => Math.Round(p, 4)));
    }

    [Theory]
    [InlineData(96, 168, 0)]
    [InlineData(96, 168, 12)]
    [InlineData(5, 10, 0)]
    public void TheWeightsOfTheEnergiesGiveTheSequencesOfEss(int n, int bits, int mantissa)
    {
        IShaper ess = Shapers.Create(new(ShaperKind.Ess, 8, n, bits) { Mantissa = mantissa });
        Shaper[] twins = [Build([0, 1, 3, 6], 8, n, bits, mantissa), Build([1, 9, 25, 49], 8, n, bits, mantissa)];
        var random = new SeededRandom(1);
        for (int i = 0; i < 300; i++)
        {
            BigInteger index = Oracle.Random(ref random, bits);
            Assert.All(twins, twin => Assert.Equal(ess.Shape(index), twin.Shape(index)));
        }
    }

    [Theory]
    [InlineData("10,5,2,0", 8, 5)]
    [InlineData("0,1,3", 8, 6)]
    [InlineData("4,x,4,9", 8, 5)]
    [InlineData("7,0", 4, 10)]
    [InlineData("0,0,0,0", 8, 3)]
    [InlineData("0,2,2,500,9", 16, 4)]
    [InlineData("3,1,4,1,5,9,2,6", 16, 3)]
    [InlineData("3,1,4,1,5,9,2,6,5,3,5", 32, 3)]
    public void EveryCodebookIsTheLightestSphereInTheOrderOfItsBranches(string text, int ask, int n)
    {
        int[] weights = [.. text.Split(',').Select(weight => AmplitudeWeights.Parse(weight, "weights"))];
        int[] order =
        [
            .. Enumerable.Range(0, weights.Length).Where(level => weights[level] >= 0).OrderBy(level => weights[level]),
        ];
        List<byte[]> cube = Oracle.Cube(ask, n);
        byte[][] allowed =
        [
            .. cube.Where(path => path.Max() < order.Length)
                .Select(path => path.Select(branch => (byte)order[branch]).ToArray()),
        ];
        int Weight(byte[] levels) => levels.Sum(level => weights[level]);
        for (int bits = 0; 1 << bits <= allowed.Length; bits++)
        {
            Shaper shaper = Build(weights, ask, n, bits);
            int total = allowed.Select(Weight).Order().ElementAt((1 << bits) - 1);
            byte[][] used = [.. allowed.Where(levels => Weight(levels) <= total).Take(1 << bits)];

            Assert.Equal(total, shaper.MaxEnergy);
            Assert.Equal(used, Enumerable.Range(0, used.Length).Select(index => shaper.Shape(index)));
            Assert.Equal(
                used,
                cube.Where(levels => shaper.Deshape(levels) is not null).OrderBy(levels => shaper.Deshape(levels))
            );
            Assert.Equal(used.Average(Oracle.Energy), shaper.EnergyInUse, 1e-9);
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void RoundedCountsKeepItOneToOneAndInOrder(int mantissa)
    {
        Shaper shaper = Build([0, 2, 5, 11], 8, 6, 9, mantissa);
        byte[][] used = [.. Enumerable.Range(0, 1 << 9).Select(index => shaper.Shape(index))];

        Assert.Equal(used, Oracle.Cube(8, 6).Where(levels => shaper.Deshape(levels) is not null));
        Assert.Equal(Enumerable.Range(0, used.Length), used.Select(levels => (int)shaper.Deshape(levels)!));
    }

    // The estimate that sizes the table must never decide which shapers exist.
    [Fact]
    public void RandomWeightsHoldTheirBitsAndTheFastKernelsAgreeWithThePlainAlgorithm()
    {
        var random = new SeededRandom(2);
        for (int trial = 0; trial < 300; trial++)
        {
            var weights = new int[2 + random.Next(trial % 4 == 0 ? 15 : 7)];
            for (int level = 0; level < weights.Length; level++)
            {
                weights[level] = random.Next(1 << random.Next(7));
            }

            var spec = new ShaperSpec(ShaperKind.Weighted, 32, 1 + random.Next(60), 0) { Weights = weights };
            spec = spec with { Bits = random.Next(ShaperRegistry.Of(spec.Kind).MaxBits(spec) + 1) };
            var shaper = (WeightedShaper)Shapers.Create(spec);
            var trellis = new FullTrellis(spec.Branches, spec.Length, shaper.Budget, Region.Sphere);
            BigInteger index = Oracle.Random(ref random, spec.Bits);
            var path = new byte[spec.Length];
            trellis.UnrankStepwise(0, spec.Length, shaper.Budget, Oracle.ToLimbs(index, 320), path);

            Assert.Equal(path.Select(branch => new AmplitudeWeights(weights).Levels[branch]), shaper.Shape(index));
            Assert.Equal(index, shaper.Deshape(shaper.Shape(index)));
        }
    }

    [Fact]
    public void AFourthPowerOrAPeakLimitLowersTheKurtosis()
    {
        double Kurtosis(int[] weights) => new ShaperFigures(Build(weights, 8, 64, 96)).Kurtosis;

        Assert.Equal(777 / 441.0, new ShaperFigures(Build([0, 0, 0, 0], 8, 4, 8)).Kurtosis, 1e-9);
        Assert.InRange(Kurtosis([1, 81, 625, 2401]), 1, Kurtosis([0, 1, 3, 6]) - 0.3);
        Assert.InRange(Kurtosis([0, 1, 3]), 1, Kurtosis([0, 1, 3, 6]) - 0.3);
    }

    [Theory]
    [InlineData(new[] { 0, 1, 2, 3, 4 }, 10, "4 amplitudes to weight, not 5")]
    [InlineData(new[] { 0, -1 }, 10, "at least two")]
    [InlineData(new[] { 0, -2 }, 10, "0 to 100000")]
    [InlineData(new[] { 0, 1, 3 }, 1600, "0 to 1584 bits")]
    [InlineData(new[] { 0, 99_999, 100_000 }, 1500, "past the limit")]
    public void WhatCannotExistIsRefused(int[] weights, int bits, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Build(weights, 8, 1000, bits)).Message);

    private static Shaper Build(int[] weights, int ask, int n, int bits, int mantissa = 0) =>
        Shapers.Build(new(ShaperKind.Weighted, ask, n, bits) { Weights = weights, Mantissa = mantissa });
}
