using System.Text;
using Radio.Streaming;
using Radio.Transports.ZeroMq.Wire;

namespace Radio.Transports.ZeroMq;

/// <summary>The receiving end of any socket pattern. It hands out message parts, less keys and envelopes.</summary>
internal sealed class ZmqReceiver : IZmqRole, IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(100);

    private readonly ZmqLink link;
    private readonly ZmqPattern pattern;
    private readonly int maxMessageBytes;
    private readonly byte[] key;
    private readonly byte[] request;
    private readonly MessageQueue<(ZmtpConnection From, ZmtpMessage Message)> inbox;
    private readonly HashSet<ZmtpConnection> asked = [];
    private ZmtpMessage message;
    private Range part;
    private int nextPart;

    /// <param name="settings">The address.</param>
    /// <param name="maxMessageBytes">A longer message costs the peer its connection.</param>
    /// <param name="request">What to ask a REP peer.</param>
    /// <param name="log">Takes warnings about the peer.</param>
    public ZmqReceiver(ZmqSettings settings, int maxMessageBytes, byte[] request, WarningLog log)
    {
        pattern = settings.Pattern;
        this.maxMessageBytes = maxMessageBytes;
        key = Encoding.UTF8.GetBytes(settings.Key);
        this.request = [.. ZmtpFrame.Encode([], hasMore: true), .. ZmtpFrame.Encode(request)];
        inbox = new(settings.Queue);
        link = new ZmqLink(settings, this, log);
    }

    // DEALER asks as REQ does, and may ask again when its peer restarts.
    public string SocketType =>
        pattern switch
        {
            ZmqPattern.PubSub => "SUB",
            ZmqPattern.ReqRep => "DEALER",
            _ => "PULL",
        };

    /// <summary>The part last received, valid until the next call.</summary>
    public ReadOnlySpan<byte> Part => message.Bytes[part];

    /// <summary>Whether <see cref="Part"/> is the first of several, as a publisher's key would be.</summary>
    public bool MayBeKey { get; private set; }

    public bool TryReceive(Deadline deadline)
    {
        while (!TryOpenNextPart())
        {
            message.Release();
            (part, nextPart) = (default, 0);
            AskPeers();
            if (inbox.TryTake(out (ZmtpConnection From, ZmtpMessage Message) next, deadline.NextWait(LongestWait)))
            {
                message = next.Message;
                asked.Remove(next.From);
            }
            else if (deadline.HasPassed || inbox.IsClosed)
            {
                return false;
            }
        }

        return true;
    }

    public void Serve(ZmtpConnection peer)
    {
        if (pattern == ZmqPattern.PubSub)
        {
            peer.TrySendCopy(ZmtpFrame.Encode([ZmqSubscriptions.Subscribe, .. key]));
        }

        // While the queue is full nothing is read, which makes the sender wait.
        while (inbox.TryAdd((peer, peer.Receive(maxMessageBytes)), Timeout.InfiniteTimeSpan)) { }
    }

    public void Dispose()
    {
        link.Dispose();
        inbox.Close();
    }

    private bool TryOpenNextPart()
    {
        while (nextPart < message.Length)
        {
            bool first = nextPart == 0;
            part = message.PartAt(nextPart);
            nextPart = part.End.Value;
            MayBeKey = first && nextPart < message.Length && pattern == ZmqPattern.PubSub;
            if (first && key.Length > 0)
            {
                // A subscription matches by prefix: "iq" also lets "iq2" through.
                if (!Part.SequenceEqual(key))
                {
                    return false;
                }
            }
            else if (!Part.IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    private void AskPeers()
    {
        if (pattern != ZmqPattern.ReqRep)
        {
            return;
        }

        asked.RemoveWhere(peer => !peer.IsOpen);
        foreach (ZmtpConnection peer in link.Peers)
        {
            if (!asked.Contains(peer) && peer.TrySendCopy(request))
            {
                asked.Add(peer);
            }
        }
    }
}
