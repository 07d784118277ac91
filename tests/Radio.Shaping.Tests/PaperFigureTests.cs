using Radio.Shaping.Ccdm;

namespace Radio.Shaping.Tests;

/// <summary>The paper's examples, to the digits of a separate exact recomputation.</summary>
public class PaperFigureTests
{
    [Theory]
    [InlineData(8, 4, 28, 4, 1.0620, 20.842, null)]
    [InlineData(8, 32, 408, 56, 1.7557, 383.82, 0.934)]
    [InlineData(8, 96, 1120, 168, 1.7503, 1096.92, 1.111)]
    [InlineData(8, 216, 2456, 378, 1.7520, 2433.21, 1.183)]
    [InlineData(8, 216, 1680, 324, 1.5019, 1667.68, 1.277)]
    [InlineData(8, 216, 1328, 288, 1.3363, 1319.23, 1.262)]
    [InlineData(16, 6, 374, 16, 2.6674, 280.91, 0.577)]
    [InlineData(16, 54, 2302, 144, 2.6681, 2215.05, 1.156)]
    [InlineData(16, 162, 6514, 432, 2.6667, 6429.71, 1.291)]
    public void EverySphereShaperHasTheReferenceFigures(
        int ask,
        int length,
        int maxEnergy,
        int bits,
        double rate,
        double energy,
        double? gainDb
    )
    {
        foreach (string kind in new[] { "ess", "laroia", "shell" })
        {
            var request = new ShaperRequest(kind, ask, length);
            Assert.Equal(maxEnergy, (request with { Bits = bits }).Build().MaxEnergy);
            var figures = new ShaperFigures((request with { MaxEnergy = maxEnergy }).Build());
            Assert.Equal(bits, figures.Shaper.Bits);
            Assert.Equal(rate, figures.Rate, 0.00005);
            Assert.Equal(energy, figures.AverageEnergy, 0.005);
            if (gainDb is double expected)
            {
                Assert.Equal(expected, figures.GainDb, 0.0005);
            }
        }
    }

    [Fact]
    public void TheSmallTrellisHasNineteenSequences()
    {
        Shaper shaper = new ShaperRequest("ess", 8, 4) { MaxEnergy = 28 }.Build();
        Assert.Equal(19, Oracle.FromLimbs(shaper.Count));
        Assert.Equal("1,3,1,3", Oracle.Text(shaper.Shape(7)));
        Assert.Equal([11, 7, 1, 0], shaper.WholePmf.Select(p => Math.Round(19 * p, 10)));
        Assert.Equal(19.5, shaper.EnergyInUse, 1e-12);
    }

    [Fact]
    public void PruningTheSmallTrellisLeavesSeventeenSequences()
    {
        Shaper shaper = new ShaperRequest("oess", 8, 4) { MaxEnergy = 28 }.Build();
        Assert.Equal(17, Oracle.FromLimbs(shaper.Count));
        Assert.Equal(20, new ShaperFigures(shaper).AverageEnergy, 1e-12);
        Assert.Null(shaper.Deshape([2, 0, 0, 0]));
        Assert.Null(shaper.Deshape([0, 2, 0, 0]));
    }

    [Fact]
    public void TheRunningExampleHasItsPmfAndRateLoss()
    {
        var figures = new ShaperFigures(new ShaperRequest("ess", 8, 96) { MaxEnergy = 1120 }.Build());
        Assert.Equal([0.4256, 0.3206, 0.1800, 0.0738], figures.Pmf.Select(p => Math.Round(p, 4)));
        Assert.Equal(0.0232, figures.RateLoss, 0.00005);
    }

    [Fact]
    public void TwelveBitMantissasKeepTheRunningExample()
    {
        var figures = new ShaperFigures(new ShaperRequest("ess", 8, 96) { MaxEnergy = 1120, Mantissa = 12 }.Build());
        Assert.Equal(168, figures.Shaper.Bits);
        Assert.Equal(1.7500, figures.Rate, 0.0001);
        Assert.Equal(1097, figures.AverageEnergy, 0.3);
    }

