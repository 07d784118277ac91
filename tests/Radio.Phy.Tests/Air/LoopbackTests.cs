using MathNet.Numerics;
using Radio.Phy.Formats;
using Radio.Phy.Headers;

namespace Radio.Phy.Tests.Air;

public class LoopbackTests
{
    public static TheoryData<string> Modes =>
        [
            "legacy-6",
            "legacy-9",
            "legacy-12",
            "legacy-18",
            "legacy-24",
            "legacy-36",
            "legacy-48",
            "legacy-54",
            "ht20-mcs0",
            "ht20-mcs4,gi=short",
            "ht20-mcs7,code=ldpc",
            "ht40-mcs1,gi=short",
            "ht40-mcs7",
            "ht40-mcs5,code=ldpc,gi=short",
            "pas",
            "pas,code-rate=3/4,shaper=none",
            "pas,qam=16,rate=1.5",
            "pas,qam=256,rate=3",
            "pas,layout=ht20",
            "pas,layout=ht40",
            "pas,code=ldpc,layout=ht40",
            "pas,shaper=ccdm",
            "legacy-54,shaper=ess,rate=2",
        ];

    [Theory]
    [MemberData(nameof(Modes))]
    public void FramesComeBackWithTheirModeAndPosition(string name)
    {
        Mode mode = Mode.Parse(name);
        var scene = new Scene(sampleRate: mode.Bandwidth);
        int longest = mode.Carrier.Equals(mode) ? Mode.MaxPsduLength : 3000;
        List<ReceivedFrame> frames = scene
            .Frame(name, 5)
            .Frame(name, 200)
            .Gap(7)
            .Frame(name, longest)
            .Noise(35)
            .Receive();

        Assert.Equal(scene.Sent, frames.Select(Scene.Hex));
        Assert.Equal(scene.Starts, frames.Select(frame => (int)frame.Sample));
        Assert.All(frames, frame =>
            Assert.Equal((mode, Transmitter.SampleCount(mode, frame.Psdu.Length)), (frame.Mode, frame.SampleCount))
        );
    }

    [Theory]
    [InlineData("legacy-54", 14)]
    [InlineData("legacy-6", 1)]
    [InlineData("legacy-6", 4095)]
    [InlineData("ht20-mcs7,gi=short", 14)]
    [InlineData("pas", 1)]
    public void AFrameIsDeliveredByItsLastSampleWithoutAFlush(string mode, int length)
    {
        byte[] psdu = [.. Enumerable.Range(1, length).Select(i => (byte)i)];
        for (int lead = 0; lead < 32; lead += length > 100 ? 32 : 1)
        {
            var frames = new List<ReceivedFrame>();
            new Receiver(new() { IncludeBadFcs = true }, frames.Add).Push([
                .. new Iq[lead],
                .. new Transmitter().Transmit(Mode.Parse(mode), psdu),
            ]);

            Assert.Equal(psdu, Assert.Single(frames).Psdu.ToArray());
        }
    }

    [Fact]
    public void FramesWithABadFcsComeOnlyOnRequest()
    {
        var scene = new Scene().Add(new Transmitter().Transmit(Mode.Parse("legacy-24"), new byte[100])).Noise(30);

        Assert.Empty(scene.Receive());
        Assert.Equal((1, 0), (scene.Counters!.BadFcs, scene.Counters.Frames));
        Assert.False(Assert.Single(scene.Receive(new() { IncludeBadFcs = true })).FcsOk);
    }

    [Theory]
    [InlineData(5e6)]
    [InlineData(10e6)]
    public void NarrowChannelsScaleTheCarrierOffset(double rate)
    {
        var scene = new Scene(sampleRate: rate).Frames("legacy-12", 300, 1).Through(30, "awgn,cfo=30k");

        Assert.InRange(Assert.Single(scene.Receive(new() { SampleRate = rate })).CfoHz, 29.8e3, 30.2e3);
    }

    [Theory]
    [InlineData(25e6)]
    [InlineData(30.72e6)]
    [InlineData(40e6)]
    public void OtherSampleRatesAreResampledAndTheNeighbourIsRejected(double rate)
    {
        var scene = new Scene().Frames("ht20-mcs7", 1000, 2).Frames("legacy-54", 500, 1);
        Iq[] native = [.. scene.Samples];
        double ratio = rate / 20e6;
        Iq[] fast =
        [
            .. Enumerable
                .Range(0, (int)(native.Length * ratio))
                .Select(n => Interpolate(native, n / ratio) + Iq.Rotation(Math.Tau * 12e6 / rate * n) * 3),
        ];

        List<ReceivedFrame> frames = Scene.Receive(fast, new() { SampleRate = rate }, 777, out _);

        Assert.Equal(scene.Sent, frames.Select(Scene.Hex));
        Assert.Equal(
            scene.Starts.Select(start => (long)Math.Round(start * ratio)),
            frames.Select(frame => frame.Sample)
        );
    }

    [Fact]
    public void AtFortyMegasamplesBothWidthsAreFoundAndNeitherCountsAsTheOthersFault()
    {
        var narrow = new Scene().Frames("legacy-24", 100, 20, gap: 203);
        Iq[] native = [.. narrow.Samples];
        var scene = new Scene(seed: 2)
            .Frames("ht40-mcs4", 100, 20, gap: 407)
            .Add(Enumerable.Range(0, 2 * native.Length).Select(n => Interpolate(native, n / 2.0)));

        List<ReceivedFrame> frames = scene.Noise(30).Receive(new() { SampleRate = 40e6 });

        Assert.Equal([.. scene.Sent, .. narrow.Sent], frames.Select(Scene.Hex));
        Assert.Equal(40, scene.Counters!.Detections);
    }

