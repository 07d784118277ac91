using Radio.Streaming;

namespace Radio.Soapy.Tests;

/// <summary>Virtual radios and stand-ins on a medium of their own, opened through the real SoapySDR library.</summary>
internal sealed class Bench : IDisposable
{
    private readonly Stack<IDisposable> opened = new();

    public Bench() => VirtualRadio.UseInThisProcess();

    public TempFolder Folder { get; } = new();

    public RecordedLog Log { get; } = new();

    /// <summary>The samples from the first above half the expected amplitude on.</summary>
    public static Iq[] Hear(ISampleSource receiver, int count, float amplitude = 0.5f)
    {
        Iq[] block = [];
        int start = -1;
        Eventually.True(
            () =>
                (start = Array.FindIndex(block = receiver.Take(500), sample => sample.Magnitude > amplitude / 2)) >= 0,
            "the burst",
            pauseMilliseconds: 0
        );
        return count <= block.Length - start
            ? block[start..(start + count)]
            : [.. block[start..], .. receiver.Take(count - (block.Length - start))];
    }

    public static double Error(ReadOnlySpan<Iq> expected, Iq[] actual) =>
        expected.ToArray().Zip(actual, (a, b) => (a - b).Magnitude).Max();

    /// <summary>Silence runs slowly, so that a test reads little of it.</summary>
    public RadioSettings Settings(string options = "") =>
        new()
        {
            Device = VirtualRadio.Device(Folder, $"serial={opened.Count},noise=-200,idle=0.02,{options}"),
            Frequency = 2.412e9,
            Transmit = true,
        };

    /// <summary>A real module over its stand-in, or a profile, with no noise and with gains that leave the level as it is.</summary>
    public RadioSettings Model(string model, string options = "")
    {
        options = $"noise=-200,dc=-300,idle=0.1,loss={(model == "hackrf" ? 30 : 24)},{options}";
        RadioSettings settings = Settings($"profile={model},{options}") with { RxGain = 30, TxGain = 10 };
        return StandIns.Drivers.Contains(model)
            ? settings with
            {
                Device = StandIns.Attach(model, Folder, options),
            }
            : settings;
    }

    /// <summary>The mean power, in dB of full scale, at which a burst of half full scale is heard.</summary>
    public static double LevelHeard(ISampleSink transmitter, ISampleSource receiver)
    {
        Task sending = Eventually.InBackground(() =>
        {
            transmitter.Write(Streams.Tone(4000, 0.01, 0.5f), endOfBurst: true, CancellationToken.None);
            transmitter.Flush(CancellationToken.None);
        });
        Iq[] heard = Hear(receiver, 6000, amplitude: 0.02f);
        ReadUntil(receiver, () => sending.IsCompleted);
        Assert.True(sending.IsCompletedSuccessfully);
        return Decibels.FromPower(heard[500..3500].Average(sample => sample.Power));
    }

    /// <summary>Keeps the air moving. Returns how many of the samples read were loud.</summary>
    public static long ReadUntil(ISampleSource receiver, Func<bool> done)
    {
        var block = new Iq[8192];
        long loud = 0;
        Eventually.True(
            () =>
            {
                loud += block.Take(receiver.Read(block, Streams.Moment).Count).Count(sample => sample.Power > 0.06);
                return done();
            },
            "the end of the reading",
            pauseMilliseconds: 0
        );
        return loud;
    }

    /// <summary>A device with none of our precautions, to show that a fault is really there.</summary>
    public SoapyChannel Bare(RadioSettings settings, Direction direction)
    {
        SoapyChannel channel = Keep(DeviceSurvey.Open(settings.Device, Log)).Channel(direction)!;
        channel.SampleRate = settings.SampleRate;
        channel.Bandwidth = settings.SampleRate;
        channel.Tune(settings.Frequency!.Value, loOffset: 0);
        return channel;
    }

    public SoapyRadio Open(string options = "") => Open(Settings(options));

    public SoapyRadio Open(RadioSettings settings) => Keep(SoapyRadio.Open(settings, Log));

    public ISampleSource Receiver(string options = "") => Keep(Open(options).OpenReceiver());

    /// <summary>A transmit stream with none of our precautions, to show that a fault is really there.</summary>
    public SoapyStream BareTransmitter(string options)
    {
        SoapyStream stream = Keep(Bare(Settings(options), Direction.Transmit).SetupStream(native: false));
        stream.Activate();
        return stream;
    }

    public void Dispose()
    {
        while (opened.TryPop(out IDisposable? item))
        {
            item.Dispose();
        }

        Folder.Dispose();
    }

    public T Keep<T>(T item)
        where T : IDisposable
    {
        opened.Push(item);
        return item;
    }
}
