using Radio.Streaming;
using static Radio.Tests.Support.Streams;

namespace Radio.Soapy.Tests;

/// <summary>Rates, filters, offsets, channels and arguments on the real modules and on the profiles of the other drivers.</summary>
[Collection(StandIns.Collection)]
public sealed class DriverSettingsTests
{
    [SkippableFact]
    public void AB210TakesRatesAboveItsFirstClockAndMovesBetweenThem()
    {
        using var bench = new Bench();
        RadioSettings settings = bench.Model("b210");
        SoapyRadio radio = bench.Open(settings);
        Assert.Equal(20e6, radio.Actual.SampleRate);
        foreach (double rate in (double[])[40e6, 25e6, 30.72e6, 5e6])
        {
            radio.Retune(settings with { SampleRate = rate });
            Assert.Equal((rate, rate), (radio.Actual.SampleRate, radio.Actual.Bandwidth));
        }
    }

    [SkippableTheory]
    [InlineData("pluto", 20e6, "5 MS/s at most: USB 2")]
    [InlineData("hackrf", 25e6, "20 MS/s at most: USB 2")]
    [InlineData("hackrf", 0.5e6, "range of 1 to 20 MS/s")]
    [InlineData("bladerf", 62e6, "61.44 MS/s")]
    [InlineData("b210", 62e6, "61.44 MS/s at most")]
    [InlineData("n210", 40e6, "25 MS/s at most: gigabit Ethernet")]
    [InlineData("n210", 24e6, "offers is 25 MS/s: --sample-rate 25M may oversample to it.")]
    public void ARateThatTheRadioLacksIsRefusedWithTheReason(string model, double rate, string reason)
    {
        using var bench = new Bench();
        AssertRefused(bench, bench.Model(model) with { SampleRate = rate }, reason);
    }

