using System.Buffers.Binary;
using System.Text;

namespace Radio.Transports.ZeroMq.Wire;

/// <summary>A frame for the peer's ZeroMQ library rather than its program. Damage is an <see cref="InvalidDataException"/>.</summary>
internal sealed record ZmtpCommand(string Name, byte[] Data)
{
    public const int MaxBytes = 65536;
    private const string SocketType = "Socket-Type";

    /// <summary>The command that ends a handshake.</summary>
    /// <remarks>NetMQ's REP and ROUTER sockets fail on a peer that names no identity, even an empty one.</remarks>
    public static ZmtpCommand Ready(string socketType) =>
        new("READY", [.. Property(SocketType, socketType), .. socketType == "DEALER" ? Property("Identity", "") : []]);

    public static ZmtpCommand Read(Stream input, ZmtpFrame frame)
    {
        if (frame.Size > MaxBytes)
        {
            throw new InvalidDataException($"a command of {frame.Size} bytes is over the limit of {MaxBytes}");
        }

        byte[] body = new byte[frame.Size];
        input.ReadExactly(body);
        ReadOnlySpan<byte> rest = body;
        string name = TakeName(ref rest);
        return new(name, rest.ToArray());
    }

    /// <summary>A peer's text, made fit for one line of the log.</summary>
    public static string Printable(ReadOnlySpan<byte> text) =>
        string.Concat(text.ToArray().Take(byte.MaxValue).Select(code => code is >= 0x20 and < 0x7F ? (char)code : '?'));

    /// <summary>Checks every property of a READY command, and returns the socket type among them.</summary>
    public string ReadSocketType()
    {
        string? type = null;
        for (ReadOnlySpan<byte> rest = Data; !rest.IsEmpty; )
        {
            string name = TakeName(ref rest);
            uint length = BinaryPrimitives.ReadUInt32BigEndian(Take(ref rest, sizeof(uint)));
            ReadOnlySpan<byte> value = Take(ref rest, length);
            if (name.Equals(SocketType, StringComparison.OrdinalIgnoreCase))
            {
                type = Printable(value);
            }
        }

        return type ?? throw new InvalidDataException("its handshake names no socket type");
    }

    public byte[] ToFrame() =>
        ZmtpFrame.Encode([(byte)Name.Length, .. Encoding.ASCII.GetBytes(Name), .. Data], isCommand: true);

    private static byte[] Property(string name, string value) =>
        [
            (byte)name.Length,
            .. Encoding.ASCII.GetBytes(name),
            0,
            0,
            0,
            (byte)value.Length,
            .. Encoding.ASCII.GetBytes(value),
        ];

    private static string TakeName(ref ReadOnlySpan<byte> rest)
    {
        byte length = Take(ref rest, 1)[0];
        return Printable(Take(ref rest, length));
    }

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> rest, uint count)
    {
        if (count > rest.Length)
        {
            throw new InvalidDataException("a length in one of its commands runs past the command's end");
        }

        ReadOnlySpan<byte> taken = rest[..(int)count];
        rest = rest[(int)count..];
        return taken;
    }
}
