using System.Text;
using Radio.Streaming;
using Radio.Transports.ZeroMq.Wire;

namespace Radio.Transports.ZeroMq;

/// <summary>Which of a publisher's peers want its key.</summary>
internal sealed class ZmqSubscriptions(string key, WarningLog log)
{
    public const byte Subscribe = 1;
    private const byte Cancel = 0;

    private readonly byte[] keyBytes = Encoding.UTF8.GetBytes(key);

    // Only prefixes of the key are kept, so a topic's length identifies it.
    private readonly Dictionary<ZmtpConnection, HashSet<int>> topics = [];

    public bool Includes(ZmtpConnection peer)
    {
        lock (topics)
        {
            return topics.GetValueOrDefault(peer)?.Count > 0;
        }
    }

    /// <summary>Follows a subscriber's message, which is one byte for the kind of change and then a topic.</summary>
    public void Change(ZmtpConnection peer, ReadOnlySpan<byte> change)
    {
        if (change is not [Subscribe or Cancel, .. var topic])
        {
            return;
        }

        bool subscribes = change[0] == Subscribe;
        if (keyBytes.AsSpan().StartsWith(topic))
        {
            lock (topics)
            {
                topics.TryAdd(peer, []);
                _ = subscribes ? topics[peer].Add(topic.Length) : topics[peer].Remove(topic.Length);
            }
        }
        else if (subscribes)
        {
            log.Warn($"a subscriber wants another key than '{key}' and will get nothing. Give both ends the same key.");
        }
    }

    public void Forget(ZmtpConnection peer)
    {
        lock (topics)
        {
            topics.Remove(peer);
        }
    }
}
