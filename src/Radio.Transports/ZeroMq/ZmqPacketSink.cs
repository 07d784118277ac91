using System.Buffers;
using System.Collections.Concurrent;
using Radio.Streaming;

namespace Radio.Transports.ZeroMq;

/// <summary>
/// Sends PDUs to a GNU Radio ZeroMQ message source. They wait in a bounded queue for a reader that is slow, late or
/// restarting, and a thread of the sink's own answers requests while the writer is idle.
/// </summary>
internal sealed class ZmqPacketSink : IPacketSink
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromMilliseconds(300);

    private readonly WarningLog log;
    private readonly ZmqSender sender;
    private readonly BlockingCollection<byte[]> queue;
    private readonly ArrayBufferWriter<byte> message = new();
    private readonly Lock socketTurn = new();
    private readonly Thread pump;
    private volatile bool abandoned;
    private int unsent;

    public ZmqPacketSink(ZmqSettings settings, EndpointContext context)
    {
        log = new WarningLog(context);
        sender = new ZmqSender(settings, log);
        queue = new BlockingCollection<byte[]>(settings.Queue);
        pump = new Thread(Pump) { IsBackground = true, Name = "packets out" };
        pump.Start();
    }

    public bool TryWrite(Packet packet)
    {
        message.ResetWrittenCount();
        Pdu.Write(packet, message);
        if (TrySendAtOnce(message.WrittenSpan))
        {
            return true;
        }

        bool taken = queue.TryAdd(message.WrittenSpan.ToArray());
        Interlocked.Add(ref unsent, taken ? 1 : 0);
        return taken;
    }

    public void Flush(CancellationToken cancel)
    {
        while (Volatile.Read(ref unsent) > 0)
        {
            cancel.WaitHandle.WaitOne(LongestWait);
            cancel.ThrowIfCancellationRequested();
        }

        lock (socketTurn)
        {
            sender.Flush(cancel);
        }
    }

    public void Dispose()
    {
        if (abandoned)
        {
            return;
        }

        queue.CompleteAdding();
        pump.Join(ClosingPatience);
        abandoned = true;
        pump.Join();
        if (unsent > 0)
        {
            log.Inform($"closed with {unsent} packets that no reader had taken.");
        }

        sender.Dispose();
        queue.Dispose();
    }

    // While the reader keeps up, this saves a copy and a change of threads for each packet.
    private bool TrySendAtOnce(ReadOnlySpan<byte> pdu)
    {
        if (Volatile.Read(ref unsent) > 0 || !socketTurn.TryEnter())
        {
            return false;
        }

        try
        {
            return TrySend(pdu, TimeSpan.Zero);
        }
        finally
        {
            socketTurn.Exit();
        }
    }

    private void Pump()
    {
        foreach (byte[] next in queue.GetConsumingEnumerable())
        {
            while (!TrySend(next, LongestWait))
            {
                if (abandoned)
                {
                    return;
                }
            }

            Interlocked.Decrement(ref unsent);
        }
    }

    private bool TrySend(ReadOnlySpan<byte> pdu, TimeSpan patience)
    {
        lock (socketTurn)
        {
            return !abandoned && sender.WaitForReader(patience) && sender.TrySend([], pdu, patience);
        }
    }
}
