using System.Runtime.InteropServices;
using Radio.Streaming;

namespace Radio.Transports.ZeroMq;

/// <summary>Receives cf32 samples from a GNU Radio ZeroMQ sink block. A bad message is a warning and a gap.</summary>
internal sealed class ZmqSampleSource : ISampleSource
{
    public const int MaxMessageBytes = 16 << 20;
    private const int SampleBytes = 8;
    private const int RequestedSamples = 32768;

    private readonly ZmqReceiver receiver;
    private readonly bool tagged;
    private readonly double sampleRate;
    private readonly WarningLog log;
    private readonly SampleClock clock;
    private readonly List<StreamTag> tags = [];
    private readonly Queue<(ulong Item, long TimeNs)> stamps = [];
    private int position;
    private int end;
    private ulong? nextItem;
    private bool gap;
    private long lost;

    public ZmqSampleSource(ZmqSettings settings, EndpointContext context)
    {
        tagged = settings.Tags;
        sampleRate = context.SampleRate;
        log = new WarningLog(context);
        clock = new SampleClock(sampleRate);

        // Passing this limit costs the connection, so it lies well above the one that costs a message.
        receiver = new ZmqReceiver(settings, 4 * MaxMessageBytes, BitConverter.GetBytes(RequestedSamples), log);
    }

    public SampleRead Read(Span<Iq> samples, TimeSpan timeout)
    {
        var deadline = new Deadline(timeout);
        while (position == end)
        {
            if (!receiver.TryReceive(deadline) || (!TryOpenMessage() && deadline.HasPassed))
            {
                return default;
            }
        }

        int count = Math.Min(Math.Min(samples.Length, (end - position) / SampleBytes), SamplesToNextStamp());
        receiver.Part.Slice(position, count * SampleBytes).CopyTo(MemoryMarshal.AsBytes(samples));
        var read = new SampleRead(count, lost, gap) { TimeNs = clock.NowNs };
        position += count * SampleBytes;
        nextItem += (ulong)count;
        clock.Advance(count);
        (gap, lost) = (false, 0);
        return read;
    }

    public void Dispose() => receiver.Dispose();

    private bool TryOpenMessage()
    {
        ReadOnlySpan<byte> message = receiver.Part;
        (int headerLength, ulong firstItem, string? headerFault) = ReadHeader(message);
        if (message.Length > MaxMessageBytes)
        {
            log.Warn($"skipped a message of {message.Length} bytes, over the limit of {MaxMessageBytes}.");
        }
        else if (
            receiver.MayBeKey
            && message.Length <= ZmqSettings.MaxNameLength
            && !message.ContainsAnyExceptInRange((byte)' ', (byte)'~')
        )
        {
            log.Warn(
                $"the publisher sends a key. Add key={Uri.EscapeDataString(System.Text.Encoding.ASCII.GetString(message))} to the address."
            );
            return false;
        }
        else if (tagged && headerFault is not null)
        {
            log.Warn(
                $"skipped a message because {headerFault}. The address says tags=true, so the sender needs Pass Tags on."
            );
        }
        else if (!tagged && headerLength > 0)
        {
            log.Warn(
                "skipped a message that starts with stream tags. Add tags=true to the address, or turn the sender's Pass Tags off."
            );
        }
        else if ((message.Length - headerLength) % SampleBytes != 0)
        {
            log.Warn(
                $"skipped a message of {message.Length - headerLength} bytes, "
                    + "which is not a whole number of 8-byte samples. The sender's type must be complex float32."
            );
        }
        else
        {
            (position, end) = (headerLength, message.Length);
            if (tagged)
            {
                FollowIndex(firstItem);
                ReadTags(firstItem, (ulong)(end - position) / SampleBytes);
            }

            return position < end;
        }

        gap = true;
        return false;
    }

    private (int Length, ulong FirstItem, string? Fault) ReadHeader(ReadOnlySpan<byte> message)
    {
        tags.Clear();
        if (!TagHeader.StartsMessage(message))
        {
            return (0, 0, "it has no tag header");
        }

        try
        {
            return (TagHeader.Read(message, out ulong firstItem, tags), firstItem, null);
        }
        catch (InvalidDataException error)
        {
            return (0, 0, $"its tag header is malformed ({error.Message})");
        }
    }

    // A publisher drops messages without a word; only the index shows it. An index that falls back is a restarted sender.
    private void FollowIndex(ulong firstItem)
    {
        if (nextItem is ulong expected && firstItem != expected)
        {
            gap = true;
            if (firstItem > expected && firstItem - expected < 3600 * sampleRate)
            {
                lost += (long)(firstItem - expected);
                clock.Advance((long)(firstItem - expected));
            }
            else
            {
                clock.Forget();
            }
        }

        nextItem = firstItem;
    }

    private void ReadTags(ulong firstItem, ulong count)
    {
        stamps.Clear();
        tags.Sort((a, b) => a.Item.CompareTo(b.Item));
        foreach (StreamTag tag in tags)
        {
            if (
                tag is { Key: "rx_time", Value: PmtTuple { Items: [ulong seconds, double fraction] } }
                && tag.Item - firstItem < count
            )
            {
                stamps.Enqueue((tag.Item, (long)seconds * 1_000_000_000 + (long)Math.Round(fraction * 1e9)));
            }
            else if (tag is { Key: "rx_rate", Value: double rate } && SampleRates.Differ(rate, sampleRate))
            {
                log.Warn(
                    $"the sender's rx_rate tag says {SampleRates.Text(rate)}, but the sample rate here is {SampleRates.Text(sampleRate)}."
                );
            }
        }
    }

    // After an overflow a radio's block carries on with the next index, and only a new rx_time shows the gap.
    private int SamplesToNextStamp()
    {
        while (stamps.TryPeek(out (ulong Item, long TimeNs) stamp))
        {
            if (stamp.Item != nextItem)
            {
                return (int)(stamp.Item - nextItem!.Value);
            }

            long missing = clock.Stamp(stamps.Dequeue().TimeNs);
            gap |= missing != 0;
            lost += Math.Max(missing, 0);
        }

        return int.MaxValue;
    }
}
