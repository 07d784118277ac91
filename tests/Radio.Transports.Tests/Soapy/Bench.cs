using Radio.Transports.Soapy;

namespace Radio.Transports.Tests.Soapy;

/// <summary>Virtual radios on a medium of their own, opened through the real SoapySDR library.</summary>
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

    public SoapyRadio Open(string options = "") => Open(Settings(options));

    public SoapyRadio Open(RadioSettings settings) => Keep(SoapyRadio.Open(settings, Log));

    public ISampleSource Receiver(string options = "") => Keep(Open(options).OpenReceiver());

    /// <summary>A transmit stream with none of our precautions, to show that a fault is really there.</summary>
    public SoapyStream BareTransmitter(string options)
    {
        SoapyDevice device = Keep(DeviceSurvey.Open(Settings(options).Device, Log));
        SoapyStream stream = Keep(device.Channel(Direction.Transmit)!.SetupStream(native: false));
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

    private T Keep<T>(T item)
        where T : IDisposable
    {
        opened.Push(item);
        return item;
    }
}
