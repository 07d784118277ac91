namespace Radio.Transports.ZeroMq.Wire;

/// <summary>Opens a connection in ZMTP 3.0 without security, or in 2.0 (rfc.zeromq.org/spec/15) for an older peer.</summary>
internal sealed class ZmtpHandshake(Stream input, Stream output, string ourType)
{
    public const string PatternAdvice =
        "Check that pattern= fits the other end: pull with push, sub with pub, req with rep";

    private const int MechanismBytes = 20;
    private const int FillerBytes = 32;

    // In the order of their numbers in ZMTP 2.0.
    private static readonly string[] SocketTypes =
    [
        "PAIR",
        "PUB",
        "SUB",
        "REQ",
        "REP",
        "DEALER",
        "ROUTER",
        "PULL",
        "PUSH",
        "XPUB",
        "XSUB",
    ];

    public bool PeerHasSpoken { get; private set; }

    /// <summary>The signature and the major version. What follows depends on the peer's version.</summary>
    private static ReadOnlySpan<byte> Opening => [0xFF, 0, 0, 0, 0, 0, 0, 0, 1, 0x7F, 3];

    /// <exception cref="InvalidDataException">The peer is refused, for the reason in the message.</exception>
    /// <exception cref="IOException">The peer hung up or fell silent.</exception>
    public void Run()
    {
        output.Write(Opening);
        string theirType = ReadMajorVersion() switch
        {
            0 => throw NotZeroMq(),
            1 or 2 => ExchangeVersion2(),
            _ => ExchangeVersion3(),
        };
        if (!Fits(ourType, theirType))
        {
            throw new InvalidDataException($"it is a {theirType} socket. {PatternAdvice}");
        }
    }

    private static bool Fits(string ours, string theirs) =>
        (ours, theirs)
            is
                ("PUSH", "PULL")
                or
                ("PULL", "PUSH")
                or
                ("PUB", "SUB" or "XSUB")
                or
                ("SUB", "PUB" or "XPUB")
                or
                ("REP", "REQ" or "DEALER")
                or
                ("DEALER", "REP" or "ROUTER" or "DEALER");

    private static InvalidDataException NotZeroMq() => new("it does not greet as ZeroMQ 3.2 and later do");

    private byte ReadMajorVersion()
    {
        if (Read(1)[0] != Opening[0])
        {
            throw NotZeroMq();
        }

        return Read(Opening.Length - 1) is [.., byte mark, byte major] && (mark & 1) == 1 ? major : throw NotZeroMq();
    }

    private string ExchangeVersion2()
    {
        // The type is followed by an identity, which is empty here and of no use in the peer's case.
        output.Write([(byte)Array.IndexOf(SocketTypes, ourType), 0, 0]);
        if (Read(3) is not [byte type, 0, byte identityLength] || type >= SocketTypes.Length)
        {
            throw new InvalidDataException("its greeting is damaged");
        }

        Read(identityLength);
        return SocketTypes[type];
    }

    private string ExchangeVersion3()
    {
        // The minor version, the security mechanism, and filler.
        byte[] greeting = new byte[1 + MechanismBytes + FillerBytes];
        "NULL"u8.CopyTo(greeting.AsSpan(1));
        output.Write(greeting);
        ReadOnlySpan<byte> mechanism = Read(greeting.Length).AsSpan(1, MechanismBytes).TrimEnd((byte)0);
        if (!mechanism.SequenceEqual("NULL"u8))
        {
            throw new InvalidDataException(
                $"it asks for '{ZmtpCommand.Printable(mechanism)}' security, and none is offered"
            );
        }

        output.Write(ZmtpCommand.Ready(ourType).ToFrame());
        var frame = ZmtpFrame.Read(input);
        return (frame.IsCommand ? ZmtpCommand.Read(input, frame) : null) switch
        {
            { Name: "READY" } ready => ready.ReadSocketType(),
            { Name: "ERROR", Data: [_, .. byte[] reason] } => throw new InvalidDataException(
                $"it reports the error '{ZmtpCommand.Printable(reason)}'"
            ),
            _ => throw new InvalidDataException("its handshake lacks the READY command"),
        };
    }

    private byte[] Read(int count)
    {
        byte[] bytes = new byte[count];
        input.ReadExactly(bytes);
        PeerHasSpoken = true;
        return bytes;
    }
}
