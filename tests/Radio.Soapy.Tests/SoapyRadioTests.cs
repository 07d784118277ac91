using Radio.Streaming;
using static Radio.Tests.Support.Streams;

namespace Radio.Soapy.Tests;

public sealed class SoapyRadioTests
{
    [SkippableFact]
    public void SettingsAreReadBackFromTheDevice()
    {
        using var bench = new Bench();
        RadioSettings wanted = bench.Settings() with
        {
            Frequency = 5.18e9 + 0.4,
            SampleRate = 40e6,
            Bandwidth = 35.5e6,
            RxGain = 10.2,
            TxGain = 20.4,
            LoOffset = 11e6,
            RxAntenna = "tx/rx",
            TxAntenna = "tx2",
            ClockSource = "External",
        };
        RadioSettings expected = wanted with
        {
            Frequency = 5.18e9,
            Bandwidth = 36e6,
            RxGain = 10,
            TxGain = 20,
            RxGainStages = "AMP=10",
            TxGainStages = "AMP=20",
            RxAntenna = "TX/RX",
            TxAntenna = "TX2",
            ClockSource = "external",
        };
        Assert.Equal(expected, bench.Open(wanted).Actual);
    }

    [SkippableFact]
    public void WhatTheRadioCannotDoIsNamedWithWhatItCan()
    {
        using var bench = new Bench();
        RadioSettings sound = bench.Settings();
        (RadioSettings Settings, string Cause)[] mistakes =
        [
            (sound with { Frequency = 2412 }, "0.002412 MHz is outside this radio's range"),
            (sound with { SampleRate = 100e6 }, "0.1 to 61.44 MS/s"),
            (sound with { SampleRate = 20.004e6 }, "offers is 20 MS/s: --sample-rate 20M may oversample to it"),
            (sound with { TxGain = 60.5 }, "0 to 60 dB"),
            (sound with { RxAntenna = "LNAW" }, "It offers: RX, TX/RX."),
            (sound with { ClockSource = "gps" }, "internal, external"),
            (bench.Settings("duplex=half") with { LoOffset = 1e6 }, "no digital mixer"),
            (sound with { Device = "serial=1" }, "must name its driver"),
            (sound with { Device = "driver=absent" }, "virtual). On Debian"),
        ];
        Assert.All(mistakes, mistake =>
            Assert.Contains(mistake.Cause, Assert.Throws<BadInputException>(() => bench.Open(mistake.Settings)).Message)
        );
        Assert.Contains(
            "unknown argument 'bitz'",
            Assert.Throws<RunFailedException>(() => bench.Open("bitz=8")).Message
        );
    }

    [SkippableFact]
    public void ADeviceStaysOpenForItsOtherUsersAndItsStreams()
    {
        using var bench = new Bench();
        string arguments = bench.Settings().Device;
        SoapyDevice first = DeviceSurvey.Open(arguments, bench.Log),
            second = DeviceSurvey.Open(arguments, bench.Log);
        Assert.Equal(first.DangerousGetHandle(), second.DangerousGetHandle());
        first.Dispose();
        using SoapyStream stream = second.Channel(Direction.Receive)!.SetupStream(native: false);
        Assert.Contains(
            "open already",
            Assert.Throws<SoapyException>(() => second.Channel(Direction.Receive)!.SetupStream(native: false)).Message
        );
        second.Dispose();

        Assert.Contains(
            "not active",
            Assert.Throws<SoapyException>(() => stream.Read(new Iq[10], Moment, out _, out _)).Message
        );
        stream.Activate();
        Assert.Equal(10, stream.Read(new Iq[10], Eventually.Patience, out _, out _));
    }

