using System.Net;
using System.Net.Sockets;
using Radio.Streaming;

namespace Radio.Transports.Packets;

/// <summary>One packet a datagram, with no metadata. A source listens on the address and a sink sends to it.</summary>
internal sealed class UdpEndpoint : IPacketSource, IPacketSink
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);
    private readonly IPEndPoint place;
    private readonly Socket socket;
    private readonly WarningLog log;
    private readonly byte[] datagram = new byte[ushort.MaxValue];

    public UdpEndpoint(EndpointAddress address, EndpointContext context, bool listen)
    {
        place = address.Resolve();
        log = new WarningLog(context);
        socket = new Socket(place.AddressFamily, SocketType.Dgram, ProtocolType.Udp)
        {
            Blocking = false,
            ReceiveBufferSize = 1 << 22,
        };
        try
        {
            if (listen)
            {
                socket.Bind(place);
            }
        }
        catch (SocketException error)
        {
            socket.Dispose();
            string cause =
                error.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? "the port is already in use."
                    : error.Message;
            throw new RunFailedException($"{address.SettingName}: cannot listen on udp://{place}: {cause}", error);
        }
    }

    public long Rejected => 0;

    public Packet? Read(TimeSpan timeout)
    {
        var deadline = new Deadline(timeout);
        do
        {
            if (socket.Poll(deadline.NextWait(LongestWait), SelectMode.SelectRead))
            {
                int length = socket.Receive(datagram, SocketFlags.None, out SocketError error);
                if (error == SocketError.Success)
                {
                    return new(datagram.AsSpan(0, length).ToArray());
                }
            }
        } while (!deadline.HasPassed);

        return null;
    }

    public bool TryWrite(Packet packet)
    {
        try
        {
            socket.SendTo(packet.Bytes.Span, place);
            return true;
        }
        catch (SocketException error)
        {
            log.Warn($"cannot send to udp://{place}: {error.Message}");
            return false;
        }
    }

    public void Dispose() => socket.Dispose();
}
