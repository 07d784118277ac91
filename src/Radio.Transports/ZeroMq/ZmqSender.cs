using System.Runtime.CompilerServices;
using System.Text;
using NetMQ;
using NetMQ.Sockets;

namespace Radio.Transports.ZeroMq;

/// <summary>The sending end of any socket pattern. It sends only while someone listens, and closes without losing the tail.</summary>
internal sealed class ZmqSender : IDisposable
{
    private const int LongestRequest = 4096;
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromMilliseconds(500);

    private readonly MessagePool pool = MessagePool.Shared;
    private readonly StrongBox<int> queued = new();
    private readonly ZmqLink link;
    private readonly ZmqSettings settings;
    private readonly WarningLog log;
    private readonly byte[] key;
    private readonly HashSet<string> subscriptions = [];
    private bool settled = true;
    private bool disposed;

    public ZmqSender(ZmqSettings settings, WarningLog log)
    {
        this.settings = settings;
        this.log = log;
        key = Encoding.UTF8.GetBytes(settings.Key);

        // XPUB is PUB that also reports its subscriptions.
        NetMQSocket socket = settings.Pattern switch
        {
            ZmqPattern.PubSub => new XPublisherSocket(),
            ZmqPattern.ReqRep => new ResponseSocket(),
            _ => new PushSocket(),
        };
        link = new ZmqLink(socket, settings, LongestRequest, log);
        link.PeerLeft += () => pool.Forget(queued);
    }

    /// <summary>The REQ peer's request that the next message answers.</summary>
    public byte[]? Request { get; private set; }

    /// <summary>Waits until there is a peer, a subscriber or a request, whichever the pattern needs.</summary>
    public bool WaitForReader(TimeSpan timeout)
    {
        var deadline = new Deadline(timeout);
        while (true)
        {
            link.Update();
            if (settings.Pattern == ZmqPattern.ReqRep)
            {
                return TakeRequest(timeout);
            }

            if (settings.Pattern == ZmqPattern.PubSub ? HasSubscriber() : link.HasPeer)
            {
                return true;
            }

            if (deadline.HasPassed)
            {
                return false;
            }

            Thread.Sleep(Glance);
        }
    }

    /// <summary>Sends the two spans as one part. Call it after <see cref="WaitForReader"/> has said yes.</summary>
    public bool TrySend(ReadOnlySpan<byte> header, ReadOnlySpan<byte> body, TimeSpan timeout)
    {
        var message = default(Msg);
        message.InitPool(header.Length + body.Length);
        header.CopyTo(message.Slice());
        body.CopyTo(message.Slice()[header.Length..]);
#pragma warning disable CS0618 // The array itself is what the pool recognises on its return.
        pool.Watch(message.Data!, queued);
#pragma warning restore CS0618
        if (key.Length > 0)
        {
            link.Socket.SendMoreFrame(key);
        }

        bool sent = link.Socket.TrySend(ref message, timeout, more: false);
        message.Close();
        Request = null;
        settled &= !sent;
        return sent;
    }

    /// <summary>Waits until the kernel has every message, or the reader has gone.</summary>
    public void Flush(CancellationToken cancel)
    {
        if (!TryDrain(new Deadline(Timeout.InfiniteTimeSpan), cancel))
        {
            cancel.ThrowIfCancellationRequested();
        }
    }

    public void Dispose()
    {
        if (disposed)
        {
            return;
        }

        disposed = true;
        if (!TryDrain(new Deadline(ClosingPatience), CancellationToken.None) && queued.Value > 0)
        {
            log.Warn($"closed with {queued.Value} messages that the reader had not taken.");
        }

        link.EndSending();
        link.Dispose();
        pool.Forget(queued);
    }

    // NetMQ returns a short message's buffer just before it writes the bytes, hence the time to settle.
    private bool TryDrain(Deadline deadline, CancellationToken cancel)
    {
        var quiet = new Deadline(Settling);
        for (link.Update(); link.HasPeer && !settled; link.Update())
        {
            if (deadline.HasPassed || cancel.IsCancellationRequested)
            {
                return false;
            }

            Thread.Sleep(Glance);

            // Asking lets the socket act on a connection that has closed, and release its messages.
            _ = link.Socket.HasOut;
            quiet = Volatile.Read(ref queued.Value) == 0 && link.IsWritable ? quiet : new Deadline(Settling);
            settled = quiet.HasPassed;
        }

        return true;
    }

    private bool TakeRequest(TimeSpan timeout)
    {
        if (Request is null && link.Socket.TryReceiveFrameBytes(timeout, out byte[]? request, out bool more))
        {
            Request = request;
            if (more)
            {
                link.Socket.SkipMultipartMessage();
            }
        }

        return Request is not null;
    }

    private bool HasSubscriber()
    {
        while (link.Socket.TryReceiveFrameBytes(out byte[]? change))
        {
            string topic = change.Length > 1 ? Encoding.UTF8.GetString(change.AsSpan(1)) : "";
            if (change is not [1, ..])
            {
                subscriptions.Remove(topic);
            }
            else if (settings.Key.StartsWith(topic, StringComparison.Ordinal))
            {
                subscriptions.Add(topic);
            }
            else
            {
                log.Warn(
                    $"a subscriber wants another key than '{settings.Key}' and will get nothing. Give both ends the same key."
                );
            }
        }

        return subscriptions.Count > 0;
    }
}
