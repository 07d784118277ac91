using CsCheck;

namespace Radio.Phy.Tests;

public class RoundTripTests
{
    private readonly DataFieldCodec sender = new();
    private readonly DataFieldCodec receiver = new();

    [Theory]
    [InlineData("standard", 40)]
    [InlineData("uniform", 236)]
    [InlineData("shaped", 177)]
    [InlineData("compatible", 13)]
    public void BytesComeBackInEveryMode(string family, int count)
    {
        Mode[] modes =
        [
            .. family switch
            {
                "standard" => AllModes.Standard,
                "uniform" => AllModes.UniformPas,
                "shaped" => AllModes.ShapedPas,
                _ => AllModes.Compatible,
            },
        ];
        var random = new SeededRandom(1);
        foreach (Mode mode in modes)
        {
            foreach (int length in (int[])[1, 14, 15 + random.Next(300), DataFieldCodec.MaxPsduLength(mode)])
            {
                AssertRoundTrip(mode, length, 1 + random.Next(127));
            }
        }

        Assert.Equal(count, modes.Length);
    }

    [Theory]
    [InlineData("pas,shaper=oess")]
    [InlineData("pas,shaper=laroia,mantissa=12")]
    [InlineData("pas,shaper=shell,n=32")]
    [InlineData("pas,shaper=ccdm,n=100")]
    [InlineData("pas,composition=37:30:19:10")]
    [InlineData("pas,shaper=ccdm,code-rate=2/3,rate=1.5")]
    [InlineData("pas,n=1")]
    [InlineData("pas,n=7,code-rate=2/3,rate=1.3")]
    [InlineData("pas,rate=2.5")]
    [InlineData("pas,rate=0.6")]
    [InlineData("pas,qam=256,code=ldpc,rate=8/3,n=54,layout=ht20")]
    [InlineData("pas,code=ldpc,shaper=ccdm,n=216")]
    [InlineData("ht20-mcs7,gi=short,shaper=ccdm,rate=2")]
    [InlineData("legacy-24,shaper=ess,rate=0.7,n=50,mantissa=8")]
    public void BytesComeBackWithEveryShaperAndBlockLength(string text) =>
        Gen.Select(Gen.Int[1, 400], Gen.Int[1, 127], (length, state) => (length, state))
            .ForSeededCases(12, drawn => AssertRoundTrip(Mode.Parse(text), drawn.length, drawn.state));

    [Theory]
    [InlineData("legacy-6")]
    [InlineData("legacy-54,shaper=ess,rate=2")]
    [InlineData("ht40-mcs7,code=ldpc")]
    [InlineData("pas")]
    [InlineData("pas,code=ldpc,shaper=ccdm")]
    public void NoiseAndNonNumbersAreFailedFramesNotExceptions(string text)
    {
        (FieldHeader header, Iq[] points) = sender.Send(Mode.Parse(text), AllModes.RandomPsdu(100, 1));
        Assert.False(receiver.Receive(header, points, -20).FcsOk);
        foreach (float value in (float[])[0, float.NaN, float.PositiveInfinity, 1e30f])
        {
            Array.Fill(points, new Iq(value, -value));
            Assert.False(receiver.Receive(header, points, 20).FcsOk);
            Assert.False(receiver.Decode(header, points, Enumerable.Repeat(value, 108).ToArray()).FcsOk);
            receiver.Remodulate(points);
            Assert.All(points, point => Assert.True(float.IsFinite(point.Power)));
        }
    }

    [Theory]
    [InlineData("legacy-54")]
    [InlineData("legacy-54,shaper=ess,rate=2")]
    [InlineData("ht20-mcs7,code=ldpc")]
    [InlineData("pas,code-rate=2/3,rate=1.5")]
    [InlineData("pas,layout=ht40,code=ldpc")]
    public void AWarmCodecAllocatesNothing(string text)
    {
        Mode mode = Mode.Parse(text);
        byte[] psdu = AllModes.RandomPsdu(1500, 1);
        (FieldHeader header, Iq[] points) = sender.Send(mode, psdu);
        float[] snr = [.. Enumerable.Repeat(1000f, mode.DataSubcarriers)];
        long allocated = 0;
        for (int pass = 0; pass < 3; pass++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            sender.Encode(mode, psdu, 93, points);
            receiver.Decode(header, points, snr);
            receiver.Remodulate(points);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated);
    }

    private void AssertRoundTrip(Mode mode, int length, int state)
    {
        byte[] psdu = AllModes.RandomPsdu(length, state);
        (FieldHeader header, Iq[] points) = sender.Send(mode, psdu, state);
        DecodedField field = receiver.Receive(header, points, 40);
        Assert.True(field.Psdu.SequenceEqual(psdu) && field.FcsOk == length >= Fcs.Length, $"{mode}, {length} bytes");
        Assert.Equal(mode, field.Mode);

        // Encoding another frame in between must not touch the decisions.
        receiver.Send(mode, AllModes.RandomPsdu(length, -state), 128 - state);
        var decided = new Iq[points.Length];
        receiver.Remodulate(decided);
        Assert.True(decided.AsSpan().SequenceEqual(points), $"{mode}, {length} bytes, remodulated");
    }
}
