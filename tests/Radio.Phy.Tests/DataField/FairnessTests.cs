namespace Radio.Phy.Tests;

public class FairnessTests
{
    [Theory]
    [InlineData("pas,code-rate=3/4,shaper=none", "pas")]
    [InlineData("pas,code-rate=3/4,shaper=none,code=ldpc", "pas,shaper=ccdm,n=100")]
    [InlineData(
        "pas,layout=ht40,qam=16,code-rate=2/3,shaper=none",
        "pas,layout=ht40,code=ldpc,code-length=1296,code-rate=2/3,rate=4/3"
    )]
    [InlineData(
        "pas,layout=ht20,qam=256,code=ldpc,code-rate=2/3,shaper=none",
        "pas,layout=ht20,qam=256,code-rate=3/4,rate=8/3"
    )]
    public void EqualRatesTakeEqualAirtimeAtEveryLength(string uniform, string shaped)
    {
        (Mode first, Mode second) = (Mode.Parse(uniform), Mode.Parse(shaped));
        Assert.All(Enumerable.Range(1, Mode.MaxPsduLength), length =>
            Assert.Equal(DataFieldCodec.Plan(first, length, 1).Symbols, DataFieldCodec.Plan(second, length, 1).Symbols)
        );
    }

    [Theory]
    [InlineData(200, 8)]
    [InlineData(204, 8)]
    [InlineData(215, 8)]
    [InlineData(216, 9)]
    public void TheOnlyOverheadIsTheTail(int length, int symbols) =>
        Assert.Equal(symbols, DataFieldCodec.Plan(Mode.Parse("pas"), length, 1).Symbols);

    [Theory]
    [InlineData("pas,code-rate=3/4,shaper=none")]
    [InlineData("pas,code-rate=3/4,shaper=none,code=ldpc")]
    [InlineData("pas")]
    [InlineData("pas,shaper=oess,n=7")]
    [InlineData("pas,shaper=laroia,mantissa=6")]
    [InlineData("pas,shaper=shell,n=16")]
    [InlineData("pas,shaper=ccdm,n=80")]
    [InlineData("pas,composition=37:30:19:10")]
    [InlineData("pas,code-rate=2/3,rate=1.5")]
    [InlineData("pas,qam=16,code-rate=1/2,rate=0.75")]
    [InlineData("pas,qam=256,code-rate=3/4")]
    [InlineData("pas,layout=ht40,code-rate=2/3,rate=4/3")]
    [InlineData("pas,qam=256,code=ldpc,rate=3,n=162")]
    public void MeanPowerIsOneForShortFramesAndZeroPayloads(string text)
    {
        Mode mode = Mode.Parse(text);
        Assert.InRange(MeanPowerDb(mode, 4000, frame => AllModes.RandomPsdu(8, frame)), -0.03, 0.03);
        Assert.InRange(MeanPowerDb(mode, 127, _ => new byte[1500]), -0.03, 0.03);
    }

    private static double MeanPowerDb(Mode mode, int frames, Func<int, byte[]> psdu)
    {
        var codec = new DataFieldCodec();
        return Decibels.FromPower(
            Enumerable
                .Range(0, frames)
                .Average(frame => codec.Send(mode, psdu(frame), 1 + frame % 127).Points.Average(point => point.Power))
        );
    }
}
