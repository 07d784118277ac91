using System.Buffers.Binary;

namespace Radio.Transports.ZeroMq.Wire;

/// <summary>What precedes each message part or command in ZeroMQ's wire protocol, ZMTP (rfc.zeromq.org/spec/23).</summary>
internal readonly record struct ZmtpFrame(long Size, bool HasMore, bool IsCommand)
{
    public const int ShortHeader = 2;
    public const int LongHeader = 9;

    private const byte MoreFlag = 1;
    private const byte LongFlag = 2;
    private const byte CommandFlag = 4;

    public int HeaderLength => Size > byte.MaxValue ? LongHeader : ShortHeader;

    /// <exception cref="InvalidDataException">The header is damaged.</exception>
    public static ZmtpFrame Read(Stream input)
    {
        Span<byte> header = stackalloc byte[LongHeader];
        input.ReadExactly(header[..ShortHeader]);
        if ((header[0] & LongFlag) != 0)
        {
            input.ReadExactly(header[ShortHeader..]);
        }

        return Parse(header);
    }

    /// <exception cref="InvalidDataException">The header is damaged.</exception>
    public static ZmtpFrame Parse(ReadOnlySpan<byte> header)
    {
        byte flags = header[0];

        // The other bits are reserved, and a command has only one part.
        if (flags > (CommandFlag | LongFlag) || flags == (CommandFlag | MoreFlag))
        {
            throw new InvalidDataException($"0x{flags:x2} does not start a ZeroMQ frame");
        }

        long size = (flags & LongFlag) != 0 ? BinaryPrimitives.ReadInt64BigEndian(header[1..]) : header[1];
        return size >= 0
            ? new(size, (flags & MoreFlag) != 0, (flags & CommandFlag) != 0)
            : throw new InvalidDataException("a frame has a negative length");
    }

    /// <summary>The whole frame that carries <paramref name="body"/>.</summary>
    public static byte[] Encode(ReadOnlySpan<byte> body, bool hasMore = false, bool isCommand = false)
    {
        var frame = new ZmtpFrame(body.Length, hasMore, isCommand);
        Span<byte> header = stackalloc byte[frame.HeaderLength];
        frame.Write(header);
        return [.. header, .. body];
    }

    public void Write(Span<byte> header)
    {
        header[0] = (byte)((HasMore ? MoreFlag : 0) | (IsCommand ? CommandFlag : 0));
        if (HeaderLength == LongHeader)
        {
            header[0] |= LongFlag;
            BinaryPrimitives.WriteInt64BigEndian(header[1..], Size);
        }
        else
        {
            header[1] = (byte)Size;
        }
    }
}
