using System.Collections.Immutable;
using System.Text;
using Radio.Streaming;
using Radio.Transports.ZeroMq.Wire;

namespace Radio.Transports.ZeroMq;

/// <summary>The sending end of any socket pattern. It sends only while someone listens, and closes without losing the tail.</summary>
internal sealed class ZmqSender : IZmqRole, IDisposable
{
    private const int LongestRequest = 4096;
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromMilliseconds(500);

    private readonly ZmqLink link;
    private readonly ZmqPattern pattern;
    private readonly WarningLog log;
    private readonly byte[] keyFrame;
    private readonly ZmqSubscriptions subscriptions;
    private readonly MessageQueue<ZmqRequest> requests;
    private ZmqRequest? request;
    private int turn;
    private bool disposed;

    public ZmqSender(ZmqSettings settings, WarningLog log)
    {
        pattern = settings.Pattern;
        this.log = log;
        byte[] key = Encoding.UTF8.GetBytes(settings.Key);
        keyFrame = key.Length > 0 ? ZmtpFrame.Encode(key, hasMore: true) : [];
        subscriptions = new(settings.Key, log);
        requests = new(settings.Queue);
        link = new ZmqLink(settings, this, log);
    }

    public string SocketType =>
        pattern switch
        {
            ZmqPattern.PubSub => "PUB",
            ZmqPattern.ReqRep => "REP",
            _ => "PUSH",
        };

    /// <summary>The REQ peer's request that the next message answers.</summary>
    public byte[]? Request => request?.Body;

    /// <summary>Waits until there is a peer, a subscriber or a request, whichever the pattern needs.</summary>
    public bool WaitForReader(TimeSpan timeout)
    {
        var deadline = new Deadline(timeout);
        while (!HasReader())
        {
            if (pattern != ZmqPattern.ReqRep)
            {
                if (deadline.HasPassed)
                {
                    return false;
                }

                Thread.Sleep(Glance);
            }
            else if (!requests.TryTake(out request, timeout))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Sends the two spans as one part. Call it after <see cref="WaitForReader"/> has said yes.</summary>
    public bool TrySend(ReadOnlySpan<byte> header, ReadOnlySpan<byte> body, TimeSpan timeout)
    {
        var message = ZmtpMessage.Of(request?.Envelope ?? keyFrame);
        Span<byte> part = message.Add(new(header.Length + body.Length, HasMore: false, IsCommand: false));
        header.CopyTo(part);
        body.CopyTo(part[header.Length..]);
        bool sent = pattern switch
        {
            ZmqPattern.PubSub => Publish(message),
            ZmqPattern.ReqRep => request?.From.TrySend(message, timeout) ?? false,
            _ => TryPush(message, new Deadline(timeout)),
        };
        request = null;
        if (!sent)
        {
            message.Release();
        }

        return sent;
    }

    /// <summary>Waits until closing would lose nothing, or the reader has gone.</summary>
    public void Flush(CancellationToken cancel)
    {
        if (!TryDrain(new Deadline(Timeout.InfiniteTimeSpan), cancel))
        {
            cancel.ThrowIfCancellationRequested();
        }
    }

    public void Serve(ZmtpConnection peer)
    {
        try
        {
            while (!requests.IsClosed)
            {
                ZmtpMessage message = peer.Receive(LongestRequest);
                if (pattern == ZmqPattern.PubSub)
                {
                    subscriptions.Change(peer, message.Bytes[message.PartAt(0)]);
                }
                else if (pattern == ZmqPattern.ReqRep && ZmqRequest.Parse(peer, message) is ZmqRequest asked)
                {
                    requests.TryAdd(asked, Timeout.InfiniteTimeSpan);
                }

                message.Release();
            }
        }
        finally
        {
            subscriptions.Forget(peer);
        }
    }

    public void Dispose()
    {
        if (disposed)
        {
            return;
        }

        disposed = true;
        if (!TryDrain(new Deadline(ClosingPatience), CancellationToken.None))
        {
            int untaken = link.Peers.Sum(peer => peer.Unwritten);
            log.Warn($"closed with {(untaken > 0 ? $"{untaken} messages" : "data")} that the reader had not taken.");
        }

        link.Dispose();
        requests.Close();
    }

    private bool HasReader()
    {
        if (pattern == ZmqPattern.ReqRep)
        {
            return request is { From.IsOpen: true };
        }

        foreach (ZmtpConnection peer in link.Peers)
        {
            if (peer.IsOpen && (pattern == ZmqPattern.PushPull || subscriptions.Includes(peer)))
            {
                return true;
            }
        }

        return false;
    }

    // Peers take turns, and one whose queue is full misses its turn.
    private bool TryPush(ZmtpMessage message, Deadline deadline)
    {
        TimeSpan patience = TimeSpan.Zero;
        do
        {
            ImmutableArray<ZmtpConnection> peers = link.Peers;
            for (int tried = 0; tried < peers.Length; tried++)
            {
                turn = (turn + 1) % peers.Length;
                if (peers[turn].TrySend(message, patience))
                {
                    return true;
                }
            }

            patience = deadline.NextWait(Glance);
        } while (!deadline.HasPassed && HasReader());

        return false;
    }

    // A subscriber whose queue is full goes without.
    private bool Publish(ZmtpMessage message)
    {
        foreach (ZmtpConnection peer in link.Peers)
        {
            if (subscriptions.Includes(peer))
            {
                peer.TrySendCopy(message.Bytes);
            }
        }

        message.Release();
        return true;
    }

    private bool TryDrain(Deadline deadline, CancellationToken cancel)
    {
        while (!link.Peers.All(peer => peer.IsDrained))
        {
            if (deadline.HasPassed || cancel.IsCancellationRequested)
            {
                return false;
            }

            Thread.Sleep(Glance);
        }

        return true;
    }
}