    [SkippableFact]
    public void NothingIsRadiatedWithoutAFrequencyAndTheSwitch()
    {
        using var bench = new Bench();
        ISampleSource receiver = bench.Receiver();
        RadioSettings off = bench.Settings() with { Transmit = false };
        Assert.Contains(
            "--frequency",
            Assert.Throws<BadInputException>(() => bench.Open(bench.Settings() with { Frequency = null })).Message
        );
        SoapyRadio radio = bench.Open(off);
        Assert.Contains("--transmit", Assert.Throws<BadInputException>(radio.OpenTransmitter).Message);

        radio.Retune(off with { Transmit = true });
        SoapyTransmitter transmitter = radio.OpenTransmitter();
        radio.Retune(off);
        transmitter.Write(Tone(100, 0, 0.9f), endOfBurst: true, CancellationToken.None);
        radio.Retune(off with { Transmit = true });
        transmitter.Write(Tone(100, 0, 0.5f), endOfBurst: true, CancellationToken.None);
        Assert.Equal(0.5, Bench.Hear(receiver, 1)[0].I, 3);
    }

    [SkippableFact]
    public void ARefusedRetuningLeavesTheRadioAsItWasAndAGoodOneIsAGap()
    {
        using var bench = new Bench();
        RadioSettings settings = bench.Settings();
        SoapyRadio radio = bench.Open(settings);
        ISampleSource receiver = radio.OpenReceiver();
        Assert.Throws<BadInputException>(() => radio.Retune(settings with { Frequency = 5.18e9, TxGain = 99 }));
        radio.Retune(settings);
        Assert.Equal(2.412e9, radio.Actual.Frequency);

        var gaps = new List<(int At, long Lost)>();
        receiver.Take(10, gaps);
        radio.Retune(settings with { Frequency = 5.18e9, SampleRate = 40e6 });
        receiver.Take(10, gaps);
        Assert.Single(gaps);
        Assert.Equal((5.18e9, 40e6), (radio.Actual.Frequency, radio.Actual.SampleRate));
    }

    [SkippableTheory]
    [InlineData("bits=16", false, 1e-4)]
    [InlineData("bits=16,short=true,status=false", false, 1e-4)]
    [InlineData("bits=12,short=true", true, 4e-4)]
    [InlineData("bits=8", true, 6e-3)]
    public async Task SamplesCrossUnchangedInEveryFormat(string options, bool native, double tolerance)
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open(bench.Settings($"{options},patience=100") with { NativeFormat = native });
        radio.StallTime = Eventually.Patience;
        ISampleSource receiver = radio.OpenReceiver();
        SoapyTransmitter transmitter = radio.OpenTransmitter();

