using System.Buffers;
using System.Text;
using System.Text.Json.Nodes;
using Radio.Input;
using Radio.Phy;

namespace Radio.Native;

/// <summary>A receiver with the options of <c>radio decode</c>, whose frames wait until the caller takes them.</summary>
internal sealed unsafe class QueuedReceiver : INativeObject, IDisposable
{
    // Over a year of samples at any rate that the receiver takes, and far from overflowing a frame's position.
    private const long LongestGap = 1L << 56;

    private const string AllChannels = "all";

    private static readonly string[] PlaceKeys = ["sample_rate", "bandwidth", "offset", "frequency"];
    private static readonly string[] DetailKeys = ["bad_fcs", "channel_response", "raw_channel", "constellation"];

    private readonly Lock gate = new();
    private readonly Queue<ReceivedFrame> waiting = [];
    private readonly List<MemoryHandle> lent = [];
    private readonly Receiver receiver;
    private readonly bool givesResponse;
    private readonly bool givesConstellation;
    private readonly double? frequency;

    public QueuedReceiver(string json)
    {
        var options = new OpenOptions(json, "receiver", [.. PlaceKeys, .. DetailKeys]);
        givesResponse = options.Switch("channel_response") | options.Switch("raw_channel");
        givesConstellation = options.Switch("constellation");
        frequency = options.Number("frequency", 1e3, 1e12);
        double? bandwidth = options.Number("bandwidth");
        string[] offsets = options.Items("offset") ?? [];
        var settings = new ReceiverOptions
        {
            SampleRate = options.Number("sample_rate") ?? Math.Max(bandwidth ?? 0, ReceiverOptions.UsualChannel),
            Bandwidth = bandwidth,
            Offsets = [.. offsets.Where(text => text != AllChannels).Select(text => Quantity.Parse(text, "offset"))],
            AllChannels = offsets.Contains(AllChannels),
            Frequency = frequency,
            IncludeBadFcs = options.Switch("bad_fcs"),
            MeasureDetail = givesResponse || givesConstellation,
            RawChannel = options.Switch("raw_channel"),
        };
        receiver = new(settings, waiting.Enqueue);
    }

    public int Push(ReadOnlySpan<Iq> samples)
    {
        lock (gate)
        {
            receiver.Push(samples);
            return waiting.Count;
        }
    }

    public int Skip(long lost)
    {
        if (lost is < 0 or > LongestGap)
        {
            throw new BadInputException($"A gap has 0 to {LongestGap} samples, not {lost}.");
        }

        lock (gate)
        {
            receiver.Skip(lost);
            return waiting.Count;
        }
    }

    public int Flush()
    {
        lock (gate)
        {
            receiver.Flush();
            return waiting.Count;
        }
    }

    /// <summary>The frame's pointers hold until the next call, or until the receiver is disposed.</summary>
    public bool TryTake(out CFrame frame)
    {
        lock (gate)
        {
            TakeBack();
            bool any = waiting.TryDequeue(out ReceivedFrame? next);
            frame = next is null ? default : Lend(next);
            return any;
        }
    }

    public string Describe()
    {
        ReceiverCounters counters = receiver.Counters;
        return new JsonObject
        {
            ["samples"] = counters.Samples,
            ["detections"] = counters.Detections,
            ["headers"] = counters.Headers,
            ["frames"] = counters.Frames,
            ["bad_fcs"] = counters.BadFcs,
            ["bad_headers"] = counters.BadHeaders,
            ["truncated"] = counters.Truncated,
            ["unsupported"] = counters.Detections - counters.Headers - counters.BadHeaders,
        }.ToJsonString();
    }

    public void Dispose()
    {
        lock (gate)
        {
            TakeBack();
        }
    }

    private CFrame Lend(ReceivedFrame frame) =>
        new()
        {
            Sample = frame.Sample,
            SampleCount = frame.SampleCount,
            Mode = Lend<byte>(Encoding.UTF8.GetBytes($"{frame.Mode}\0")).Start,
            Psdu = Lend(frame.Psdu),
            OnAirPsdu = frame.Mode.IsCompatible ? Lend(frame.OnAirPsdu) : default,
            ChannelResponse = givesResponse ? Lend(frame.ChannelResponse) : default,
            Constellation = givesConstellation ? Lend(frame.Constellation) : default,
            FcsOk = frame.FcsOk ? 1 : 0,
            Aggregated = frame.Aggregated ? 1 : 0,
            SnrDb = frame.SnrDb,
            CfoHz = frame.CfoHz,
            EvmDb = frame.EvmDb,
            SfoPpm = frame.SamplingOffsetPpm,
            LevelDb = frame.LevelDb,
            OffsetHz = frame.OffsetHz,
            FrequencyHz = frequency + frame.OffsetHz ?? double.NaN,
        };

    private CSpan Lend<T>(ReadOnlyMemory<T> items)
    {
        lent.Add(items.Pin());
        return new() { Start = lent[^1].Pointer, Length = items.Length };
    }

    private void TakeBack()
    {
        lent.ForEach(pin => pin.Dispose());
        lent.Clear();
    }
}
