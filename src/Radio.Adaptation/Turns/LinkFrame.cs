using Radio.Phy;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Radio.Adaptation.Turns;

/// <summary>The PSDU of a frame between two stations. docs/auto.md has the format.</summary>
/// <param name="Sender">Drawn when the station starts; never 0.</param>
/// <param name="Peer">The station that the sender talks to, or 0 if it has heard none.</param>
internal abstract record LinkFrame(uint Sender, uint Peer)
{
    public const int Version = 1;
    public const int HeaderLength = 12;

    protected const byte DataKind = 0;
    protected const byte ControlKind = 1;

    private const int VersionAt = 2;
    private const int KindAt = 3;
    private const int SenderAt = 4;
    private const int PeerAt = 8;

    // As an 802.11 frame control field this has a reserved protocol version, so nothing takes it for a MAC frame.
    private static ReadOnlySpan<byte> Mark => "RL"u8;

    /// <summary>Whether the frame claims to be one of these, in whatever version.</summary>
    public static bool IsMarked(ReceivedFrame frame) =>
        frame is { FcsOk: true, Mode.Spec.Load: not null } && frame.Psdu.Span.StartsWith(Mark);

    /// <summary>Null unless the PSDU, FCS included, is a whole frame of this version.</summary>
    public static LinkFrame? Read(ReadOnlyMemory<byte> psdu)
    {
        ReadOnlySpan<byte> bytes = psdu.Span;
        if (bytes.Length < HeaderLength + Fcs.Length || !bytes.StartsWith(Mark) || bytes[VersionAt] != Version)
        {
            return null;
        }

        uint sender = ReadUInt32LittleEndian(bytes[SenderAt..]);
        uint peer = ReadUInt32LittleEndian(bytes[PeerAt..]);
        ReadOnlyMemory<byte> body = psdu[HeaderLength..^Fcs.Length];
        return bytes[KindAt] switch
        {
            _ when sender == 0 => null,
            DataKind => DataFrame.Read(sender, peer, body),
            ControlKind => ControlFrame.Read(sender, peer, body.Span),
            _ => null,
        };
    }

    /// <summary>With its FCS.</summary>
    public byte[] ToPsdu()
    {
        var psdu = new byte[HeaderLength + BodyLength() + Fcs.Length];
        Mark.CopyTo(psdu);
        (psdu[VersionAt], psdu[KindAt]) = (Version, this is DataFrame ? DataKind : ControlKind);
        WriteUInt32LittleEndian(psdu.AsSpan(SenderAt), Sender);
        WriteUInt32LittleEndian(psdu.AsSpan(PeerAt), Peer);
        WriteBody(psdu.AsSpan(HeaderLength..^Fcs.Length));
        Fcs.Write(psdu);
        return psdu;
    }

    protected abstract int BodyLength();

    protected abstract void WriteBody(Span<byte> body);
}
