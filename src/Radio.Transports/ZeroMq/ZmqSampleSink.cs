using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Radio.Streaming;

namespace Radio.Transports.ZeroMq;

/// <summary>Sends cf32 samples to a GNU Radio ZeroMQ source block. With tags, each write carries its length as a burst.</summary>
internal sealed class ZmqSampleSink : ISampleSink
{
    // GNU Radio's buffer takes 8191 at once, and the rest of a larger message waits for a poll timeout. These, with a
    // tag header, fit in 64 KiB.
    public const int MessageSamples = 8184;
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan SilentWait = TimeSpan.FromSeconds(5);

    private readonly ZmqSettings settings;
    private readonly WarningLog log;
    private readonly ZmqSender sender;
    private readonly ArrayBufferWriter<byte> header = new();
    private ulong nextItem;

    public ZmqSampleSink(ZmqSettings settings, EndpointContext context)
    {
        this.settings = settings;
        log = new WarningLog(context);
        sender = new ZmqSender(settings, log);
    }

    public void Write(ReadOnlySpan<Iq> samples, bool endOfBurst, CancellationToken cancel)
    {
        for (int done = 0; done < samples.Length; )
        {
            WaitForReader(cancel);
            int count = Math.Min(samples.Length - done, Wanted());
            WriteHeader(burstLength: done == 0 && !settings.Continuous ? samples.Length : 0);
            if (sender.TrySend(header.WrittenSpan, MemoryMarshal.AsBytes(samples.Slice(done, count)), LongestWait))
            {
                done += count;
                nextItem += (ulong)count;
            }
        }
    }

    public void Flush(CancellationToken cancel) => sender.Flush(cancel);

    public void Dispose() => sender.Dispose();

    private void WaitForReader(CancellationToken cancel)
    {
        var silence = new Deadline(SilentWait);
        bool told = false;
        do
        {
            cancel.ThrowIfCancellationRequested();
            if (!told && silence.HasPassed)
            {
                log.Inform($"waiting for a reader on {settings.Address.Text}.");
                told = true;
            }
        } while (!sender.WaitForReader(LongestWait));
    }

    // A request is the most samples wanted; an empty one takes whatever is ready.
    private int Wanted() =>
        sender.Request is { Length: >= sizeof(uint) } request
            ? (int)Math.Clamp(BinaryPrimitives.ReadUInt32LittleEndian(request), 1, MessageSamples)
            : MessageSamples;

    private void WriteHeader(int burstLength)
    {
        header.ResetWrittenCount();
        if (settings.Tags)
        {
            TagHeader.Write(
                nextItem,
                burstLength > 0 ? [new StreamTag(nextItem, settings.LengthTag, burstLength, false)] : [],
                header
            );
        }
    }
}
