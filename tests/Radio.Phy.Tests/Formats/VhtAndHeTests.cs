using Radio.Phy.Decoding;
using Radio.Phy.Formats;
using Radio.Phy.Tests.Air;

namespace Radio.Phy.Tests.Formats;

public class VhtAndHeTests
{
    [Theory]
    [InlineData("vht20-mcs0", 6.5)]
    [InlineData("vht20-mcs8,gi=short", 86.7)]
    [InlineData("vht40-mcs9,gi=short", 200)]
    [InlineData("vht80-mcs9,code=ldpc,gi=short", 433.3)]
    [InlineData("he20-mcs0,gi=3.2", 7.3)]
    [InlineData("he20-mcs7,code=ldpc,gi=1.6,pe=8", 81.3)]
    [InlineData("he20-mcs11,ltf=4", 143.4)]
    public void ModesHaveTheRatesOfTheStandardsTables(string text, double mbps)
    {
        Mode mode = Mode.Parse(text);
        Assert.Equal(text, mode.ToString());
        Assert.Equal(mbps, mode.DataRate / 1e6, 0.051);
    }

    [Theory]
    [InlineData("vht20-mcs9", "no MCS 9 at 20 MHz", "vht20-mcs8")]
    [InlineData("he20-mcs11,code=bcc", "only with LDPC", "he20-mcs11")]
    [InlineData("he20-mcs3,gi=3.2,ltf=1", "ltf=1 with gi=0.8", "he20-mcs3,gi=3.2")]
    [InlineData("pas,gi=3.2", "Only layout=he20", "pas,layout=he20,gi=3.2")]
    public void WhatDoesNotExistIsRefusedWithItsReason(string text, string reason, string nearest)
    {
        string message = Assert.Throws<BadInputException>(() => Mode.Parse(text)).Message;
        Assert.Contains(reason, message, StringComparison.Ordinal);
        Assert.Contains($"'{nearest}'", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("vht20-mcs0,gi=short", 4000)]
    [InlineData("vht40-mcs9,code=ldpc", 11454)]
    [InlineData("vht80-mcs9,gi=short", 11454)]
    [InlineData("he20-mcs0,ltf=1", 4000)]
    [InlineData("he20-mcs9,gi=1.6", 11454)]
    [InlineData("he20-mcs11", 11454)]
    [InlineData("he20-mcs10,ltf=1", 4000)]
    [InlineData("he20-mcs4,code=ldpc,gi=3.2", 4000)]
    [InlineData("vht20-mcs8,shaper=ess,rate=2.5", 4095)]
    [InlineData("vht80-mcs9,gi=short,shaper=ess,rate=3", 4095)]
    [InlineData("pas,layout=vht80", 4095)]
    [InlineData("pas,layout=vht80,qam=256,code=ldpc,rate=3", 4095)]
    [InlineData("pas,layout=he20,code=ldpc", 4095)]
    [InlineData("pas,layout=he20,gi=3.2", 4095)]
    public void FramesComeBackThroughOffsetsOfBothClocks(string name, int longest)
    {
        Mode mode = Mode.Parse(name);
        var scene = new Scene(sampleRate: mode.Bandwidth);
        scene.Gap(400).Frame(name, 5).Gap(400).Frame(name, 201).Gap(400).Frame(name, longest).Gap(400);
        List<ReceivedFrame> frames = scene.Through(38, "cfo=150k,sfo=30").Receive();

        Assert.Equal(scene.Sent, frames.Select(Scene.Hex));
        Assert.All(frames, frame =>
            Assert.Equal((mode, Transmitter.SampleCount(mode, frame.Psdu.Length)), (frame.Mode, frame.SampleCount))
        );
    }

    [Theory]
    [InlineData("vht20-mcs0")]
    [InlineData("vht80-mcs2,code=ldpc")]
    [InlineData("he20-mcs0")]
    [InlineData("he20-mcs0,code=ldpc")]
    [InlineData("he20-mcs6")]
    [InlineData("he20-mcs11")]
    [InlineData("vht40-mcs8,shaper=ess,rate=2.5")]
    public void EveryLengthComesBackAndTheDecisionsGiveThePointsSent(string name)
    {
        Mode mode = Mode.Parse(name);
        (DataFieldCodec sender, DataFieldCodec receiver) = (new(), new());
        for (int length = 4; length < 600; length += 7)
        {
            byte[] psdu = AllModes.RandomPsdu(length, length);
            (FieldHeader header, Iq[] points) = sender.Send(mode, psdu, 1 + length % 127);
            DecodedField field = receiver.Receive(header, points, 50);
            Assert.True(field.FcsOk && field.Psdu.SequenceEqual(psdu) && field.Mode.Equals(mode), $"{length} bytes");

            var decided = new Iq[points.Length];
            receiver.Remodulate(decided);
            Assert.InRange(decided.Zip(points).Max(pair => (pair.First - pair.Second).Magnitude), 0, 1e-5);
        }
    }

    [Theory]
    [InlineData("vht20-mcs8,shaper=ess,rate=2.5", -3.9)]
    [InlineData("vht40-mcs9,shaper=ess,rate=3", -2.9)]
    public void ACompatibleFrameIsAGoodMpduOfLessPowerThatCanBeDeshapedAlone(string name, double mostPowerDb)
    {
        Mode mode = Mode.Parse(name);
        var scene = new Scene(sampleRate: mode.Bandwidth);
        ReceivedFrame frame = Assert.Single(scene.Frames(name, 3000, 1).Noise(40).Receive());
        var codec = new DataFieldCodec();

        Assert.True(frame.Aggregated && Fcs.IsValid(frame.OnAirPsdu.Span));
        Assert.True(codec.TryDeshape(frame.OnAirPsdu.Span[..^Fcs.Length], out DecodedField field));
        Assert.Equal((scene.Sent[0], mode), (Convert.ToHexStringLower(field.Psdu), field.Mode));
        double power = codec.Send(mode, frame.Psdu.ToArray()).Points.Average(point => point.Power);
        Assert.InRange(Decibels.FromPower(power), mostPowerDb - 0.5, mostPowerDb);
    }

    [Fact]
    public void TheLongestFrameAt80MhzGivesEveryPartButADamagedOne()
    {
        Mode mode = Mode.Parse("vht80-mcs9,gi=short");
        var scene = new Scene(sampleRate: 80e6);
        byte[][] parts = [.. Enumerable.Range(0, 32).Select(_ => scene.NextPsdu(9208))];
        byte[] joined = Aggregate.Join(mode, parts);
        joined[2] ^= 1;
        FieldHeader field = DataFieldCodec.PlanAggregate(mode, joined.Length, 9);
        var samples = new Iq[FrameGeometry.Of(field).Length];
        new Transmitter().Transmit(mode, field, joined, samples);

        Assert.Equal(
            parts[1..].Select(Convert.ToHexStringLower),
            scene.Add(samples).Noise(40).Receive().Select(Scene.Hex)
        );
        Assert.Throws<BadInputException>(() => DataFieldCodec.PlanAggregate(mode, joined.Length + 200, 9));
    }

    [Fact]
    public void APacketExtensionLengthensTheFrameAndIsNoPartOfTheModeReceived()
    {
        var scene = new Scene().Frames("he20-mcs5,pe=16", 300, 1).Noise(30);
        ReceivedFrame frame = Assert.Single(scene.Receive());

        Assert.Equal("he20-mcs5", frame.Mode.ToString());
        Assert.Equal(Transmitter.SampleCount(frame.Mode, 300) + 320, frame.SampleCount);
    }

    [Fact]
    public void TheLongGuardOutlastsTheEchoesThatCostLegacyFrames()
    {
        int Delivered(string mode) =>
            new Scene().Frames(mode, 1000, 100).Through(40, "hiperlan2-e,cfo=20k").CountDelivered();

        Assert.InRange(Delivered("legacy-54"), 0, 95);
        Assert.Equal(100, Delivered("he20-mcs7,gi=3.2"));
    }
}
