using Radio.Adaptation;
using Radio.Adaptation.Turns;
using Radio.Phy;

namespace Radio.Link.Tests.Auto;

public sealed class FalseFeedbackTests
{
    private static readonly Mode Robust = Mode.Parse("adaptive");

    [Fact]
    public void TheBytesAreThoseOfTheDocumentedFormat()
    {
        var control = new ControlFrame(0x04030201, 0x08070605)
        {
            Turn = 0x1110,
            Answers = 0x1312,
            WantsReply = true,
            PauseMilliseconds = 20,
            Oldest = 0x0100,
            End = 0x0102,
            Acknowledgement = new(0x1514, [0x06]),
            Report = new([0x30, 0x31], KnownMap: 0x1716),
        };
        var data = new DataFrame(1, 2, [new(0x0A09, new byte[] { 0xEE, 0xFF })]);

        Assert.Equal(
            Bytes("524C 01 01 01020304 05060708 1011 1213 01 14 0001 0201 1415 01 06 01 1617 3031"),
            control.ToPsdu()
        );
        Assert.Equal(Bytes("524C 01 00 01000000 02000000 090A 0200 EEFF"), data.ToPsdu());
        Assert.Equal(control.ToPsdu(), LinkFrame.Read(control.ToPsdu())!.ToPsdu());
        Assert.Equal(data.ToPsdu(), LinkFrame.Read(data.ToPsdu())!.ToPsdu());
    }

    [Theory]
    [InlineData("524C")]
    [InlineData("524C 02 00 01000000 02000000 090A 0200 EEFF")]
    [InlineData("524C 01 07 01000000 02000000")]
    [InlineData("524C 01 00 00000000 02000000 090A 0200 EEFF")]
    [InlineData("524C 01 00 01000000 02000000 090A 0300 EEFF")]
    [InlineData("524C 01 00 01000000 02000000 090A 0100 EEFF")]
    [InlineData("524C 01 01 01000000 02000000 1011 1213 01 14 0001 0201 1415 02 06")]
    [InlineData("524C 01 01 01000000 02000000 1011 1213 01 14 0001 0103 1415 00")]
    public void AMalformedFrameIsCountedAndDrawsNoReply(string hex)
    {
        var air = new ModelAir();
        air.B.Hear(air.Frame(Robust, Bytes(hex)), 0);
        Assert.Equal((1, true), (air.B.Totals.IgnoredFrames, air.B.Station.IsIdle));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void AfterASpellOfDamagedCopiesTheLinkIsWholeAgain(int seed)
    {
        var random = new SeededRandom(seed);
        var air = new ModelAir { A = new(1, AdaptiveArm.ShapedLoaded) { Wanted = int.MaxValue } };
        air.RunFor(0.3);
        int clean = PacketsIn(air, 0.3);
        int sentBefore = air.Log.Count(sent => !sent.IsData);
        const int Copies = 400;
        for (int copy = 0; copy < Copies; copy++)
        {
            bool data = random.Next(4) == 0;
            Transmission original = air.Log.FindLast(sent => sent.IsData == data)!;
            byte[] psdu = [.. original.Frame.Psdu];
            for (int changes = 1 + random.Next(4); changes > 0; changes--)
            {
                psdu[random.Next(random.Next(2) == 0 ? 28 : psdu.Length)] = (byte)random.Next(256);
            }

            (original.From == air.A ? air.B : air.A).Hear(air.Frame(Robust, psdu), air.Now);
            air.RunFor(0.001);
        }

        Assert.InRange(air.Log.Count(sent => !sent.IsData) - sentBefore, 1, 2 * Copies);
        air.RunFor(1.5);
        air.B.Received.Clear();
        Assert.InRange(PacketsIn(air, 0.3), 0.8 * clean, 1.2 * clean);
        Assert.Equal(Enumerable.Range(air.B.Received[0], air.B.Received.Count), air.B.Received);

        air.A.Wanted = 0;
        air.Settle(3);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(30_000)]
    [InlineData(65_000)]
    public void AFalseWindowMisleadsOnlyUntilTheNextTurn(int oldest)
    {
        var air = new ModelAir();
        air.A.Wanted = 5;
        air.Settle();
        var forged = new ControlFrame(air.A.Id, air.B.Id) { Oldest = (ushort)oldest, End = (ushort)oldest };
        air.B.Hear(air.Frame(Robust, forged.ToPsdu()), air.Now);
        air.A.Wanted = 10;
        air.Settle(1);

        Assert.Equal(Enumerable.Range(0, 10), air.B.Received);
    }

    [Fact]
    public void DataFramesThatNeverEndDoNotSilenceAStation()
    {
        var air = new ModelAir();
        air.A.Wanted = 1;
        air.Settle();
        byte[] endless = new DataFrame(air.B.Id, air.A.Id, []).ToPsdu();
        air.A.Wanted = 2;
        for (int frame = 0; frame < 1500; frame++)
        {
            air.A.Hear(air.Frame(Robust, endless), air.Now);
            air.RunFor(0.001);
        }

        Assert.Equal([0, 1], air.B.Received);
    }

    [Fact]
    public void AThirdStationCannotBreakIntoAnExchange()
    {
        var air = new ModelAir();
        air.A.Wanted = 200;
        air.RunFor(0.05);
        air.B.Hear(air.Frame(Robust, new ControlFrame(9, 0) { WantsReply = true }.ToPsdu()), air.Now);
        air.Settle();

        Assert.Equal(Enumerable.Range(0, 200), air.B.Received);
        Assert.Equal((1, 1), (air.B.Totals.Peers, air.B.Totals.IgnoredFrames));
    }

    private static byte[] Bytes(string hex) => Fcs.Append(Convert.FromHexString(hex.Replace(" ", "")));

    private static int PacketsIn(ModelAir air, double seconds)
    {
        int before = air.B.Received.Count;
        air.RunFor(seconds);
        return air.B.Received.Count - before;
    }
}