    [SkippableTheory]
    [InlineData("hackrf", 20e6, 20e6)]
    [InlineData("hackrf", 11e6, 12e6)]
    [InlineData("bladerf", 20e6, 20e6)]
    [InlineData("b210", 20e6, 20e6)]
    [InlineData("n210", 20e6, 40e6)]
    [InlineData("lime", 20e6, 20e6)]
    [InlineData("pluto", 5e6, 5e6)]
    public void TheFilterPassesTheWholeChannel(string model, double rate, double filter)
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open(bench.Model(model) with { SampleRate = rate });
        ISampleSource receiver = bench
            .Open(bench.Model(model) with { SampleRate = rate, Transmit = false })
            .OpenReceiver();
        radio.OpenTransmitter().Write(Tone(4000, 0.4, 0.5f), endOfBurst: true, CancellationToken.None);
        Assert.Equal(0.5, Bench.Hear(receiver, 2000)[^1].Magnitude, 0.03);
        Assert.Equal(filter, radio.Actual.Bandwidth);
        Assert.NotNull(radio.Serial);
    }

    [SkippableFact]
    public void ABandwidthOfZeroClosesABladeRfsFilterAndIsRefused()
    {
        using var bench = new Bench();
        SoapyChannel bare = bench.Bare(bench.Model("bladerf"), Direction.Receive);
        bare.Bandwidth = 0;
        Assert.Equal(200e3, bare.Bandwidth);
        AssertRefused(bench, bench.Model("bladerf") with { Bandwidth = 0 }, "0.2 to 56 MHz");
    }

    [SkippableTheory]
    [InlineData("lime")]
    [InlineData("b210")]
    [InlineData("n210")]
    public void AnLoOffsetMovesTheOscillatorAndNotTheChannel(string model)
    {
        using var bench = new Bench();
        RadioSettings plain = bench.Model(model);
        SoapyRadio radio = bench.Open(plain with { LoOffset = 11e6 });
        SoapyRadio other = bench.Open(bench.Model(model) with { Transmit = false });
        ISampleSource receiver = other.OpenReceiver();
        SoapyTransmitter transmitter = radio.OpenTransmitter();
        foreach (double? offset in (double?[])[11e6, -5e6, null])
        {
            radio.Retune(plain with { LoOffset = offset });
            Assert.Equal((2.412e9, offset), (radio.Actual.Frequency, radio.Actual.LoOffset));
            transmitter.Write(Tone(3000, 0, 0.5f), endOfBurst: true, CancellationToken.None);
            Iq[] heard = Bench.Hear(receiver, 4000);
            Assert.InRange(Bench.Error([.. Enumerable.Repeat(heard[1000], 1000)], heard[1000..2000]), 0, 0.01);
        }
    }

    [SkippableFact]
    public void AnLoOffsetThatCannotWorkIsRefused()
    {
        using var bench = new Bench();
        AssertRefused(
            bench,
            bench.Model("b210") with
            {
                SampleRate = 40e6,
                LoOffset = 5e6,
            },
            "LO offset of 0 MHz at most"
        );
        AssertRefused(
            bench,
            bench.Model("n210") with
            {
                Frequency = 4.399e9,
                LoOffset = 10e6,
            },
            "LO offset of 1 MHz instead of 10"
        );
        AssertRefused(bench, bench.Model("hackrf") with { LoOffset = 1e6 }, "no digital mixer");
    }

    [SkippableFact]
    public void TheChosenChannelIsTunedAndStreamedAndAnAbsentOneIsRefused()
    {
        using var bench = new Bench();
        RadioSettings settings = bench.Model("b210") with { Channel = 1 };
        SoapyRadio radio = bench.Open(settings);
        ISampleSource receiver = radio.OpenReceiver();
        SoapyTransmitter transmitter = radio.OpenTransmitter();
        Assert.Equal(-6, Bench.LevelHeard(transmitter, receiver), 0.1);
        radio.Retune(settings with { Channel = 0, TxGain = 4 });
        Assert.Equal(-12, Bench.LevelHeard(transmitter, receiver), 0.1);

        AssertRefused(bench, bench.Model("b210") with { Channel = 2 }, "no receive channel 2. It offers: 0, 1.");
        SoapyRadio second = bench.Open(bench.Model("bladerf") with { Channel = 1 });
        Assert.Contains("invalid channel selection", Assert.Throws<RunFailedException>(second.OpenReceiver).Message);
    }

    [SkippableFact]
    public void TheUsersArgumentsOverrideOursAndBothAreRecorded()
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open(bench.Model("bladerf") with { StreamArgs = "buflen=2048, bufers=3" });
        Assert.Equal("buffers=128,buflen=2048,bufers=3", radio.Actual.StreamArgs);
        Assert.Equal(2048, radio.OpenReceiver().Read(new Iq[20_000], Eventually.Patience).Count);
        Assert.Contains(
            "may ignore the stream argument 'bufers'. It lists: buffers, buflen, transfers.",
            bench.Log.Text
        );

        Assert.Equal("num_recv_frames=256,num_send_frames=256", bench.Open(bench.Model("b210")).Actual.AddedDeviceArgs);
        Assert.Equal(
            "num_send_frames=256",
            bench.Open(bench.Model("b210", "num_recv_frames=32")).Actual.AddedDeviceArgs
        );
        Assert.Equal(
            50e6,
            bench.Open(bench.Model("n210") with { SampleRate = 50e6, StreamArgs = "WIRE=sc8" }).Actual.SampleRate
        );
        AssertRefused(
            bench,
            bench.Model("hackrf") with
            {
                StreamArgs = "buffers",
            },
            "'buffers' is not a stream argument"
        );
        AssertRefused(bench, bench.Model("hackrf") with { StreamArgs = "buffers=9999999" }, "from 2 to 1024");
    }

    [SkippableFact]
    public void ALimePortForAnotherBandIsPointedOutUnlessItWasChosen()
    {
        using var bench = new Bench();
        bench.Open(bench.Model("lime") with { RxAntenna = "LNAL" });
        Assert.Contains("transmit antenna port is BAND1, but BAND2", bench.Log.Text);
        Assert.DoesNotContain("LNAH", bench.Log.Text);
    }

    private static void AssertRefused(Bench bench, RadioSettings settings, string reason) =>
        Assert.Contains(reason, Assert.Throws<BadInputException>(() => bench.Open(settings)).Message);
}
