using Radio.Phy.Formats;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;
using Radio.Phy.Tests.Air;

namespace Radio.Phy.Tests.Formats;

/// <summary>Each test changes a frame's signal fields to those of a kind that is not decoded.</summary>
public class SkippedKindTests
{
    private const int Length = 200;

    private readonly PreambleWriter writer = new(CommonPreamble.Tones(1));
    private readonly Scene scene = new();

    [Theory]
    [InlineData("vht_multi_user")]
    [InlineData("vht_multi_stream")]
    [InlineData("vht_other_width")]
    [InlineData("vht_other")]
    public void VhtKindsAreCountedByName(string kind)
    {
        (FieldHeader field, Iq[] frame) = Send("vht20-mcs3");
        VhtSignal signal = VhtSignal.Of(field);
        signal = kind switch
        {
            "vht_multi_user" => signal with { Group = 5 },
            "vht_multi_stream" => signal with { FurtherStreams = 1 },
            "vht_other_width" => signal with { Width = 2 },
            _ => signal with { Mcs = 9 },
        };
        byte[] bits = new byte[VhtSignal.Bits];
        signal.Write(bits);
        writer.WriteSignal(bits, SignalCodec.InPhase, firstSymbol: 1, frame, firstRotated: 1);

        Assert.Equal(1, AssertCountedAs(kind, frame).Vht);
    }

    [Theory]
    [InlineData("he_trigger_based")]
    [InlineData("he_multi_stream")]
    [InlineData("he_other_width")]
    [InlineData("he_dcm")]
    [InlineData("he_midambles")]
    [InlineData("he_other")]
    [InlineData("he_multi_user")]
    [InlineData("he_extended_range")]
    public void HeKindsAreCountedByName(string kind)
    {
        (FieldHeader field, Iq[] frame) = Send("he20-mcs3");
        FrameGeometry geometry = FrameGeometry.Of(field);
        HeSignal signal = HeSignal.Of(field, geometry);
        signal = kind switch
        {
            "he_trigger_based" => signal with { TriggerBased = true },
            "he_multi_stream" => signal with { Stbc = true },
            "he_other_width" => signal with { Width = 1 },
            "he_dcm" => signal with { Dcm = true },
            "he_midambles" => signal with { Doppler = true },
            "he_other" => signal with { Mcs = 12 },
            _ => signal,
        };
        int length = HePreamble.Covering(geometry.SymbolsAfterLegacySignal).Length;
        length += kind is "he_multi_user" or "he_extended_range" ? 1 : 0;
        HePreamble.Write(writer, new LegacySignal(0, length), signal, frame);
        if (kind == "he_extended_range")
        {
            writer.WriteSignal(new byte[SignalBits.PerSymbol], SignalCodec.Quadrature, firstSymbol: 3, frame);
        }

        Assert.Equal(1, AssertCountedAs(kind, frame).He);
    }

    [Fact]
    public void GreenfieldIsCountedByName()
    {
        (FieldHeader field, Iq[] frame) = Send("ht20-mcs3");
        byte[] bits = new byte[HtSignal.Bits];
        HtSignal.Of(field).Write(bits);
        writer.WriteSignal(bits, SignalCodec.Quadrature, firstSymbol: 0, frame);

        Assert.Equal(1, AssertCountedAs("greenfield", frame).Greenfield);
    }

    // With these lengths, one scrambler state makes SERVICE equal the first 16 bits of L-SIG.
    [Fact]
    public void ALegacyFrameThatStartsLikeItsOwnSignalFieldIsNoHeFrame()
    {
        byte[] bits = new byte[SignalBits.PerSymbol];
        for (int length = 8; length <= Mode.MaxPsduLength; length++)
        {
            new LegacySignal(0, length).Write(bits);
            if (Enumerable.Range(7, 9).All(i => bits[i] == (bits[i - 7] ^ bits[i - 4])))
            {
                int state = Coding.Scrambler.StateFromFirstBits(SignalBits.Read(bits.AsSpan(0, 7)));
                byte[] start = [0, 0, (byte)SignalBits.Read(bits.AsSpan(16))];
                Coding.Scrambler.Apply(start, state);
                byte[] psdu = Fcs.Append([start[2], .. new byte[length - 1 - Fcs.Length]]);
                var frame = new Iq[Transmitter.SampleCount(Mode.Parse("legacy-6"), length)];
                new Transmitter().Transmit(Mode.Parse("legacy-6"), psdu, frame, state);

                Assert.Equal(
                    frame[Timing.LegacySignalStart..Timing.LegacyPreamble],
                    frame[Timing.LegacyPreamble..][..Timing.Symbol]
                );
                scene.Gap(200).Add(frame).Sent.Add(Convert.ToHexStringLower(psdu));
            }
        }

        Assert.NotEmpty(scene.Sent);
        scene.Noise(20).AssertAllDelivered();
    }

    private (FieldHeader Field, Iq[] Frame) Send(string text)
    {
        Mode mode = Mode.Parse(text);
        return (DataFieldCodec.Plan(mode, Length, 1), new Transmitter().Transmit(mode, scene.NextPsdu(Length)));
    }

    private ReceiverCounters AssertCountedAs(string key, Iq[] frame)
    {
        scene.Gap(100).Add(frame).Frames("legacy-24", 14, 1).Noise(15).AssertAllDelivered();
        ReceiverCounters counters = scene.Counters!;
        Assert.Equal([key], SkippedKind.All.Where(kind => counters.Total(kind.Outcome) > 0).Select(kind => kind.Key));
        Assert.Equal((2, 0), (counters.Detections, counters.BadFcs));
        return counters;
    }
}
