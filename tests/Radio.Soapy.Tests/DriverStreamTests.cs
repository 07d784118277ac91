using System.Runtime.InteropServices;
using Radio.Streaming;
using static Radio.Tests.Support.Streams;

namespace Radio.Soapy.Tests;

/// <summary>Queues, bursts and status reports on the real modules and on the profiles of the other drivers.</summary>
[Collection(StandIns.Collection)]
public sealed class DriverStreamTests
{
    private const int HackRfBuffer = 131072;
    private static readonly CancellationToken Never = CancellationToken.None;

    [SkippableTheory]
    [InlineData("hackrf", 3_000_000)]
    [InlineData("bladerf", 3_000_000)]
    [InlineData("lime", 3_000_000)]
    [InlineData("b210", 1_000_000)]
    [InlineData("n210", 1_000_000)]
    [InlineData("pluto", 100_000)]
    [Trait("Category", "Long")]
    public void AFlushWaitsForTheDriversWholeQueue(string model, int length)
    {
        using var bench = new Bench();
        ISampleSource receiver = bench
            .Open(bench.Model("b210", "patience=60") with { SampleRate = 5e6 })
            .OpenReceiver();
        SoapyRadio radio = bench.Open(bench.Model(model) with { SampleRate = 5e6 });
        Task sending = Eventually.InBackground(() =>
        {
            using (radio)
            {
                SoapyTransmitter transmitter = radio.OpenTransmitter();
                transmitter.Write(Tone(length, 0.01, 0.5f), endOfBurst: true, Never);
                transmitter.Flush(Never);
            }
        });

        // The medium holds up to 2^18 samples that have left the radio.
        long heard = Bench.ReadUntil(receiver, () => sending.IsCompleted);
        heard += receiver.Take(1 << 18).Count(sample => sample.Power > 0.06);
        Assert.True(sending.IsCompletedSuccessfully);
        Assert.InRange(heard, length - 2, length + 2);
    }

    [SkippableTheory]
    [InlineData("hackrf")]
    [InlineData("bladerf")]
    [InlineData("lime")]
    [InlineData("b210")]
    public void PausesBetweenBurstsAreNoUnderflows(string model)
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open(bench.Model(model));
        SoapyTransmitter transmitter = radio.OpenTransmitter();
        for (int burst = 0; burst < 3; burst++)
        {
            transmitter.Write(Tone(1000, 0.01, 0.5f), endOfBurst: true, Never);
            transmitter.Flush(Never);

            // Longer than the 100 ms after which a Lime reports one.
            Thread.Sleep(150);
        }

