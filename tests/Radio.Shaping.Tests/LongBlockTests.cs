using System.Numerics;
using Radio.Shaping.Trellises;

namespace Radio.Shaping.Tests;

public class LongBlockTests
{
    public static TheoryData<ShaperKind, int> Kinds { get; } =
        new()
        {
            { ShaperKind.Ess, 0 },
            { ShaperKind.Ess, 12 },
            { ShaperKind.OptimumEss, 0 },
            { ShaperKind.Laroia, 0 },
            { ShaperKind.Laroia, 32 },
            { ShaperKind.ShellMapping, 0 },
            { ShaperKind.ShellMapping, 9 },
            { ShaperKind.Ccdm, 0 },
        };

    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(8, 96, 168, 0)]
    [InlineData(8, 96, 168, 12)]
    [InlineData(8, 216, 378, 0)]
    [InlineData(8, 97, 64, 0)]
    [InlineData(8, 65, 128, 0)]
    [InlineData(8, 64, 128, 0)]
    [InlineData(4, 324, 243, 0)]
    [InlineData(4, 1024, 40, 0)]
    [InlineData(16, 54, 144, 0)]
    [InlineData(16, 54, 144, 5)]
    [InlineData(16, 43, 129, 0)]
    public void EssMatchesThePrintedAlgorithmOnBigIntegers(int ask, int length, int bits, int mantissa)
    {
        Shaper shaper = Shapers.Build(new ShaperSpec(ShaperKind.Ess, ask, length, bits) { Mantissa = mantissa });
        var oracle = new Oracle.EnergyTrellis(ask, length, shaper.MaxEnergy, mantissa);
        Assert.Equal(oracle.Count(0, 0), Oracle.FromLimbs(shaper.Count));
        Assert.True(oracle.Count(0, 8) < BigInteger.One << bits, "A smaller sphere would do.");
        foreach (BigInteger index in Indices(shaper, 40))
        {
            byte[] levels = shaper.Shape(index);
            Assert.Equal(oracle.Shape(index), levels);
            Assert.Equal(index, shaper.Deshape(levels));
        }
    }

    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(4, 200, 60, true)]
    [InlineData(8, 216, 280, true)]
    [InlineData(8, 216, 280, false)]
    [InlineData(16, 100, 480, true)]
    public void TheWindowedKernelMatchesTheStepwiseOne(int ask, int length, int budget, bool sphere)
    {
        var trellis = new FullTrellis(new Alphabet(ask), length, budget, sphere ? Region.Sphere : Region.Shell);
        var shaper = new EssShaper(trellis, budget, trellis.BitLength(0, budget) - 1);
        var expected = new byte[length];
        foreach (BigInteger index in Indices(shaper, 300))
        {
            trellis.UnrankStepwise(0, length, budget, Oracle.ToLimbs(index, shaper.Bits), expected);
            Assert.Equal(expected, shaper.Shape(index));
            Assert.Equal(index, shaper.Deshape(expected));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void IndicesComeBackAtAnyLengthAndRate(ShaperKind kind, int mantissa)
    {
        var random = new SeededRandom(1, (int)kind, mantissa);
        for (int trial = 0; trial < 24; trial++)
        {
            int ask = 4 << random.Next(3);
            int length = 1 + random.Next(1600 / ask / (1 + trial % 3));
            var spec = new ShaperSpec(
                kind,
                ask,
                length,
                random.Next(Shapers.MaxBits(kind, ask, length) + (mantissa == 0 ? 1 : 0))
            )
            {
                Mantissa = mantissa,
            };
            Shaper shaper = Shapers.Build(spec);
            Assert.InRange(shaper.Bytes, 0, ShaperCost.Of(spec).Bytes);
            Assert.Equal(1, shaper.Pmf.Sum(), 1e-11);
            foreach (BigInteger index in Indices(shaper, 4))
            {
                byte[] levels = shaper.Shape(index);
                Assert.InRange(Oracle.Energy(levels), length, shaper.MaxEnergy);
                Assert.Equal(index, shaper.Deshape(levels));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ADamagedSequenceIsRefusedOrIsTheCodewordOfItsIndex(ShaperKind kind, int mantissa)
    {
        IShaper shaper = Shapers.Create(new ShaperSpec(kind, 8, 96, 168) { Mantissa = mantissa });
        var random = new SeededRandom(2);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            byte[] levels = shaper.Shape(Oracle.Random(ref random, shaper.Bits));
            (int from, int to) = (random.Next(96), random.Next(96));
            (levels[from], levels[to]) = (
                levels[to],
                trial % 2 == 0 ? levels[from] : (byte)random.Next(trial % 10 == 1 ? 256 : 4)
            );
            if (shaper.Deshape(levels) is BigInteger index)
            {
                Assert.Equal(levels, shaper.Shape(index));
            }
            else
            {
                refused++;
            }
        }

        Assert.InRange(refused, 40, 360);
        Assert.Null(shaper.Deshape([.. Enumerable.Repeat((byte)3, 96)]));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ThePmfIsThatOfRandomIndicesAndMappingAllocatesNothing(ShaperKind kind, int mantissa)
    {
        const int Blocks = 3000;
        IShaper shaper = Shapers.Create(new ShaperSpec(kind, 8, 75, 128) { Mantissa = mantissa });
        var random = new SeededRandom(3);
        (var index, var levels, var counts) = (new ulong[2], new byte[75], new double[4]);
        shaper.Shape(index, levels);
        shaper.TryDeshape(levels, index);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int block = 0; block < Blocks; block++)
        {
            (index[0], index[1]) = (random.NextUInt64(), random.NextUInt64());
            shaper.Shape(index, levels);
            shaper.TryDeshape(levels, index);
            foreach (byte level in levels)
            {
                counts[level]++;
            }
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.All(Enumerable.Range(0, 4), level =>
            Assert.Equal(shaper.Pmf[level], counts[level] / Blocks / 75, 0.003)
        );
    }

    [Fact]
    public void TheShapersThatFillShellsInOrderAgreeOnTheEnergyInUse()
    {
        double Energy(ShaperKind kind) => Shapers.Create(new ShaperSpec(kind, 8, 216, 378)).EnergyInUse;
        Assert.Equal(Energy(ShaperKind.Laroia), Energy(ShaperKind.OptimumEss), 1e-8);
        Assert.Equal(Energy(ShaperKind.Laroia), Energy(ShaperKind.ShellMapping), 1e-8);
        Assert.True(Energy(ShaperKind.Laroia) < Energy(ShaperKind.Ess) - 1);
    }

    // Random indices, both ends, and those on either side of a change of prefix, where a truncated comparison goes
    // wrong.
    private static List<BigInteger> Indices(Shaper shaper, int count)
    {
        var random = new SeededRandom(shaper.Length, shaper.Bits);
        List<BigInteger> indices = [0, (BigInteger.One << shaper.Bits) - 1];
        for (int i = 0; i < count; i++)
        {
            indices.Add(Oracle.Random(ref random, shaper.Bits));
            byte[] levels = shaper.Shape(indices[^1]);
            levels.AsSpan(random.Next(shaper.Length)).Clear();
            if (shaper.Deshape(levels) is { IsZero: false } first)
            {
                indices.AddRange([first, first - 1]);
            }
        }

        return indices;
    }
}
