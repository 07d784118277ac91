using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Formats;
using Radio.Shaping;

namespace Radio.Phy.Tests;

public class PartialShapingTests
{
    private readonly DataFieldCodec codec = new();

    [Theory]
    [InlineData(0)]
    [InlineData(648)]
    [InlineData(1944)]
    public void EveryUniformTwinOfAStandardRateComesBackNearItsLimit(int codeLength)
    {
        foreach (ModeSpec spec in Uniform(codeLength).Where(spec => spec.BitsPerSubcarrier is < 4 or > 8))
        {
            // 6 dB a bit, and enough above capacity for the convolutional code.
            AssertComesBack(Mode.Of(spec), 200, 6 * spec.Rate.Value + 9);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1296)]
    public void EveryCodeRateFromSOverMComesBackOrIsRefusedAsSingular(int codeLength)
    {
        ModeSpec[] specs =
        [
            .. from spec in Uniform(codeLength)
            from shaped in Enumerable.Range(1, Math.Max(0, spec.BitsPerDimension - 1))
            where shaped <= spec.Rate.Value
            select spec.ShapedBy(ShaperKind.Ess, spec.Rate - new Fraction(1, 3)) with
            {
                GivenShapedBits = shaped,
                GivenBlockLength = 29,
            },
        ];
        ILookup<bool, ModeSpec> exists = specs.ToLookup(spec => Mode.TryCreate(spec) is not null);

        Assert.All(exists[true], spec => AssertComesBack(Mode.Of(spec), 333, 6 * spec.Rate.Value + 9));
        Assert.All(exists[false], spec => Assert.Contains("singular", ModeRules.Objection(spec)));
        Assert.InRange(exists[false].Count(), 0, codeLength == 0 ? specs.Length / 4 : 0);
    }

    [Theory]
    [InlineData("pas,qam=1024,code=ldpc,code-length=1944,rate=3.75,shaped-bits=3")]
    [InlineData("pas,qam=4096,code=ldpc,code-rate=1/2,rate=2.5,shaped-bits=2")]
    [InlineData("pas,qam=256,code-rate=2/3,rate=2.25,shaped-bits=2")]
    [InlineData("pas,code=ldpc,rate=1.75,weights=0:1:3")]
    public void ThePointsHaveUnitPowerAndThePmfThatTheReceiverAssumes(string text)
    {
        Mode mode = Mode.Parse(text);
        double[] expected = mode.Scheme.AmplitudePmf();
        var values = new List<float>();
        float unit = 0;
        for (int seed = 0; seed < 10; seed++)
        {
            (FieldHeader header, Iq[] points) = codec.Send(mode, AllModes.RandomPsdu(4000, seed));
            unit = codec.Grid(header).Unit;
            values.AddRange(Iq.AsFloats(points.AsSpan()));
        }

        ILookup<int, float> byLevel = values.ToLookup(value => (int)(Math.Abs(value) / unit / 2));
        Assert.Equal(0.5, values.Average(value => value * value), 0.002);
        Assert.All(expected, (p, level) =>
            Assert.Equal(p, (double)byLevel[level].Count() / values.Count, p == 0 ? 0 : 0.005)
        );
    }

    [Theory]
    [InlineData("pas,qam=4", "no amplitudes to shape")]
    [InlineData("pas,shaped-bits=3", "2 amplitude bits to shape, not 3")]
    [InlineData("pas,qam=1024,code-rate=1/2,shaped-bits=3", "at least 3/5")]
    [InlineData("pas,qam=256,code-rate=2/3", "shaped-bits=2")]
    [InlineData("pas,shaper=weighted", "needs weights")]
    [InlineData("legacy-54,shaper=weighted,rate=2", "needs weights")]
    [InlineData("pas,shaper=ess,weights=0:1:3:6", "Only the weighted shaper")]
    [InlineData("pas,weights=0:1:3:6:10", "4 amplitudes to weight")]
    [InlineData("pas,weights=0:1:3:511", "weights up to 510")]
    [InlineData("pas,weights=0:x", "at least two")]
    [InlineData("pas,qam=4096,rate=4.9,n=500", "fewer shaped bits")]
    [InlineData("pas,shaper=none,shaped-bits=1", "need a shaper")]
    public void WhatCannotExistIsRefusedByName(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Mode.Parse(text)).Message);

    [Fact]
    public void WeightsAreWrittenInTheirSmallestForm() =>
        Assert.Equal("pas,shaper=weighted,rate=1.5,weights=0:1:3", $"{Mode.Parse("pas,rate=1.5,weights=1:9:25:X")}");

    private static IEnumerable<ModeSpec> Uniform(int codeLength) =>
        from bits in (int[])[1, 2, 4, 6, 8, 10, 12]
        from rate in Enum.GetValues<CodeRate>()
        select PasFormat.Uniform(bits, rate) with
        {
            Ldpc = codeLength != 0,
            CodeLength = codeLength,
        };

    private void AssertComesBack(Mode mode, int length, double snrDb)
    {
        byte[] psdu = AllModes.RandomPsdu(length, 1);
        (FieldHeader header, Iq[] points) = codec.Send(mode, psdu);
        var again = new Iq[points.Length];

        Assert.True(codec.Receive(header, points, snrDb).Psdu.SequenceEqual(psdu), $"{mode}");
        codec.Remodulate(again);
        Assert.True(points.SequenceEqual(again), $"{mode}");
    }
}
