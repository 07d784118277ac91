using Radio.Pas;
using Radio.Phy.Formats;
using Radio.Shaping;

namespace Radio.Phy.Tests;

public class CompatibleFrameTests
{
    private static readonly Mode Shaped = Mode.Parse("legacy-54,shaper=ess,rate=2");

    private readonly DataFieldCodec codec = new();

    [Fact]
    public void TheStandardTransmitterSendsTheShapersAmplitudesInEveryMode()
    {
        foreach (Mode mode in AllModes.Compatible)
        {
            byte[] psdu = AllModes.RandomPsdu(600, 1);
            byte[] carrier = CarrierOf(mode, psdu);
            (FieldHeader header, Iq[] points) = codec.Send(mode.Carrier, carrier);
            Assert.True(Fcs.IsValid(carrier));
            Assert.Equal(codec.Send(mode, psdu).Points, points);

            // The blocks start in the header's last symbol. Outside the codebook, deshaping would fail.
            CompatibleLayout layout = CompatibleLayout.Of(mode);
            IShaper shaper = ShaperCache.Get(mode.Scheme.Shaper!);
            int first = (layout.Stretch.FewestSymbols - 1) * shaper.Length;
            int skipped = (shaper.Length - HeadDimensions(mode)) % shaper.Length;
            float scale = codec.Grid(header).Unit;
            byte[] levels =
            [
                .. Iq.AsFloats(points.AsSpan())
                    .ToArray()[(first + skipped)..^shaper.Length]
                    .Select(x => (byte)(Math.Abs(x) / scale / 2)),
            ];
            Assert.All(levels.Chunk(shaper.Length).SkipLast(1), block =>
                Assert.True(shaper.TryDeshape(block, new ulong[16]), mode.ToString())
            );
            Assert.True(levels.Length > 4 * shaper.Length);
        }
    }

    [Fact]
    public void ALongFrameSavesMoreThanTwoDecibels() =>
        Assert.InRange(
            Decibels.FromPower(codec.Send(Shaped, AllModes.RandomPsdu(1200, 1)).Points.Average(point => point.Power)),
            -2.65,
            -2.3
        );

    [Theory]
    [InlineData(0, true)]
    [InlineData(-4, true)]
    [InlineData(3, true)]
    [InlineData(-5, false)]
    public void ThePsduAloneGivesThePayloadWithOrWithoutItsFcs(int extraBytes, bool found)
    {
        byte[] psdu = AllModes.RandomPsdu(333, 2);
        byte[] carrier = CarrierOf(Shaped, psdu);
        Array.Resize(ref carrier, carrier.Length + extraBytes);
        Assert.Equal(found, new DataFieldCodec().TryDeshape(carrier, out DecodedField field));
        Assert.Equal(found, field.FcsOk && field.Psdu.SequenceEqual(psdu) && Shaped.Equals(field.Mode));
    }

    [Fact]
    public void ADamagedCarrierNeverGivesWrongBytesAsGood()
    {
        byte[] psdu = AllModes.RandomPsdu(100, 3);
        byte[] carrier = CarrierOf(Shaped, psdu);
        int failed = 0;
        for (int bit = 0; bit < 8 * carrier.Length; bit++)
        {
            carrier[bit / 8] ^= (byte)(1 << (bit % 8));
            bool good = codec.TryDeshape(carrier, out DecodedField field) && field.FcsOk;
            Assert.True(!good || field.Psdu.SequenceEqual(psdu));
            failed += good ? 0 : 1;
            carrier[bit / 8] ^= (byte)(1 << (bit % 8));
        }

        Assert.True(failed > 8 * psdu.Length);
    }

    [Fact]
    public void PriorsSaveFramesThatAnOrdinaryReceiverLoses()
    {
        (int ordinary, int ours) = (0, 0);
        for (int frame = 0; frame < 200; frame++)
        {
            byte[] psdu = AllModes.RandomPsdu(1200, frame);
            (FieldHeader header, Iq[] points) = codec.Send(Shaped, psdu);
            ours += codec.Receive(header, points, 17, frame).FcsOk ? 1 : 0;

            // An aggregate is never searched for a descriptor, so this is the pass without priors alone.
            ordinary += Fcs.IsValid(codec.Receive(header with { Aggregate = true }, points, 17, frame).Psdu) ? 1 : 0;
        }

        Assert.True(ours > ordinary + 10, $"{ours} against {ordinary}");
    }

    [Fact]
    public void ACarrierSentWithAnotherScramblerStateIsAnOrdinaryFrame()
    {
        byte[] carrier = CarrierOf(Shaped, AllModes.RandomPsdu(100, 4));
        (FieldHeader header, Iq[] points) = codec.Send(Shaped.Carrier, carrier, state: 5);
        DecodedField field = codec.Receive(header, points, 40);
        Assert.Equal(Shaped.Carrier, field.Mode);
        Assert.Equal(carrier, field.Psdu.ToArray());
    }

    [Fact]
    public void TheCarrierMustFitAStandardFrame()
    {
        int longest = DataFieldCodec.MaxPsduLength(Shaped);
        Assert.InRange(DataFieldCodec.Plan(Shaped, longest, 1).Length, Mode.MaxPsduLength - 27, Mode.MaxPsduLength);
        Assert.Contains(
            $"1 to {longest} bytes",
            Assert.Throws<BadInputException>(() => DataFieldCodec.Plan(Shaped, longest + 1, 1)).Message
        );
    }

    private static int HeadDimensions(Mode mode)
    {
        CodedSymbol symbol = CodedSymbol.Get(mode.DataSubcarriers, mode.BitsPerSubcarrier, mode.CodeRate);
        return InputSelector
            .Get(symbol, new((16 + 8 * CompatibleHeader.Size) % symbol.Steps, symbol.Steps, false))
            .ShapedDimensions.Count;
    }

    private byte[] CarrierOf(Mode mode, byte[] psdu) =>
        codec.OnAirPsdu(mode, psdu, DataFieldCodec.Plan(mode, psdu.Length, 93)).ToArray();
}
