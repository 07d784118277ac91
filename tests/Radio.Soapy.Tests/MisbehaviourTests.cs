using Radio.Streaming;
using static Radio.Tests.Support.Streams;

namespace Radio.Soapy.Tests;

/// <summary>Each fault of the virtual radio: that it is really there, and that our streams cope or say what is wrong.</summary>
public sealed class MisbehaviourTests
{
    private static readonly Iq[] Burst = Tone(1000, 0.01, 0.5f);

    [SkippableFact]
    public void ABurstLeavesARadioThatSendsOnlyWholeBuffers()
    {
        using var bench = new Bench();
        ISampleSource receiver = bench.Receiver();
        Assert.Equal(
            Burst.Length,
            bench.BareTransmitter("buffer=131072").Write(Burst, StreamMarks.EndBurst, 0, Moment)
        );
        AssertSame(new Iq[5000], receiver.Take(5000));

        SoapyRadio radio = bench.Open("buffer=131072");
        SoapyTransmitter transmitter = radio.OpenTransmitter();
        for (int burst = 0; burst < 2; burst++)
        {
            transmitter.Write(Burst, endOfBurst: true, CancellationToken.None);
            Assert.InRange(Bench.Error(Burst, Bench.Hear(receiver, 131072)), 0, 1e-4);
        }

        Assert.Equal(0, radio.Counters.Underflows);
    }

    [SkippableFact]
    public void PeaksKeepTheirSignOnARadioThatWraps()
    {
        using var bench = new Bench();
        ISampleSource receiver = bench.Receiver();
        Iq[] peaks = [new(1, 0), new(1.25f, -1.5f), new(0.5f, 0)];
        bench.BareTransmitter("wrap=true,bits=8").Write(peaks, StreamMarks.EndBurst, 0, Moment);
        Assert.InRange(Bench.Error([new(-1, 0), new(-0.75f, 0.5f), new(0.5f, 0)], Bench.Hear(receiver, 3)), 0, 1e-4);

        SoapyRadio radio = bench.Open("wrap=true,bits=8");
        radio.OpenTransmitter().Write(peaks, endOfBurst: true, CancellationToken.None);
        Assert.InRange(Bench.Error([new(1, 0), new(1, -1), new(0.5f, 0)], Bench.Hear(receiver, 3)), 0, 0.012);
        Assert.Equal(2, radio.Counters.ClippedSamples);
    }

    [SkippableFact]
    public void SilenceFollowsABurstOnARadioThatRepeatsItsLastSample()
    {
        using var bench = new Bench();
        ISampleSource receiver = bench.Receiver();
        bench.Open("repeat=true").OpenTransmitter().Write(Burst, endOfBurst: true, CancellationToken.None);
        AssertSame(new Iq[4000], Bench.Hear(receiver, 5000).AsSpan(1000));

        bench.BareTransmitter("repeat=true").Write(Burst, StreamMarks.EndBurst, 0, Moment);
        Assert.InRange(
            Bench.Error([.. Enumerable.Repeat(Burst[^1], 4000)], Bench.Hear(receiver, 5000)[1000..]),
            0,
            1e-4
        );
    }

    [SkippableFact]
    public void AStarvedBurstIsCountedAsAnUnderflow()
    {
        using var bench = new Bench();
        ISampleSource receiver = bench.Receiver();
        SoapyRadio radio = bench.Open("patience=0.01");
        SoapyTransmitter transmitter = radio.OpenTransmitter();
        transmitter.Write(Burst, endOfBurst: false, CancellationToken.None);

        // The air moves on past the samples given only when the radio's patience has run out.
        Bench.Hear(receiver, 2 * Burst.Length);
        transmitter.Write(Burst, endOfBurst: true, CancellationToken.None);
        transmitter.Flush(CancellationToken.None);
        Assert.Equal(1, radio.Counters.Underflows);
        Assert.Contains("underflow", bench.Log.Text);
    }

