namespace Radio.Shaping.Tests;

public class NestedSpheresTests
{
    [Theory]
    [InlineData(4, 256)]
    [InlineData(8, 256)]
    [InlineData(8, 100)]
    [InlineData(8, 3)]
    public void EveryRateAndLengthGivesTheSequencesOfItsOwnEss(int ask, int length)
    {
        var spheres = new NestedSpheres(new(ask), 256);
        var random = new SeededRandom(ask, length);
        foreach (int fullBits in (int[])[spheres.MostBits / 3, spheres.MostBits * 4 / 5, spheres.MostBits])
        {
            int budget = spheres.BudgetFor(fullBits) * length / 256;
            Shaper own = new EssFactory(ShaperKind.Ess, "ess", pruned: false).CreateForBudget(
                new(ShaperKind.Ess, ask, length, 0),
                budget
            );
            Assert.Equal(own.Bits, spheres.Bits(length, budget));
            for (int trial = 0; trial < 20; trial++)
            {
                var index = new ulong[spheres.IndexLimbs];
                for (int bit = 0; bit < own.Bits; bit++)
                {
                    index[bit / 64] |= (ulong)random.Next(2) << bit;
                }

                (byte[] expected, byte[] levels, ulong[] back) = (
                    new byte[256],
                    new byte[256],
                    new ulong[index.Length]
                );
                own.Shape(index, expected.AsSpan(256 - length));
                spheres.Shape([budget], [.. index], levels);
                spheres.Deshape([budget], levels, back);
                Assert.Equal(expected, levels);
                Assert.Equal(index, back);
            }
        }
    }

    [Fact]
    public void TheMeanEnergyIsThatOfAllSequencesInTheSphere()
    {
        int[] energies =
        [
            .. Enumerable
                .Range(0, 1 << 12)
                .Select(digits => Enumerable.Range(0, 6).Sum(n => (int)Math.Pow(2 * (digits >> (2 * n) & 3) + 1, 2))),
        ];

        Assert.Equal(
            energies.Where(energy => energy <= 6 + 8 * 9).Average() / 6,
            new NestedSpheres(new(8), 6).MeanEnergy(9),
            1e-9
        );
    }

    [Fact]
    public void LevelsOutsideTheSphereGiveZero()
    {
        ulong[] index = [7];
        new NestedSpheres(new(8), 4).Deshape(budgets: [5], [3, 0, 0, 0], index);

        Assert.Equal([0UL], index);
    }
}
