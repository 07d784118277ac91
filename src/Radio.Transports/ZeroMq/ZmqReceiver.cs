using System.Text;
using NetMQ;
using NetMQ.Sockets;

namespace Radio.Transports.ZeroMq;

/// <summary>The receiving end of any socket pattern. It hands out message parts, less keys and envelopes.</summary>
internal sealed class ZmqReceiver : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(100);
    private readonly ZmqLink link;
    private readonly ZmqPattern pattern;
    private readonly byte[] key;
    private readonly byte[] request;
    private Msg part;
    private bool insideMessage;
    private bool wrongKey;
    private bool requested;

    /// <param name="settings">The address.</param>
    /// <param name="maxMessageBytes">NetMQ discards longer messages without a word.</param>
    /// <param name="request">What to ask a REP peer.</param>
    /// <param name="log">Takes warnings about the peer.</param>
    public ZmqReceiver(ZmqSettings settings, long maxMessageBytes, byte[] request, WarningLog log)
    {
        _ = MessagePool.Shared;
        pattern = settings.Pattern;
        key = Encoding.UTF8.GetBytes(settings.Key);
        this.request = request;
        part.InitEmpty();

        // A true REQ socket would wait for ever on a peer that restarts. DEALER speaks the same protocol and can ask again.
        NetMQSocket socket = pattern switch
        {
            ZmqPattern.PubSub => new SubscriberSocket(),
            ZmqPattern.ReqRep => new DealerSocket(),
            _ => new PullSocket(),
        };
        (socket as SubscriberSocket)?.Subscribe(key);
        link = new ZmqLink(socket, settings, maxMessageBytes, log);
        link.PeerJoined += () => requested = false;
    }

    /// <summary>The part last received, valid until the next call.</summary>
    public ReadOnlySpan<byte> Part => part.Slice();

    /// <summary>Whether <see cref="Part"/> is the first of several, as a publisher's key would be.</summary>
    public bool MayBeKey { get; private set; }

    public bool TryReceive(Deadline deadline)
    {
        while (true)
        {
            link.Update();
            Request();
            if (!link.Socket.TryReceive(ref part, deadline.NextWait(LongestWait)))
            {
                part.InitEmpty();
                if (deadline.HasPassed)
                {
                    return false;
                }
            }
            else if (IsPayload())
            {
                return true;
            }
        }
    }

    public void Dispose()
    {
        link.Dispose();
        if (part.IsInitialised)
        {
            part.Close();
        }
    }

    private bool IsPayload()
    {
        bool first = !insideMessage;
        insideMessage = part.HasMore;
        requested &= insideMessage;
        MayBeKey = first && insideMessage && pattern == ZmqPattern.PubSub;
        if (first && key.Length > 0)
        {
            // A subscription matches by prefix: "iq" also lets "iq2" through.
            wrongKey = !Part.SequenceEqual(key);
            return false;
        }

        return !wrongKey && part.Size > 0;
    }

    private void Request()
    {
        if (pattern == ZmqPattern.ReqRep && !requested && link.HasPeer && link.Socket.TrySendFrameEmpty(more: true))
        {
            requested = link.Socket.TrySendFrame(request);
        }
    }
}