        Assert.Equal((0, 0), (radio.Counters.Underflows, radio.Counters.Restarts));
    }

    [SkippableTheory]
    [InlineData("hackrf", "underflow: the radio")]
    [InlineData("b210", "underflow: the radio")]
    [InlineData("bladerf", "underflow: by its own clock")]
    [InlineData("lime", "underflow: by this PC's clock")]
    [InlineData("pluto", "underflow: by this PC's clock")]
    public void APauseInsideABurstIsAnUnderflowWhetherOrNotTheDriverSaysSo(string model, string warning)
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open(
            bench.Model(model, "realtime=true") with
            {
                SampleRate = model == "pluto" ? 5e6 : 20e6,
                StreamArgs = model == "lime" ? "bufferLength=65536" : null,
            }
        );
        SoapyTransmitter transmitter = radio.OpenTransmitter();
        Iq[] tone = Tone(HackRfBuffer, 0.01, 0.5f);
        Eventually.True(
            () =>
            {
                transmitter.Write(tone, endOfBurst: false, Never);
                return bench.Log.Text.Contains(warning);
            },
            warning,
            pauseMilliseconds: 150
        );
        Assert.NotEqual(0, radio.Counters.Underflows);
    }

    [SkippableTheory]
    [InlineData("b210")]
    [InlineData("lime")]
    [InlineData("bladerf")]
    public void ABurstStartsTenMillisecondsAheadOnTheRadiosClock(string model)
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open(bench.Model(model));
        ISampleSource receiver = radio.OpenReceiver();
        receiver.Take(100);
        long asked = radio.TimeNs!.Value;
        radio.OpenTransmitter().Write(Tone(20_000, 0, 0.5f), endOfBurst: true, Never);

        // This clock runs only as samples are read, so a burst with no lead would be heard at once.
        var block = new Iq[500];
        SampleRead read = default;
        Eventually.True(
            () => (read = receiver.Read(block, Moment)).Count > 0 && block[0].Magnitude > 0.25,
            "the burst",
            0
        );
        Assert.InRange(read.TimeNs!.Value - asked, 10_000_000, long.MaxValue);
        Assert.Equal(0.5, receiver.Take(19_000).Min(sample => sample.Magnitude), 0.01);
    }

    [SkippableFact]
    public async Task FramesAreBuiltAheadOfADriverThatTakesNothingButOnlySoFar()
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open("listeners=1");
        SoapyTransmitter transmitter = radio.OpenTransmitter();
        Iq[] forty = Tone(800_000, 0, 0.9f);
        await Eventually.InBackground(() => transmitter.Write(forty, endOfBurst: false, Never));
        using var impatient = new CancellationTokenSource(200);
        Assert.Throws<OperationCanceledException>(() => transmitter.Write(forty, endOfBurst: false, impatient.Token));

        // Cancelling dropped all of it.
        transmitter.Flush(Never);
        ISampleSource receiver = bench.Receiver();
        transmitter.Write(Tone(100, 0, 0.5f), endOfBurst: true, Never);
        Assert.Equal(0.5, Bench.Hear(receiver, 1)[0].I, 3);
    }

    [SkippableTheory]
    [InlineData("hackrf")]
    [InlineData("bladerf")]
    [InlineData("lime")]
    public void SwitchingOffDropsWhatTheDriverHasQueued(string model)
    {
        using var bench = new Bench();
        ISampleSource receiver = bench.Open(bench.Model("b210", "idle=1") with { SampleRate = 1e6 }).OpenReceiver();
        RadioSettings settings = bench.Model(model) with { SampleRate = 1e6 };
        SoapyRadio radio = bench.Open(settings);
        const int Length = 1_900_000;
        radio.OpenTransmitter().Write(Tone(Length, 0, 0.5f), endOfBurst: false, Never);
        radio.Retune(settings with { Transmit = false });

        // What the medium holds, and no more, is still to be heard.
        receiver.Take(1 << 18);
        Assert.Equal(0, receiver.Take(50_000).Max(sample => sample.Magnitude));
    }

    [SkippableFact]
    public void AHackRfRepeatsNoSamplesAfterItsTurnsAtSending()
    {
        using var bench = new Bench();
        SoapyRadio radio = bench.Open(bench.Model("hackrf", "noise=-20,idle=1"));
        ISampleSource receiver = radio.OpenReceiver();
        SoapyTransmitter transmitter = radio.OpenTransmitter();

        // Part of a buffer is read before each turn, and more than the module's ring after it.
        for (int turn = 0; turn < 2; turn++)
        {
            receiver.Take(1000);
            transmitter.Write(Tone(100, 0, 0.5f), endOfBurst: true, Never);
            transmitter.Flush(Never);
            string[] starts = [.. Enumerable.Range(0, 20).Select(_ => StartOf(receiver.Take(HackRfBuffer)))];
            Assert.Distinct(starts);
        }
    }

    [SkippableFact]
    public void ABufferThatTheHackRfModuleHandsOutTwiceIsAGap()
    {
        using var bench = new Bench();
        RadioSettings settings = bench.Model("hackrf", "noise=-20,idle=0.5,patience=0");
        SoapyChannel channel = bench.Bare(settings, Direction.Receive);
        SoapyDevice device = bench.Keep(DeviceSurvey.Open(settings.Device, bench.Log));
        channel.Gain = 36;
        SoapyStream stream = bench.Keep(channel.SetupStream(native: true, "buffers=4"));
        stream.Activate();
        var block = new Iq[HackRfBuffer];
        var starts = new List<string>();
        int reads = 0;
        Eventually.True(
            () =>
            {
                // After a whole lap, a buffer is held as by a reader that the system has put aside.
                if (++reads % 8 == 0)
                {
                    HoldABuffer(device, stream);
                }

                int result = stream.Read(block, Moment, out _, out _);
                starts.AddRange(result > 0 ? [StartOf(block)] : []);
                return result == (int)StreamCode.Corruption;
            },
            "a stale buffer",
            pauseMilliseconds: 0
        );
        Assert.Distinct(starts);
    }

    [SkippableTheory]
    [InlineData("hackrf")]
    [InlineData("bladerf")]
    [InlineData("lime")]
    public void AReaderThatStaysAwayTooLongGetsAGapAndAnOverflow(string model)
    {
        using var bench = new Bench();
        string small = model switch
        {
            "hackrf" => "buffers=2",
            "bladerf" => "buffers=2",
            _ => "bufferLength=8192",
        };
        SoapyRadio radio = bench.Open(bench.Model(model, "realtime=true,idle=1") with { StreamArgs = small });
        ISampleSource receiver = radio.OpenReceiver();
        var gaps = new List<(int At, long Lost)>();
        Eventually.True(
            () => receiver.Take(HackRfBuffer, gaps).Length > 0 && gaps.Count > 0,
            "a gap",
            pauseMilliseconds: 50
        );
        Assert.NotEqual(0, radio.Counters.Overflows);
        Assert.DoesNotContain("reported no error", bench.Log.Text);
    }

    [SkippableTheory]
    [InlineData("hackrf")]
    [InlineData("bladerf")]
    public void ARealModuleThatLosesItsRadioGetsItBack(string model)
    {
        using var bench = new Bench();
        string plug = bench.Folder.PathOf("unplugged");
        SoapyRadio radio = bench.Open(bench.Model(model, $"unplug={plug},idle=1"));
        radio.StallTime = TimeSpan.FromMilliseconds(300);
        ISampleSource receiver = radio.OpenReceiver();
        RadioSettings before = radio.Actual;
        File.WriteAllText(plug, "");
        Bench.ReadUntil(receiver, () => !radio.Counters.Connected);
        File.Delete(plug);
        receiver.Take(1000);
        Assert.Equal((true, before), (radio.Counters.Connected, radio.Actual));
    }

    private static string StartOf(Iq[] block) => Convert.ToHexString(MemoryMarshal.AsBytes(block.AsSpan(0, 32)));

    private static unsafe void HoldABuffer(SoapyDevice owner, SoapyStream stream)
    {
        nint device = owner.DangerousGetHandle();
        (StreamMarks marks, long timeNs) = (StreamMarks.None, 0);
        void* memory;
        CLong timeoutUs = new(100_000);
        if (
            SoapyNative.SoapySDRDevice_acquireReadBuffer(
                device,
                stream,
                out nuint slot,
                &memory,
                ref marks,
                ref timeNs,
                timeoutUs
            ) > 0
        )
        {
            Thread.Sleep(50);
            SoapyNative.SoapySDRDevice_releaseReadBuffer(device, stream, slot);
        }
    }
}
