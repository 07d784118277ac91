using Radio.Shaping.Trellises;

namespace Radio.Shaping.Tests;

public class LimitTests
{
    private static readonly ShaperSpec Running = new(ShaperKind.Ess, 8, 96, 168);

    public static TheoryData<ShaperSpec, ShaperSpec, string> Limits { get; } =
        new()
        {
            { Running with { Length = 1024 }, Running with { Length = 1025 }, "1 to 1024" },
            { Running with { Length = 1, Bits = 0 }, Running with { Length = 0, Bits = 0 }, "1 to 1024" },
            { Running with { Bits = 192 }, Running with { Bits = 193 }, "0 to 192 bits" },
            { Running with { Bits = 0 }, Running with { Bits = -1 }, "0 to 192 bits" },
            { Running with { Ask = 64 }, Running with { Ask = 128 }, "not 128-ASK" },
            { Running with { Mantissa = 2 }, Running with { Mantissa = 1 }, "2 to 32" },
            { Running with { Mantissa = 32 }, Running with { Mantissa = 33 }, "2 to 32" },
            {
                Running with
                {
                    Kind = ShaperKind.Ccdm,
                    Bits = 182,
                },
                Running with
                {
                    Kind = ShaperKind.Ccdm,
                    Bits = 183,
                },
                "0 to 182 bits"
            },
            {
                Running with
                {
                    Kind = ShaperKind.OptimumEss,
                },
                Running with
                {
                    Kind = ShaperKind.OptimumEss,
                    Mantissa = 12,
                },
                "no mantissa"
            },
            { WithComposition(37, 30, 19, 10), WithComposition(37, 30, 19, 11), "add up to 96" },
            { WithComposition(37, 31, 18, 10), WithComposition(38, 31, 17, 10), "0 to 166 bits" },
        };

    [Theory]
    [MemberData(nameof(Limits))]
    public void AShaperAtALimitWorksAndOnePastItIsRefused(ShaperSpec atLimit, ShaperSpec past, string reason)
    {
        IShaper shaper = Shapers.Create(atLimit);
        Assert.Equal(0, shaper.Deshape(shaper.Shape(0)));
        Assert.Contains(
            reason,
            Assert.Throws<BadInputException>(() => Shapers.Create(past)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void MemoryAndWorkAreRefusedJustPastTheirLimits()
    {
        ShaperCost cost = ShaperCost.Of(Running);
        Assert.Null(new ShaperLimits(cost.Bytes, cost.Steps).Objection(Running));
        Assert.Contains(
            "MiB",
            new ShaperLimits(cost.Bytes - 1, cost.Steps).Objection(Running),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "steps",
            new ShaperLimits(cost.Bytes, cost.Steps - 1).Objection(Running),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void TheLargestEssIsAllowedOfflineButNotInAFrame()
    {
        var largest = new ShaperSpec(ShaperKind.Ess, 16, 1024, 3071);
        Assert.Null(ShaperLimits.Offline.Objection(largest));
        Assert.Throws<BadInputException>(() => ShaperCache.Get(largest));
        Assert.Throws<BadInputException>(() => ShaperCache.Get(largest with { Kind = ShaperKind.ShellMapping }));
        Assert.Throws<BadInputException>(() => Shapers.Create(largest with { Kind = ShaperKind.Laroia, Bits = 3072 }));
    }

    [Theory]
    [InlineData(4, 0)]
    [InlineData(8, 0)]
    [InlineData(16, 0)]
    [InlineData(8, 2)]
    [InlineData(16, 6)]
    public void TheTableSizedBeforehandIsLargeEnoughAtEveryRate(int ask, int mantissa)
    {
        var alphabet = new Alphabet(ask);
        foreach (int length in Enumerable.Range(1, 24).Concat([47, 96, 130]))
        {
            Trellis cube = Trellis.Create(alphabet, length, length * alphabet.MaxWeight, Region.Sphere, mantissa);
            for (int bits = 0; bits <= length * alphabet.BitsPerAmplitude; bits++)
            {
                Assert.True(
                    cube.BitLength(0, SphereSize.AmpleBudget(alphabet, length, bits, mantissa)) > bits,
                    $"N = {length}, k = {bits}"
                );
            }
        }
    }

    [Fact]
    public void TablesAndEnergiesAreRefusedJustPastTheirLimits()
    {
        var table = new ShaperRequest(ShaperRequest.LookUpTable, 8, 32) { Bits = 20 };
        Shaper largest = table.Build();
        Assert.Equal((1 << 20) - 1, largest.Deshape(largest.Shape((1 << 20) - 1)));
        Assert.Throws<BadInputException>(() => (table with { Bits = 21 }).Build());
        Assert.Throws<BadInputException>(() => (table with { Length = 33 }).Build());
        foreach (string kind in ShaperRequest.Kinds)
        {
            var lowest = new ShaperRequest(kind, 8, 12)
            {
                MaxEnergy = 12,
                Weights = kind == "weighted" ? [1, 9, 25, 49] : null,
            };
            Assert.Equal(0, lowest.Build().Bits);
            Assert.Throws<BadInputException>(() => (lowest with { MaxEnergy = 11 }).Build());
        }
    }

    [Fact]
    public void AnIndexWithTooManyBitsIsAnArgumentError() =>
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            Shapers.Create(Running).Shape([0, 0, 1UL << 40], new byte[96])
        );

    [Fact]
    public void TheCacheSharesEqualSpecsAndDropsTheLeastRecentlyUsed()
    {
        long limit = 3 * ShaperCost.Of(Running).Bytes;
        var cache = new BoundedShaperSet(limit);
        Assert.Same(cache.Get(WithComposition(37, 30, 19, 10)), cache.Get(WithComposition(37, 30, 19, 10)));
        IShaper kept = cache.Get(Running);
        IShaper dropped = cache.Get(Running with { Bits = 167 });
        for (int bits = 150; bits < 167; bits++)
        {
            Assert.Same(kept, cache.Get(Running));
            Assert.Equal(bits, cache.Get(Running with { Bits = bits }).Bits);
            Assert.InRange(cache.Bytes, 1, limit);
        }

        Assert.NotSame(dropped, cache.Get(Running with { Bits = 167 }));
    }

    private static ShaperSpec WithComposition(params int[] counts) =>
        Running with
        {
            Kind = ShaperKind.Ccdm,
            Composition = counts,
        };
}
