using static System.Buffers.Binary.BinaryPrimitives;

namespace Radio.Adaptation.Turns;

/// <summary>Ends a turn. It carries all feedback, and the peer reports on the channel that it met.</summary>
internal sealed record ControlFrame(uint Sender, uint Peer) : LinkFrame(Sender, Peer)
{
    private const int AnswersAt = 2;
    private const int WantsReplyAt = 4;
    private const int PauseAt = 5;
    private const int OldestAt = 6;
    private const int EndAt = 8;
    private const int NextAt = 10;
    private const int BitmapLengthAt = 12;
    private const int BitmapAt = 13;

    public ushort Turn { get; init; }

    /// <summary>The last turn heard from the peer.</summary>
    public ushort Answers { get; init; }

    public bool WantsReply { get; init; }

    /// <summary>For how long after this frame the sender's radio cannot hear.</summary>
    public byte PauseMilliseconds { get; init; }

    /// <summary>The sender will never again send a packet before this one.</summary>
    public ushort Oldest { get; init; }

    /// <summary>The number that the sender's next new packet will get.</summary>
    public ushort End { get; init; }

    public Acknowledgement Acknowledgement { get; init; } = new(0, []);

    /// <summary>On the control frame of the turn that this one <see cref="Answers"/>.</summary>
    public ChannelReport? Report { get; init; }

    public static ControlFrame? Read(uint sender, uint peer, ReadOnlySpan<byte> body)
    {
        if (body.Length < BitmapAt || body.Length < BitmapAt + body[BitmapLengthAt])
        {
            return null;
        }

        ReadOnlySpan<byte> bitmap = body.Slice(BitmapAt, body[BitmapLengthAt]);
        ReadOnlySpan<byte> report = body[(BitmapAt + bitmap.Length)..];
        int tones = report.Length - ChannelReport.LengthFor(0);
        var frame = new ControlFrame(sender, peer)
        {
            Turn = ReadUInt16LittleEndian(body),
            Answers = ReadUInt16LittleEndian(body[AnswersAt..]),
            WantsReply = body[WantsReplyAt] != 0,
            PauseMilliseconds = body[PauseAt],
            Oldest = ReadUInt16LittleEndian(body[OldestAt..]),
            End = ReadUInt16LittleEndian(body[EndAt..]),
            Acknowledgement = new(ReadUInt16LittleEndian(body[NextAt..]), bitmap.ToArray()),
            Report = tones > 0 ? ChannelReport.Read(report, tones) : null,
        };
        return (ushort)(frame.End - frame.Oldest) <= SendWindow.Capacity ? frame : null;
    }

    protected override int BodyLength() => BitmapAt + Acknowledgement.Bitmap.Length + (Report?.Length ?? 0);

    protected override void WriteBody(Span<byte> body)
    {
        byte[] bitmap = Acknowledgement.Bitmap;
        WriteUInt16LittleEndian(body, Turn);
        WriteUInt16LittleEndian(body[AnswersAt..], Answers);
        (body[WantsReplyAt], body[PauseAt]) = (WantsReply ? (byte)1 : (byte)0, PauseMilliseconds);
        WriteUInt16LittleEndian(body[OldestAt..], Oldest);
        WriteUInt16LittleEndian(body[EndAt..], End);
        WriteUInt16LittleEndian(body[NextAt..], Acknowledgement.Next);
        body[BitmapLengthAt] = (byte)bitmap.Length;
        bitmap.CopyTo(body[BitmapAt..]);
        Report?.Write(body[(BitmapAt + bitmap.Length)..]);
    }
}

/// <param name="Next">The first packet that is still awaited.</param>
/// <param name="Bitmap">Bit i, counting from the lowest of the first byte, is set if packet Next + i has come.</param>
internal sealed record Acknowledgement(ushort Next, byte[] Bitmap)
{
    public bool Covers(ushort number)
    {
        int place = (short)(number - Next);
        return place < 0
            ? place >= -SendWindow.Capacity
            : place / 8 < Bitmap.Length && (Bitmap[place / 8] & (1 << (place % 8))) != 0;
    }
}