        // More than the medium holds, so the transmitter has to wait for the receiver.
        Iq[] tone = Tone(300_000, 0.0123, 0.5f);
        Task writing = Eventually.InBackground(() => transmitter.Write(tone, endOfBurst: true, CancellationToken.None));
        Assert.InRange(Bench.Error(tone, Bench.Hear(receiver, tone.Length)), 0, tolerance);
        await writing;
        transmitter.Flush(CancellationToken.None);
        Assert.Equal(options.Contains("status=false") ? 0 : 1, radio.Counters.AcknowledgedBursts);
    }

    [SkippableFact]
    public async Task ReceiversComeAndGoWithoutStoppingARunningTransmitter()
    {
        using var bench = new Bench();
        SoapyTransmitter transmitter = bench.Open("speed=1000").OpenTransmitter();
        SoapyRadio listening = bench.Open();
        using var stop = new CancellationTokenSource();
        Iq[] tone = Tone(8192, 0, 0.5f);
        Task writing = Eventually.InBackground(() =>
        {
            while (true)
            {
                transmitter.Write(tone, endOfBurst: false, stop.Token);
            }
        });
        for (int visit = 0; visit < 10; visit++)
        {
            using ISampleSource receiver = listening.OpenReceiver();
            Assert.Equal(0.5, Bench.Hear(receiver, 100)[^1].I, 2);
        }

        await stop.CancelAsync();
        await Assert.ThrowsAsync<OperationCanceledException>(() => writing);
    }

    [SkippableFact]
    public void TheMediumHasTheGainNoiseAndDcAskedFor()
    {
        using var bench = new Bench();
        ISampleSource receiver = bench
            .Open(bench.Settings("noise=-40,dc=-30,loss=16,idle=1") with { RxGain = 6 })
            .OpenReceiver();
        Iq[] silence = receiver.Take(50_000);
        var mean = new Iq(silence.Average(sample => sample.I), silence.Average(sample => sample.Q));
        Assert.Equal(-30, Decibels.FromPower(mean.Power), 0.1);
        Assert.Equal(-34, Decibels.FromPower(silence.Average(sample => (sample - mean).Power)), 0.1);

        bench
            .Open(bench.Settings() with { TxGain = 4 })
            .OpenTransmitter()
            .Write(Tone(5000, 0.01, 0.8f), endOfBurst: true, CancellationToken.None);
        Assert.Equal(
            Decibels.FromPower(0.64) - 6,
            Decibels.FromPower(Bench.Hear(receiver, 4000).Average(sample => (sample - mean).Power)),
            0.1
        );
    }

    [SkippableFact]
    public void OneCrystalErrorShiftsBothTheCarrierAndTheSampleClock()
    {
        using var bench = new Bench();
        ISampleSource receiver = bench.Receiver();
        const double Cycles = 0.4;
        bench
            .Open("ppm=20")
            .OpenTransmitter()
            .Write(Tone(60_000, Cycles, 0.5f), endOfBurst: true, CancellationToken.None);
        Iq[] heard = Bench.Hear(receiver, 50_100)[100..];

        Iq[] expected = Tone(heard.Length, Cycles * (1 + 20e-6) + 2.412e9 * 20e-6 / 20e6, 1);
        Assert.InRange(Bench.Error([.. expected.Select(sample => sample * heard[0])], heard), 0, 0.005);
    }

    [SkippableFact]
    public void ATimedBurstStartsOnTimeAndALateOneIsReported()
    {
        using var bench = new Bench();
        string arguments = bench.Settings("patience=100").Device;
        SoapyRadio radio = bench.Open(new RadioSettings { Device = arguments });
        ISampleSource receiver = radio.OpenReceiver();
        SoapyDevice same = bench.Keep(DeviceSurvey.Open(arguments, bench.Log));
        SoapyStream stream = bench.Keep(same.Channel(Direction.Transmit)!.SetupStream(native: false));
        stream.Activate();
        receiver.Take(2000);
        Assert.Equal(100_000, radio.TimeNs);

        stream.Write(Tone(3000, 0, 0.5f), StreamMarks.HasTime | StreamMarks.EndBurst, 350_000, Moment);
        Assert.Equal(100_000, receiver.Read(new Iq[1], Eventually.Patience).TimeNs);
        Assert.InRange(Array.FindIndex(receiver.Take(6000), sample => sample.I > 0.25), 4999, 5001);
        Assert.Equal(StreamCode.Ok, stream.ReadStatus(out _));

        stream.Write(Tone(10, 0, 0.5f), StreamMarks.HasTime | StreamMarks.EndBurst, 1, Moment);
        Assert.Equal(StreamCode.TimeError, stream.ReadStatus(out _));
    }

    [SkippableFact]
    public async Task AHalfDuplexRadioTakesTurnsAndDoesNotHearItself()
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open("duplex=half,buffer=131072,bits=8");
        SoapyRadio other = bench.Open("echo=false");
        (ISampleSource receiver, ISampleSource otherReceiver) = (radio.OpenReceiver(), other.OpenReceiver());
        SoapyTransmitter transmitter = radio.OpenTransmitter();

        transmitter.Write(Tone(100, 0, 0.75f), endOfBurst: false, CancellationToken.None);
        Assert.Equal(0, receiver.Read(new Iq[1], Moment).Count);
        await Eventually.InBackground(() => transmitter.Flush(CancellationToken.None));
        Assert.Equal(0.75, Bench.Hear(otherReceiver, 1)[0].I, 2);

        var gaps = new List<(int At, long Lost)>();
        AssertSame(new Iq[500], receiver.Take(500, gaps));
        Assert.Equal([(0, 0L)], gaps);
        other.OpenTransmitter().Write(Tone(100, 0, 0.5f), endOfBurst: true, CancellationToken.None);
        Assert.Equal(0.5, Bench.Hear(receiver, 1)[0].I, 2);
        Assert.Equal(0, radio.Counters.Restarts);
    }
}
