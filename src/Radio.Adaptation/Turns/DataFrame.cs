using Radio.Phy;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Radio.Adaptation.Turns;

internal readonly record struct NumberedPacket(ushort Number, ReadOnlyMemory<byte> Bytes);

/// <summary>Packets, each behind its number and its length.</summary>
internal sealed record DataFrame(uint Sender, uint Peer, IReadOnlyList<NumberedPacket> Packets)
    : LinkFrame(Sender, Peer)
{
    public const int PacketHeaderLength = 4;
    public const int MaxBodyLength = Mode.MaxPsduLength - Fcs.Length - HeaderLength;
    public const int MaxPacketLength = MaxBodyLength - PacketHeaderLength;

    private const int LengthAt = 2;

    public static DataFrame? Read(uint sender, uint peer, ReadOnlyMemory<byte> body)
    {
        var packets = new List<NumberedPacket>();
        while (body.Length >= PacketHeaderLength)
        {
            int end = PacketHeaderLength + ReadUInt16LittleEndian(body.Span[LengthAt..]);
            if (end > body.Length)
            {
                return null;
            }

            packets.Add(new(ReadUInt16LittleEndian(body.Span), body[PacketHeaderLength..end]));
            body = body[end..];
        }

        return body.IsEmpty ? new(sender, peer, packets) : null;
    }

    protected override int BodyLength() => Packets.Sum(packet => PacketHeaderLength + packet.Bytes.Length);

    protected override void WriteBody(Span<byte> body)
    {
        foreach ((ushort number, ReadOnlyMemory<byte> bytes) in Packets)
        {
            WriteUInt16LittleEndian(body, number);
            WriteUInt16LittleEndian(body[LengthAt..], (ushort)bytes.Length);
            bytes.Span.CopyTo(body[PacketHeaderLength..]);
            body = body[(PacketHeaderLength + bytes.Length)..];
        }
    }
}