    [Theory]
    [InlineData("ess", 8, 96, 1120, 0, 2114697, 507)]
    [InlineData("ess", 8, 96, 1120, 12, 250260, 36)]
    [InlineData("ess", 16, 6, 374, 10, 4277, 70)]
    [InlineData("lut", 16, 6, 374, 0, 1179648, 0)]
    [InlineData("shell", 8, 32, 408, 0, 16416, 155952)]
    public void StorageAndBitOperationsAreThePapersBounds(
        string kind,
        int ask,
        int length,
        int maxEnergy,
        int mantissa,
        long storageBits,
        long operations
    )
    {
        var request = new ShaperRequest(kind, ask, length) { MaxEnergy = maxEnergy, Mantissa = mantissa };
        Assert.Equal(
            new ShaperComplexity(storageBits, operations),
            new ShaperFigures(request.Build()).Complexity(request.Algorithm, mantissa)
        );
    }

    [Fact]
    public void ThePapersCompositionHasItsFigures()
    {
        var figures = new ShaperFigures(new ShaperRequest("ccdm", 8, 96) { Composition = [37, 30, 19, 10] }.Build());
        Assert.Equal(168, figures.Shaper.Bits);
        Assert.Equal(1272, figures.AverageEnergy, 1e-9);
        Assert.Equal(0.0995, figures.RateLoss, 0.00005);

        // The paper takes this gain at the 1.75 bits in use.
        Assert.Equal(0.47, figures.GainInUseDb, 0.005);
    }

    [Theory]
    [InlineData(96, 168, 1256, new[] { 37, 31, 18, 10 })]
    [InlineData(216, 378, 2592, new[] { 89, 69, 40, 18 })]
    public void TheSearchFindsTheCompositionOfLeastEnergy(int length, int bits, int energy, int[] composition)
    {
        var shaper = (CcdmShaper)new ShaperRequest("ccdm", 8, length) { Bits = bits }.Build();
        Assert.Equal(composition, shaper.Composition);
        Assert.Equal(energy, shaper.MaxEnergy);
        Assert.Equal(Oracle.Multinomial(composition), Oracle.FromLimbs(shaper.Count));
        Assert.Equal(
            bits,
            new ShaperRequest("ccdm", 8, length) { MaxEnergy = energy }
                .Build()
                .Bits
        );
    }

    [Theory]
    [InlineData(8, 40)]
    [InlineData(16, 11)]
    public void TheSearchAgreesWithTryingEveryComposition(int ask, int length)
    {
        static IEnumerable<int[]> All(int parts, int sum) =>
            parts == 1
                ?
                [
                    [sum],
                ]
                : Enumerable
                    .Range(0, sum + 1)
                    .SelectMany(first => All(parts - 1, sum - first).Select(rest => (int[])[first, .. rest]));

        var ranked = All(ask / 2, length)
            .Select(counts => (Counts: counts, Size: Oracle.Multinomial(counts)))
            .OrderBy(entry => Compositions.Weight(entry.Counts))
            .ThenByDescending(entry => entry.Size)
            .ToList();
        for (int bits = 0; bits <= Shapers.MaxBits(ShaperKind.Ccdm, ask, length); bits++)
        {
            Assert.Equal(
                ranked.First(entry => entry.Size.GetBitLength() > bits).Counts,
                CompositionSearch.Best(new Alphabet(ask), length, bits)
            );
        }
    }

    [Fact]
    public void ASphereLosesLessThanAShellAndAShellLessThanAComposition()
    {
        static double Loss(string kind) =>
            new ShaperFigures(new ShaperRequest(kind, 8, 96) { Bits = 168 }.Build()).RateLoss;
        Assert.InRange(Loss("single-shell"), Loss("ess") + 0.01, Loss("ccdm") - 0.01);
    }
}
