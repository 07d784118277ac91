namespace Radio.Transports.ZeroMq.Wire;

/// <summary>The frames of one message as they travel, in a pooled buffer. Whoever holds it last releases it.</summary>
internal struct ZmtpMessage
{
    private byte[]? buffer;

    public int Length { readonly get; private set; }

    public readonly ReadOnlySpan<byte> Bytes => buffer.AsSpan(0, Length);

    public static ZmtpMessage Of(ReadOnlySpan<byte> frames)
    {
        var message = default(ZmtpMessage);
        frames.CopyTo(message.Extend(frames.Length));
        return message;
    }

    /// <summary>Appends a frame, and returns its body for the caller to fill.</summary>
    public Span<byte> Add(ZmtpFrame frame)
    {
        Span<byte> added = Extend(frame.HeaderLength + (int)frame.Size);
        frame.Write(added);
        return added[frame.HeaderLength..];
    }

    /// <summary>Where the body of the frame at <paramref name="offset"/> lies. The next frame starts at its end.</summary>
    public readonly Range PartAt(int offset)
    {
        var frame = ZmtpFrame.Parse(Bytes[offset..]);
        int start = offset + frame.HeaderLength;
        return start..(start + (int)frame.Size);
    }

    public void Release()
    {
        if (buffer is not null)
        {
            MessagePool.Return(buffer);
        }

        this = default;
    }

    private Span<byte> Extend(int count)
    {
        int start = Length;
        int end = start + count;
        if (end > (buffer?.Length ?? 0))
        {
            byte[] larger = MessagePool.Rent(end);
            Bytes.CopyTo(larger);
            Release();
            buffer = larger;
        }

        Length = end;
        return buffer.AsSpan(start, count);
    }
}
