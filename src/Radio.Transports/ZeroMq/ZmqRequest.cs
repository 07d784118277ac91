using Radio.Transports.ZeroMq.Wire;

namespace Radio.Transports.ZeroMq;

/// <summary>A REQ peer's request. The envelope is its frames up to the first empty one, which the reply must repeat.</summary>
internal sealed record ZmqRequest(ZmtpConnection From, byte[] Envelope, byte[] Body)
{
    /// <summary>Null for a message without an envelope, which a REP socket ignores.</summary>
    public static ZmqRequest? Parse(ZmtpConnection from, ZmtpMessage message)
    {
        for (Range part = message.PartAt(0); part.End.Value < message.Length; part = message.PartAt(part.End.Value))
        {
            if (message.Bytes[part].IsEmpty)
            {
                Range body = message.PartAt(part.End.Value);
                return new(from, message.Bytes[..part.End].ToArray(), message.Bytes[body].ToArray());
            }
        }

        return null;
    }
}
