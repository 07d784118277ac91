using System.Numerics;

namespace Radio.Shaping.Tests;

public class PartialTests
{
    // The table of arXiv 1904.04528, and its like for larger ASK, recomputed by a separate program.
    [Theory]
    [InlineData(16, 3, 162, 432, 6514, 39.690, 1.291)]
    [InlineData(16, 2, 162, 432, 1626, 40.699, 1.181)]
    [InlineData(16, 1, 162, 432, 402, 44.480, 0.796)]
    [InlineData(32, 2, 128, 448, 1016, 130.430, 1.159)]
    [InlineData(32, 3, 128, 448, 4056, 125.845, 1.315)]
    [InlineData(64, 3, 128, 576, 4056, 504.381, 1.312)]
    public void TheFiguresAreThoseOfTheLiterature(
        int ask,
        int shaped,
        int n,
        int bits,
        int emax,
        double energy,
        double gainDb
    )
    {
        Shaper shaper = new ShaperRequest("ess", ask, n) { Bits = bits, ShapedBits = shaped }.Build();
        double average = new ShaperFigures(shaper).AverageEnergy / n;

        Assert.Equal((bits, emax), (shaper.Bits, shaper.MaxEnergy));
        Assert.Equal(energy, average, 0.0005);

        // The table sets the whole code's energy against uniform ASK of the rate in use.
        Assert.Equal(gainDb, Decibels.FromPower((Math.Pow(4, 1 + (double)bits / n) - 1) / (3 * average)), 0.0005);
    }

    [Theory]
    [InlineData(ShaperKind.Ess, 16, 2, 4, 6)]
    [InlineData(ShaperKind.Ess, 64, 3, 2, 4)]
    [InlineData(ShaperKind.OptimumEss, 16, 2, 3, 4)]
    [InlineData(ShaperKind.Laroia, 32, 1, 3, 2)]
    [InlineData(ShaperKind.ShellMapping, 32, 2, 3, 4)]
    [InlineData(ShaperKind.Ccdm, 16, 2, 4, 3)]
    [InlineData(ShaperKind.Weighted, 16, 2, 4, 5)]
    public void SequencesGoByTheInnerIndexAndThenByTheLastGrayBits(
        ShaperKind kind,
        int ask,
        int shaped,
        int n,
        int innerBits
    )
    {
        int unshaped = int.Log2(ask) - 1 - shaped;
        var innerSpec = new ShaperSpec(kind, 2 << shaped, n, innerBits)
        {
            Weights = kind == ShaperKind.Weighted ? [2, 0, 3] : null,
        };
        IShaper inner = Shapers.Create(innerSpec);
        IShaper shaper = Shapers.Create(
            innerSpec with
            {
                Ask = ask,
                Bits = innerBits + unshaped * n,
                ShapedBits = shaped,
            }
        );
        BigInteger? IndexOf(byte[] levels) =>
            levels.Aggregate(inner.Deshape([.. levels.Select(level => (byte)(level >> unshaped))]), (index, level) =>
                (index << unshaped) + ((level ^ (level >> 1)) & ((1 << unshaped) - 1))
            );

        List<byte[]> cube = Oracle.Cube(ask, n);
        byte[][] used = [.. cube.Where(levels => IndexOf(levels) is not null).OrderBy(IndexOf)];

        Assert.Equal(1 << shaper.Bits, used.Length);
        Assert.Equal(used, Enumerable.Range(0, used.Length).Select(index => shaper.Shape(index)));
        Assert.All(cube, levels => Assert.Equal(IndexOf(levels), shaper.Deshape(levels)));
        Assert.Equal(used.Average(Oracle.Energy), shaper.EnergyInUse, 1e-9);
    }

    [Theory]
    [InlineData(64, 3, 128, 576)]
    [InlineData(32, 2, 65, 200)]
    [InlineData(32, 0, 60, 200)]
    [InlineData(64, 0, 30, 130)]
    public void LongIndicesComeBack(int ask, int shaped, int n, int bits)
    {
        IShaper shaper = Shapers.Create(new(ShaperKind.Ess, ask, n, bits) { ShapedBits = shaped });
        var random = new SeededRandom(1);
        for (int i = 0; i < 200; i++)
        {
            BigInteger index = i == 0 ? (BigInteger.One << bits) - 1 : Oracle.Random(ref random, bits);
            Assert.Equal(index, shaper.Deshape(shaper.Shape(index)));
        }
    }

    [Theory]
    [InlineData(ShaperKind.Ess, 32, 9)]
    [InlineData(ShaperKind.Ess, 64, 11)]
    [InlineData(ShaperKind.Laroia, 64, 11)]
    public void FullShapingOfLargeAskIsInOrder(ShaperKind kind, int ask, int bits)
    {
        IShaper shaper = Shapers.Create(new(kind, ask, 3, bits));
        List<byte[]> cube = Oracle.Cube(ask, 3);
        int emax = cube.Select(Oracle.Energy).Order().ElementAt((1 << bits) - 1);
        IEnumerable<byte[]> sphere = cube.Where(levels => Oracle.Energy(levels) <= emax);
        byte[][] used = [.. (kind == ShaperKind.Ess ? sphere : sphere.OrderBy(Oracle.Energy)).Take(1 << bits)];

        Assert.Equal(used, Enumerable.Range(0, used.Length).Select(index => shaper.Shape(index)));
        Assert.Equal(
            used,
            cube.Where(levels => shaper.Deshape(levels) is not null).OrderBy(levels => shaper.Deshape(levels))
        );
    }

    [Theory]
    [InlineData(ShaperKind.OptimumEss)]
    [InlineData(ShaperKind.ShellMapping)]
    public void TheOtherSpheresOfLargeAskTakeTheLeastEnergy(ShaperKind kind)
    {
        IShaper shaper = Shapers.Create(new(kind, 64, 3, 11));
        byte[][] used = [.. Enumerable.Range(0, 1 << 11).Select(index => shaper.Shape(index))];

        Assert.Equal(
            Oracle.Cube(64, 3).Select(Oracle.Energy).Order().Take(used.Length),
            used.Select(Oracle.Energy).Order()
        );
        Assert.Equal(Enumerable.Range(0, used.Length), used.Select(levels => (int)shaper.Deshape(levels)!));
    }

    [Theory]
    [InlineData(ShaperKind.Ess, 16, 4, 300, "1 to 3 can be shaped")]
    [InlineData(ShaperKind.Ess, 64, 2, 200, "alone carry 300 bits")]
    [InlineData(ShaperKind.Ess, 64, 2, 501, "carries 0 to 200 bits")]
    [InlineData(ShaperKind.Ccdm, 64, 0, 300, "at most 3 bits")]
    public void WhatCannotExistIsRefused(ShaperKind kind, int ask, int shaped, int bits, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<BadInputException>(() => Shapers.Create(new(kind, ask, 100, bits) { ShapedBits = shaped }))
                .Message
        );
}
