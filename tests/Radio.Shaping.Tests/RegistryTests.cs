using Radio.Shaping.Trellises;

namespace Radio.Shaping.Tests;

public class RegistryTests
{
    private static readonly ShaperKind Taken = Shapers.Register("taken", 63, Ess);
    private static readonly IShaper Small = Shapers.Create(new(ShaperKind.Ess, 8, 4, 4));

    [Fact]
    public void ARegisteredKindIsBuiltLikeAnyOtherButTakesNoMantissa()
    {
        Assert.Equal(19.5, Shapers.Create(new(Taken, 8, 4, 4)).EnergyInUse, 1e-9);
        Assert.Contains(
            "taken shaper takes no mantissa",
            Refusal(() => Shapers.Create(new(Taken, 8, 4, 4) { Mantissa = 8 }))
        );
    }

    [Theory]
    [InlineData("ess", 1, "'ess' is taken")]
    [InlineData("none", 1, "'none' is taken")]
    [InlineData("ta-ken", 1, "'ta-ken' is taken")]
    [InlineData("other", 63, "taken, by 'taken'")]
    [InlineData("other", 0, "1 to 63")]
    [InlineData("other", 64, "1 to 63")]
    [InlineData("a,n=1", 1, "lower-case letters")]
    [InlineData("a\n", 1, "lower-case letters")]
    [InlineData("", 1, "lower-case letters")]
    public void ANameOrNumberThatCannotServeIsRefused(string name, int number, string cause)
    {
        Assert.NotNull(ShaperRegistry.Find(Taken));
        Assert.Contains(cause, Refusal(() => Shapers.Register(name, number, Ess)));
    }

    [Theory]
    [InlineData(10, 3, new[] { 0.5, 0.5, 0, 0 }, 20, "gave 3 bits")]
    [InlineData(11, 4, new[] { 0.5, 0.5 }, 20, "no Pmf of 4")]
    [InlineData(12, 4, new[] { 0.5, 0.4, 0, 0 }, 20, "add up to 1")]
    [InlineData(13, 4, new[] { 0.5, 0.5, 0, 0 }, 5, "EnergyInUse of 5, where its Pmf gives 20")]
    [InlineData(14, 4, new[] { 0.5, 0.5, 0, 0 }, double.NaN, "EnergyInUse of NaN")]
    public void AShaperWhoseFiguresDisagreeIsRefused(int number, int bits, double[] pmf, double energy, string cause)
    {
        ShaperKind kind = Shapers.Register($"flawed{number}", number, _ => new Claims(8, 4, bits, pmf, energy));

        Assert.Contains(cause, Refusal(() => Shapers.Create(new(kind, 8, 4, 4))));
    }

    // Indices 7 and 0 of the paper's example with N = 4 and Emax = 28.
    [Fact]
    public void BitsAreShapedBlockByBlockLeastSignificantFirst()
    {
        byte[] bits = [1, 1, 1, 0, 0, 0, 0, 0];

        int[] amplitudes = Small.ShapeBits(bits);

        Assert.Equal([1, 3, 1, 3, 1, 1, 1, 1], amplitudes);
        Assert.True(Small.TryDeshapeBits(amplitudes, out byte[] back));
        Assert.Equal(bits, back);
    }

    [Fact]
    public void BitsOfSeveralLimbsComeBack()
    {
        IShaper shaper = Shapers.Create(new(ShaperKind.Ess, 8, 96, 168));
        var random = new SeededRandom(1);
        byte[] bits = [.. Enumerable.Range(0, 3 * 168).Select(_ => (byte)random.Next(2))];

        Assert.True(shaper.TryDeshapeBits(shaper.ShapeBits(bits), out byte[] back));
        Assert.Equal(bits, back);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(2)]
    [InlineData(-1)]
    [InlineData(513)]
    public void ABlockOutsideTheCodebookGivesZerosAndSparesTheOthers(int amplitude)
    {
        Assert.False(Small.TryDeshapeBits([1, 3, 1, 3, amplitude, 1, 1, 3], out byte[] bits));
        Assert.Equal([1, 1, 1, 0, 0, 0, 0, 0], bits);
    }

    [Fact]
    public void PartBlocksAndOtherValuesThanBitsAreRefused()
    {
        Assert.Contains("blocks of 4 bits, not 5", Refusal(() => Small.ShapeBits(new byte[5])));
        Assert.Contains("byte 1 is 2", Refusal(() => Small.ShapeBits([0, 2, 0, 0])));
        Assert.Contains("blocks of 4 amplitudes, not 1", Refusal(() => Small.TryDeshapeBits([1], out _)));
    }

    [Theory]
    [InlineData(8, 1)]
    [InlineData(8, 33)]
    public void ATrellisRefusesWhatItsKernelsDoNotTake(int ask, int mantissa) =>
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            Trellis.Create(new Alphabet(ask), 8, 10, Region.Sphere, mantissa)
        );

    private static IShaper Ess(ShaperSpec spec) => Shapers.Create(spec with { Kind = ShaperKind.Ess });

    private static string Refusal(Func<object> action) => Assert.Throws<BadInputException>(action).Message;

    private sealed record Claims(int Ask, int Length, int Bits, IReadOnlyList<double> Pmf, double EnergyInUse) : IShaper
    {
        public void Shape(ReadOnlySpan<ulong> index, Span<byte> levels) => throw new NotSupportedException();

        public bool TryDeshape(ReadOnlySpan<byte> levels, Span<ulong> index) => throw new NotSupportedException();
    }
}
