using System.Numerics;
using Radio.Shaping.Arithmetic;
using Radio.Shaping.Trellises;

namespace Radio.Shaping.Tests;

[Trait("Category", "Kernel")]
public class BatchTests
{
    // The lengths give counts of 1 to 12 limbs, and last stages that are whole, short and of one amplitude.
    [Theory]
    [InlineData(4, 201, 60, true)]
    [InlineData(8, 5, 4, true)]
    [InlineData(8, 97, 128, true)]
    [InlineData(8, 216, 280, false)]
    [InlineData(8, 400, 520, true)]
    [InlineData(16, 100, 480, true)]
    [InlineData(32, 20, 300, true)]
    public void ManyBlocksOfAnyBudgetsMatchTheStepwiseAlgorithm(int ask, int length, int mostBudget, bool sphere)
    {
        var trellis = new FullTrellis(new Alphabet(ask), length, mostBudget, sphere ? Region.Sphere : Region.Shell);
        var random = new SeededRandom(ask, length);
        foreach (int blocks in (int[])[0, 1, 2, 7, 25, FullTrellis.MostBlocks])
        {
            int[] budgets = new int[blocks];
            ulong[] indices = new ulong[blocks * trellis.IndexLimbs];
            byte[] expected = new byte[blocks * length];
            for (int block = 0; block < blocks; block++)
            {
                budgets[block] = block % 3 == 0 ? random.Next(mostBudget) : mostBudget;
                ulong[] index = DrawIndex(ref random, trellis, budgets[block]);
                index.CopyTo(indices, block * index.Length);
                trellis.UnrankStepwise(0, length, budgets[block], index, expected.AsSpan(block * length));
            }

            (byte[] levels, ulong[] ranks) = (new byte[expected.Length], new ulong[indices.Length]);
            trellis.UnrankMany([.. budgets], [.. indices], levels);
            trellis.RankMany(budgets, expected, ranks);

            Assert.Equal(expected, levels);
            Assert.Equal(indices, ranks);
            Assert.All(budgets, left => Assert.InRange(left, 0, mostBudget));
        }
    }

    [Fact]
    public void ABlockOutsideTheCodebookGivesZeroAndSparesItsNeighbours()
    {
        // Of the 19 sequences in this sphere, 16 are in use. Index 7 is 1, 3, 1, 3.
        var shaper = (EssShaper)Shapers.Create(new(ShaperKind.Ess, 8, 4, 4));
        byte[] seventh = [0, 1, 0, 1];
        byte[] overspent = [0, 0, 1, 2];
        byte[] unused = [2, 0, 0, 0];
        ulong[] indices = [9, 9, 9, 9, 9];

        shaper.DeshapeMany([.. seventh, .. overspent, .. seventh, .. unused, .. seventh], indices);

        Assert.Equal([7UL, 0, 7, 0, 7], indices);
    }

    [Fact]
    public void WhatWouldLeaveTheTableIsRefused()
    {
        var trellis = new FullTrellis(new Alphabet(8), 4, 3, Region.Sphere);
        const int TooMany = FullTrellis.MostBlocks + 1;
        Action[] calls =
        [
            () => trellis.UnrankMany([3, 4], new ulong[2], new byte[8]),
            () => trellis.UnrankMany([3, 3], new ulong[1], new byte[8]),
            () => trellis.UnrankMany([3, 3], new ulong[2], new byte[7]),
            () => trellis.UnrankMany(new int[TooMany], new ulong[TooMany], new byte[4 * TooMany]),
            () => trellis.RankMany([3], [0, 0, 0, 4], new ulong[1]),
        ];
        Assert.All(calls, call => Assert.Throws<ArgumentOutOfRangeException>(call));
    }

    // The last indices, and those with few bits, lie at the edges of branches and so make guesses fail.
    private static ulong[] DrawIndex(ref SeededRandom random, FullTrellis trellis, int budget)
    {
        BigInteger total = Oracle.FromLimbs(trellis.Total(budget));
        int bits = trellis.BitLength(0, budget);
        BigInteger drawn = Oracle.Random(ref random, bits) % total;
        BigInteger index = random.Next(4) switch
        {
            0 => drawn >> random.Next(bits),
            1 => total - 1 - (drawn >> random.Next(bits + 1)),
            _ => drawn,
        };
        var limbs = new ulong[trellis.IndexLimbs];
        Limbs.Copy(Oracle.ToLimbs(index, bits), limbs);
        return limbs;
    }
}