    [SkippableFact]
    public void AnOverflowIsAGapThatTheTimestampsSize()
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open("overflow=1000");
        ISampleSource receiver = radio.OpenReceiver();
        var gaps = new List<(int At, long Lost)>();
        receiver.Take(1000, gaps);
        receiver.Take(300, gaps);
        Assert.Equal([(0, 300L)], gaps);
        Assert.Equal((1, 300, 0), (radio.Counters.Overflows, radio.Counters.LostSamples, radio.Counters.Restarts));
    }

    [SkippableFact]
    public void AStreamThatOverflowsAndThenOnlyTimesOutIsRestarted()
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open("stall=8192,idle=1");
        radio.StallTime = TimeSpan.FromMilliseconds(200);
        var gaps = new List<(int At, long Lost)>();
        radio.OpenReceiver().Take(4 * 8192, gaps);
        Assert.Equal([8192, 2 * 8192, 3 * 8192], gaps.Select(gap => gap.At));
        Assert.Equal((3, 3, 0), (radio.Counters.Overflows, radio.Counters.Restarts, radio.Counters.Reconnections));
        Assert.Contains("restarting the receive stream", bench.Log.Text);
    }

    [SkippableFact]
    public void SamplesDroppedInSilenceShowInTheTimestamps()
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open("drop=0.25,idle=1");
        var gaps = new List<(int At, long Lost)>();
        radio.OpenReceiver().Take(7 * 8192, gaps);
        Assert.Equal([(3 * 8192, 8192L), (6 * 8192, 8192L)], gaps);
        Assert.Contains("8192 samples missing, though the driver reported no error", bench.Log.Text);
    }

    [SkippableFact]
    public void SamplesDroppedInSilenceWithNoTimestampsShowInTheRate()
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open(bench.Settings("drop=0.5,time=false,idle=1") with { SampleRate = 1e6 });
        radio.StallTime = TimeSpan.FromMilliseconds(500);
        ISampleSource receiver = radio.OpenReceiver();
        Eventually.True(
            () => receiver.Take(1000).Length > 0 && radio.Counters.Shortfalls > 0,
            "the shortfall",
            pauseMilliseconds: 0
        );
        Assert.Matches("only [1-6]?[0-9]% of the samples arrive, with no error", bench.Log.Text);
    }

    [SkippableFact]
    public async Task ADeviceThatDisappearsIsOpenedAgainWithItsSettings()
    {
        using var bench = new Bench();
        string plug = bench.Folder.PathOf("unplugged");
        SoapyRadio radio = bench.Open(bench.Settings($"unplug={plug}") with { Frequency = 5.18e9, RxGain = 6 });
        ISampleSource receiver = radio.OpenReceiver();
        SoapyTransmitter transmitter = radio.OpenTransmitter();
        receiver.Take(100);

        File.WriteAllText(plug, "");
        Eventually.True(
            () =>
                receiver.Read(new Iq[1], Moment).Count == 0 && bench.Log.Text.Contains("still waiting for the device"),
            "a failed reopening"
        );
        Assert.False(radio.Counters.Connected);
        Assert.Contains("lost the device: the device is unplugged", bench.Log.Text);
        using var impatient = new CancellationTokenSource(100);
        Assert.Throws<OperationCanceledException>(() => transmitter.Write(Burst, endOfBurst: true, impatient.Token));

        File.Delete(plug);
        var gaps = new List<(int At, long Lost)>();
        receiver.Take(100, gaps);
        await Eventually.InBackground(() =>
            transmitter.Write(Tone(100, 0, 0.25f), endOfBurst: true, CancellationToken.None)
        );
        Assert.Equal(0.25 * Decibels.ToAmplitude(6), Bench.Hear(receiver, 1)[0].I, 3);
        Assert.Single(gaps);
        Assert.Equal(
            (true, 1, 5.18e9),
            (radio.Counters.Connected, radio.Counters.Reconnections, radio.Actual.Frequency)
        );
    }

    [SkippableFact]
    public async Task ATransmitterAloneNoticesTheDeviceReturn()
    {
        using var bench = new Bench();
        string plug = bench.Folder.PathOf("unplugged");
        ISampleSource receiver = bench.Receiver();
        SoapyRadio radio = bench.Open($"unplug={plug}");
        SoapyTransmitter transmitter = radio.OpenTransmitter();

        File.WriteAllText(plug, "");
        Task writing = Eventually.InBackground(() =>
            transmitter.Write(Burst, endOfBurst: true, CancellationToken.None)
        );
        Eventually.True(() => !radio.Counters.Connected, "the loss");
        File.Delete(plug);
        await writing;
        Assert.InRange(Bench.Error(Burst, Bench.Hear(receiver, Burst.Length)), 0, 1e-4);
    }
}
