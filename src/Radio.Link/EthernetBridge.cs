using System.Buffers.Binary;
using Radio.Streaming;

namespace Radio.Link;

/// <summary>
/// Carries a TAP interface's Ethernet frames as the data frames of an ad hoc network (802.11-2016, 9.3.2.1), with the
/// EtherType in an RFC 1042 header.
/// </summary>
internal sealed class EthernetBridge
{
    private const int AddressLength = 6;
    private const int EtherTypeAt = 2 * AddressLength;
    private const int EthernetHeaderLength = EtherTypeAt + 2;
    private const int AddressesAt = 4;
    private const int NetworkAt = AddressesAt + EtherTypeAt;
    private const int SequenceAt = NetworkAt + AddressLength;
    private const int SnapAt = SequenceAt + 2;
    private const int BodyAt = SnapAt + 6;
    private const int SendersRemembered = 1024;

    private readonly HashSet<ulong> ownSenders = [];
    private int sequence;

    // Type data, neither to nor from a distribution system.
    private static ReadOnlySpan<byte> FrameControl => [0x08, 0x00];

    // A locally administered BSSID that spells "Radio".
    private static ReadOnlySpan<byte> Network => [0x02, 0x52, 0x61, 0x64, 0x69, 0x6F];

    private static ReadOnlySpan<byte> Snap => [0xAA, 0xAA, 0x03, 0x00, 0x00, 0x00];

    /// <summary>The data frame, without FCS, for an Ethernet frame; null if that is too short to be one.</summary>
    public byte[]? ToDataFrame(ReadOnlySpan<byte> ethernet)
    {
        if (ethernet.Length < EthernetHeaderLength)
        {
            return null;
        }

        lock (ownSenders)
        {
            if (ownSenders.Count == SendersRemembered)
            {
                ownSenders.Clear();
            }

            ownSenders.Add(Sender(ethernet));
        }

        byte[] frame =
        [
            .. FrameControl,
            0,
            0,
            .. ethernet[..EtherTypeAt],
            .. Network,
            0,
            0,
            .. Snap,
            .. ethernet[EtherTypeAt..],
        ];
        BinaryPrimitives.WriteUInt16LittleEndian(frame.AsSpan(SequenceAt), (ushort)(sequence++ << 4));
        return frame;
    }

    /// <summary>The Ethernet frame inside; null for other networks' frames, and for our own, which a full-duplex radio hears.</summary>
    public byte[]? ToEthernet(ReadOnlySpan<byte> frame)
    {
        if (
            frame.Length < BodyAt + 2
            || !frame.StartsWith(FrameControl)
            || !frame[NetworkAt..].StartsWith(Network)
            || !frame[SnapAt..].StartsWith(Snap)
        )
        {
            return null;
        }

        lock (ownSenders)
        {
            return ownSenders.Contains(Sender(frame[AddressesAt..]))
                ? null
                : [.. frame[AddressesAt..NetworkAt], .. frame[BodyAt..]];
        }
    }

    public IPacketSource Wrap(IPacketSource tap) => new Source(this, tap);

    public IPacketSink Wrap(IPacketSink tap) => new Sink(this, tap);

    private static ulong Sender(ReadOnlySpan<byte> addresses) =>
        BinaryPrimitives.ReadUInt64BigEndian(addresses[AddressLength..]) >> 16;

    private sealed class Source(EthernetBridge bridge, IPacketSource tap) : IPacketSource
    {
        public long Rejected => tap.Rejected;

        public Packet? Read(TimeSpan timeout) =>
            tap.Read(timeout) is Packet packet && bridge.ToDataFrame(packet.Bytes.Span) is byte[] frame
                ? new(frame)
                : null;

        public void Dispose() => tap.Dispose();
    }

    private sealed class Sink(EthernetBridge bridge, IPacketSink tap) : IPacketSink
    {
        public bool TryWrite(Packet packet) =>
            packet.Metadata.GetValueOrDefault(PacketOutput.FcsOkKey) is false
            || bridge.ToEthernet(packet.Bytes.Span) is not byte[] ethernet
            || tap.TryWrite(new(ethernet));

        public void Flush(CancellationToken cancel) => tap.Flush(cancel);

        public void Dispose() => tap.Dispose();
    }
}
