using Radio.Shaping.Ccdm;

namespace Radio.Shaping.Tests;

/// <summary>Every rate of short blocks, against a sorted list of all sequences.</summary>
public class ExhaustiveTests
{
    public static TheoryData<int, int> Sizes { get; } =
        new()
        {
            { 4, 1 },
            { 4, 7 },
            { 4, 10 },
            { 8, 1 },
            { 8, 2 },
            { 8, 4 },
            { 8, 5 },
            { 8, 6 },
            { 16, 1 },
            { 16, 3 },
            { 16, 4 },
        };

    [Theory]
    [MemberData(nameof(Sizes))]
    public void EssIsTheSmallestSphereInLexicographicOrder(int ask, int length)
    {
        List<byte[]> cube = Oracle.Cube(ask, length);
        foreach (Shaper shaper in AtEveryRate(ShaperKind.Ess, ask, length))
        {
            Assert.Equal(LeastEnergy(cube, shaper.Bits), shaper.MaxEnergy);
            List<byte[]> sphere = [.. cube.Where(sequence => Oracle.Energy(sequence) <= shaper.MaxEnergy)];
            Assert.Equal(sphere.Count, Oracle.FromLimbs(shaper.Count));
            AssertCodebook(shaper, sphere, cube);
            AssertCodebook(new LookUpShaper(shaper), sphere, cube);
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void OptimumEssIsLexicographicAndLeavesOutOnlyTheOuterShell(int ask, int length)
    {
        List<byte[]> cube = Oracle.Cube(ask, length);
        foreach (Shaper shaper in AtEveryRate(ShaperKind.OptimumEss, ask, length))
        {
            HashSet<string> used = [.. Codebook(shaper).Select(Oracle.Text)];
            Assert.Equal(LeastEnergy(cube, shaper.Bits), shaper.MaxEnergy);
            Assert.All(cube.Where(sequence => Oracle.Energy(sequence) < shaper.MaxEnergy), sequence =>
                Assert.Contains(Oracle.Text(sequence), used)
            );
            Assert.Equal(cube.Select(Oracle.Energy).Order().Take(used.Count).Average(), shaper.EnergyInUse, 1e-10);
            AssertCodebook(shaper, cube.Where(sequence => used.Contains(Oracle.Text(sequence))), cube);
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void LaroiaGoesByEnergyAndThenLexicographically(int ask, int length)
    {
        List<byte[]> cube = Oracle.Cube(ask, length);
        Assert.All(AtEveryRate(ShaperKind.Laroia, ask, length), shaper =>
            AssertCodebook(shaper, cube.OrderBy(Oracle.Energy), cube)
        );
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void ShellMappingGoesByEnergyAndThenByItsHalves(int ask, int length)
    {
        static int[] Key(byte[] part) =>
            part.Length == 1
                ? [Oracle.Energy(part)]
                : [Oracle.Energy(part), .. Key(part[..(part.Length / 2)]), .. Key(part[(part.Length / 2)..])];

        List<byte[]> cube = Oracle.Cube(ask, length);
        List<byte[]> sorted = [.. cube.OrderBy(Key, Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b)))];
        Assert.All(AtEveryRate(ShaperKind.ShellMapping, ask, length), shaper => AssertCodebook(shaper, sorted, cube));
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void CcdmSpreadsItsIndicesEvenlyOverTheBestComposition(int ask, int length)
    {
        List<byte[]> cube = Oracle.Cube(ask, length);
        List<byte[][]> classes =
        [
            .. cube.GroupBy(sequence => Oracle.Text(sequence.Order())).Select(group => group.ToArray()),
        ];
        foreach (CcdmShaper shaper in AtEveryRate(ShaperKind.Ccdm, ask, length).Cast<CcdmShaper>())
        {
            int size = 1 << shaper.Bits;
            Assert.Equal(
                classes.Where(members => members.Length >= size).Min(members => Oracle.Energy(members[0])),
                shaper.MaxEnergy
            );
            byte[][] chosen = classes.Single(members =>
                shaper.Composition.Index().All(entry => members[0].Count(level => level == entry.Index) == entry.Item)
            );
            AssertCodebook(
                shaper,
                Enumerable.Range(0, size).Select(index => chosen[(index * chosen.Length + size - 1) / size]),
                cube
            );
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void ASingleShellCodeIsTheFirstShellThatIsLargeEnough(int ask, int length)
    {
        List<byte[]> cube = Oracle.Cube(ask, length);
        for (int bits = 0; 1 << bits <= cube.Count; bits++)
        {
            var spec = new ShaperSpec(ShaperKind.Ess, ask, length, bits);
            if (
                cube.GroupBy(Oracle.Energy)
                    .OrderBy(shell => shell.Key)
                    .FirstOrDefault(shell => shell.Count() >= 1 << bits) is
                { } first
            )
            {
                AssertCodebook(SingleShells.Build(spec), first, cube);
            }
            else
            {
                Assert.Throws<BadInputException>(() => SingleShells.Build(spec));
            }
        }
    }

    [Theory]
    [InlineData(ShaperKind.Ess, 8, 6, 2)]
    [InlineData(ShaperKind.Ess, 16, 4, 4)]
    [InlineData(ShaperKind.Ess, 4, 11, 3)]
    [InlineData(ShaperKind.Laroia, 8, 6, 3)]
    [InlineData(ShaperKind.Laroia, 4, 11, 4)]
    [InlineData(ShaperKind.ShellMapping, 8, 6, 2)]
    [InlineData(ShaperKind.ShellMapping, 4, 11, 3)]
    [InlineData(ShaperKind.ShellMapping, 16, 4, 3)]
    public void RoundedCountsKeepTheMapOneToOneAndInOrder(ShaperKind kind, int ask, int length, int mantissa)
    {
        List<byte[]> cube = Oracle.Cube(ask, length);
        Shaper exact = Shapers.Build(new ShaperSpec(kind, ask, length, Shapers.MaxBits(kind, ask, length)));
        for (int bits = 0; bits < exact.Bits; bits++)
        {
            Shaper shaper = Shapers.Build(new ShaperSpec(kind, ask, length, bits) { Mantissa = mantissa });
            AssertCodebook(
                shaper,
                Codebook(shaper).DistinctBy(Oracle.Text).OrderBy(sequence => exact.Deshape(sequence)),
                cube
            );
        }
    }

    private static IEnumerable<Shaper> AtEveryRate(ShaperKind kind, int ask, int length) =>
        Enumerable
            .Range(0, Shapers.MaxBits(kind, ask, length) + 1)
            .Select(bits => Shapers.Build(new ShaperSpec(kind, ask, length, bits)));

    private static int LeastEnergy(List<byte[]> cube, int bits) =>
        cube.Select(Oracle.Energy).Order().ElementAt((1 << bits) - 1);

    private static IEnumerable<byte[]> Codebook(Shaper shaper) =>
        Enumerable.Range(0, 1 << shaper.Bits).Select(index => shaper.Shape(index));

    // The first 2^k of `order` are the codebook, no other sequence deshapes, and the pmf and energy are theirs.
    private static void AssertCodebook(Shaper shaper, IEnumerable<byte[]> order, List<byte[]> cube)
    {
        List<byte[]> expected = [.. order.Take(1 << shaper.Bits)];
        Assert.Equal(expected.Select(Convert.ToHexString), Codebook(shaper).Select(Convert.ToHexString));
        Assert.Equal(
            Enumerable.Range(0, expected.Count),
            expected.Select(sequence => (int)(shaper.Deshape(sequence) ?? -1))
        );
        Assert.Equal(expected.Count, cube.Count(sequence => shaper.Deshape(sequence) is not null));
        Assert.Equal(expected.Average(Oracle.Energy), shaper.EnergyInUse, 1e-10);
        for (int level = 0; level < shaper.Ask / 2; level++)
        {
            Assert.Equal(
                expected.Average(sequence => sequence.Count(other => other == level)) / shaper.Length,
                shaper.Pmf[level],
                1e-12
            );
        }
    }
}