    [Fact]
    public void ALegacyFrameInOneHalfOfAWideChannelIsDecoded()
    {
        var narrow = new Scene().Frames("legacy-24", 100, 5, gap: 203);
        Iq[] native = [.. narrow.Samples];
        var scene = new Scene().Add(
            Enumerable
                .Range(0, 2 * native.Length)
                .Select(n => Interpolate(native, n / 2.0) * Iq.Rotation(-Math.PI / 2 * n))
        );

        Assert.Equal(
            narrow.Sent,
            scene.Noise(20).Receive(new() { SampleRate = 40e6, Bandwidth = 40e6 }).Select(Scene.Hex)
        );
    }

    [Theory]
    [InlineData(4.9e6, null, "too low")]
    [InlineData(20e6, 40e6, "too low")]
    [InlineData(20e6, 15e6, "not one of")]
    [InlineData(320.1e6, 20e6, "limit")]
    [InlineData(double.NaN, null, "too low")]
    public void ARateThatDoesNotFitIsRefused(double rate, double? bandwidth, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<BadInputException>(() =>
                    new Receiver(new() { SampleRate = rate, Bandwidth = bandwidth }, _ => { })
                )
                .Message
        );

    [Fact]
    public void AnAggregateGivesEachGoodPartPastADamagedOne()
    {
        var scene = new Scene();
        byte[][] parts = [scene.NextPsdu(101), scene.NextPsdu(60), scene.NextPsdu(77), scene.NextPsdu(1500)];
        byte[][] subframes = [.. parts.Select(Subframe)];
        subframes[1][2] ^= 1;
        subframes[2][30] ^= 1;
        byte[] psdu = [.. subframes[0], 0x00, 0x00, 0x14, 0x4E, .. subframes[1], .. subframes[2], .. subframes[3]];
        Mode mode = Mode.Parse("ht20-mcs5");
        var samples = new Iq[Transmitter.SampleCount(mode, psdu.Length)];
        new Transmitter().Transmit(
            mode,
            DataFieldCodec.Plan(mode, psdu.Length, 9) with
            {
                Aggregate = true,
            },
            psdu,
            samples
        );

        List<ReceivedFrame> frames = scene.Add(samples).Noise(30).Receive();

        Assert.Equal([parts[0], parts[3]], frames.Select(frame => frame.Psdu.ToArray()));
        Assert.All(frames, frame => Assert.True(frame.Aggregated));
        Assert.Equal(1, scene.Counters!.BadFcs);
    }

    [Fact]
    public void TheEmptyDelimiterHasTheCrcThatCardsSend() => Assert.Equal(0x14, SignalBits.Crc8(new byte[16]));

    [Theory]
    [InlineData(15, 0, false, false, 1, 0, 0)]
    [InlineData(3, 1, false, false, 1, 0, 0)]
    [InlineData(3, 0, false, true, 0, 1, 0)]
    [InlineData(3, 0, true, false, 0, 0, 1)]
    public void WhatCannotBeDecodedIsCountedByKindAndSkipped(
        int mcs,
        int stbc,
        bool wide,
        bool vht,
        int multiStream,
        int vhtCount,
        int other
    )
    {
        var scene = new Scene();
        Iq[] frame = new Transmitter().Transmit(Mode.Parse("ht20-mcs3"), scene.NextPsdu(200));
        byte[] bits = new byte[HtSignal.Bits];
        new HtSignal(mcs, wide, 200, false, stbc, false, false, 0).Write(bits);
        var writer = new PreambleWriter(CommonPreamble.Tones(1));
        Iq[] inPhase = [.. frame];
        writer.WriteSignal(bits, new Iq(0, 1), 1, frame);
        writer.WriteSignal(bits, new Iq(1, 0), 1, inPhase);

        // VHT-SIG-A turns only its second symbol.
        inPhase.AsSpan(400, vht ? 80 : 0).CopyTo(frame.AsSpan(400));
        scene.Add(frame).Frames("legacy-24", 14, 1).Noise(25).AssertAllDelivered();

        ReceiverCounters counters = scene.Counters!;
        Assert.Equal(
            (multiStream, vhtCount, other, 2),
            (counters.MultiStream, counters.Vht, counters.OtherUnsupported, counters.Detections)
        );
    }

    [Fact]
    public void AllocationDoesNotGrowWithSymbols()
    {
        Iq[] samples = [.. new Scene().Frames("legacy-6", 1500, 4).Noise(20).Samples];
        var receiver = new Receiver(new(), _ => { });
        receiver.Push(samples);

        long before = GC.GetAllocatedBytesForCurrentThread();
        receiver.Push(samples);

        // 501 symbols a frame: even 8 bytes a symbol would show.
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / 4, 1500, 3500);
    }

    private static byte[] Subframe(byte[] mpdu)
    {
        byte[] bits = new byte[16];
        SignalBits.Write(mpdu.Length << 4, bits);
        return
        [
            (byte)(mpdu.Length << 4),
            (byte)(mpdu.Length >> 4),
            (byte)SignalBits.Crc8(bits),
            0x4E,
            .. mpdu,
            .. new byte[-mpdu.Length & 3],
        ];
    }

    private static Iq Interpolate(Iq[] samples, double time)
    {
        const int Reach = 32;
        Iq sum = default;
        for (int n = Math.Max(0, (int)time - Reach + 1); n < Math.Min(samples.Length, (int)time + Reach); n++)
        {
            sum += samples[n] * (float)(Trig.Sinc(time - n) * Trig.Sinc((time - n) / Reach));
        }

        return sum;
    }
}
