using System.Buffers.Binary;

namespace Radio.Files.Capture;

/// <param name="Number">The packet's number in the capture, from 1, as Wireshark shows it.</param>
/// <param name="TimeNs">The time since 1970.</param>
/// <param name="Bytes">The 802.11 frame, from its MAC header, without a driver's padding.</param>
/// <param name="Radiotap">Null if the capture has no such headers; it is then unknown whether the frame ends in its FCS.</param>
/// <param name="Truncated">The capture kept only the start of the frame.</param>
internal sealed record CapturedFrame(long Number, long TimeNs, byte[] Bytes, Radiotap? Radiotap, bool Truncated);

/// <summary>Streams the 802.11 frames of a pcap or pcapng capture, in either byte order.</summary>
internal sealed class CaptureReader
{
    public const int MaxBlockBytes = 1 << 20;
    private const int MaxInterfaces = 4096;

    private readonly Stream stream;
    private readonly string what;
    private byte[] buffer = new byte[4096];
    private readonly List<(int LinkType, Int128 TicksPerSecond)> interfaces = [];
    private bool pcapng;
    private bool bigEndian;
    private long number;
    private long malformed;
    private int? foreignLink;

    private CaptureReader(Stream stream, string what)
    {
        this.stream = stream;
        this.what = what;
    }

    /// <summary>Reads a file, or standard input for -. A damaged capture gives the frames before the damage, and a warning.</summary>
    public static IEnumerable<CapturedFrame> Read(string path, Action<string> warn)
    {
        using var stream = new BufferedStream(UserFiles.OpenRead(path, "capture"));
        foreach (CapturedFrame frame in Read(stream, $"capture '{path}'", warn))
        {
            yield return frame;
        }
    }

    public static IEnumerable<CapturedFrame> Read(Stream stream, string what, Action<string> warn)
    {
        var reader = new CaptureReader(stream, what);
        reader.ReadFileHeader();
        bool any = false;
        while (reader.NextFrame(warn) is CapturedFrame frame)
        {
            any = true;
            yield return frame;
        }

        if (!any && reader.foreignLink is int link)
        {
            string type = link == 1 ? "1 (Ethernet)" : $"{link}";
            throw new BadInputException(
                $"The {what} has link type {type}, not 802.11. Capture in monitor mode, with radiotap headers."
            );
        }

        if (reader.malformed > 0)
        {
            warn($"Skipped {reader.malformed} packets of the {what} whose radiotap header is malformed.");
        }
    }

    // Some drivers pad a data frame's MAC header to a multiple of four bytes.
    private static byte[] WithoutPadding(ReadOnlySpan<byte> frame)
    {
        bool data = frame.Length >= 2 && (frame[0] & 0x0C) == 0x08;
        bool qos = data && (frame[0] & 0x80) != 0;
        int header = !data
            ? 0
            : 24 + ((frame[1] & 3) == 3 ? 6 : 0) + (qos ? 2 : 0) + (qos && (frame[1] & 0x80) != 0 ? 4 : 0);
        return frame.Length < PcapngFormat.Padded(header)
            ? frame.ToArray()
            : [.. frame[..header], .. frame[PcapngFormat.Padded(header)..]];
    }

    private void ReadFileHeader()
    {
        const uint Microseconds = 0xA1B2C3D4,
            Nanoseconds = 0xA1B23C4D;
        try
        {
            ReadOnlySpan<byte> magic = Take(4);
            pcapng = Word(magic) == PcapngFormat.SectionHeader;
            if (pcapng)
            {
                ReadSectionHeader();
                return;
            }

            bigEndian = magic[0] == 0xA1;
            int ticksPerSecond = Word(magic) switch
            {
                Microseconds => 1_000_000,
                Nanoseconds => 1_000_000_000,
                _ => throw new InvalidDataException(),
            };
            interfaces.Add(((ushort)Word(Take(20)[16..]), ticksPerSecond));
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            throw new BadInputException(
                $"The {what} is not a pcap or pcapng file{(buffer is [0x1F, 0x8B, ..] ? ": unpack it with gunzip first" : "")}.",
                error
            );
        }
    }

    private CapturedFrame? NextFrame(Action<string> warn)
    {
        try
        {
            while (stream.ReadByte() is int first and >= 0)
            {
                buffer[0] = (byte)first;
                stream.ReadExactly(buffer, 1, 3);
                if ((pcapng ? ReadBlock(Word(buffer)) : ReadRecord(Word(buffer))) is CapturedFrame frame)
                {
                    return frame;
                }
            }
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            warn(
                $"The {what} is {(error is EndOfStreamException ? "truncated" : $"damaged ({error.Message})")} after {number} packets."
            );
        }

        return null;
    }

    private CapturedFrame? ReadRecord(uint seconds)
    {
        ReadOnlySpan<byte> header = Take(12);
        (uint fraction, uint captured, uint original) = (Word(header), Word(header[4..]), Word(header[8..]));
        return ToFrame(0, seconds * interfaces[0].TicksPerSecond + fraction, Take(captured), original);
    }

    private void ReadSectionHeader()
    {
        ReadOnlySpan<byte> start = Take(8);
        bigEndian = start[4] == PcapngFormat.ByteOrderMark >> 24;
        interfaces.Clear();
        if (Word(start[4..]) != PcapngFormat.ByteOrderMark)
        {
            throw new InvalidDataException("a section has no byte-order mark");
        }

        long rest = Word(start) - 12L;
        stream.SkipExactly(rest > 0 ? rest : throw new InvalidDataException("a block has an impossible length"));
    }

    private CapturedFrame? ReadBlock(uint type)
    {
        if (type == PcapngFormat.SectionHeader)
        {
            ReadSectionHeader();
            return null;
        }

        long rest = Word(Take(4)) - 8L;
        int shortest = type switch
        {
            PcapngFormat.EnhancedPacket or PcapngFormat.ObsoletePacket => 24,
            PcapngFormat.InterfaceDescription => 12,
            PcapngFormat.SimplePacket => 8,
            _ => 4,
        };
        if (rest < shortest || rest % 4 != 0)
        {
            throw new InvalidDataException("a block has an impossible length");
        }

        switch (type)
        {
            case PcapngFormat.InterfaceDescription:
                ReadInterface(Take(rest)[..^4]);
                return null;
            case PcapngFormat.SimplePacket:
                ReadOnlySpan<byte> simple = Take(rest)[..^4];
                return ToFrame(0, 0, simple.Slice(4, (int)Math.Min(Word(simple), simple.Length - 4)), Word(simple));
            case PcapngFormat.EnhancedPacket or PcapngFormat.ObsoletePacket:
                ReadOnlySpan<byte> body = Take(rest)[..^4];
                ReadOnlySpan<byte> packet =
                    Word(body[12..]) <= body.Length - 20
                        ? body.Slice(20, (int)Word(body[12..]))
                        : throw new InvalidDataException("a packet is longer than its block");
                return ToFrame(
                    type == PcapngFormat.EnhancedPacket ? Word(body) : HalfWord(body),
                    (ulong)Word(body[4..]) << 32 | Word(body[8..]),
                    packet,
                    Word(body[16..])
                );
            default:
                stream.SkipExactly(rest);
                return null;
        }
    }

    private void ReadInterface(ReadOnlySpan<byte> body)
    {
        Int128 ticksPerSecond = 1_000_000;
        for (
            int option = 8;
            option + 4 < body.Length;
            option += 4 + PcapngFormat.Padded(HalfWord(body[(option + 2)..]))
        )
        {
            if (HalfWord(body[option..]) == PcapngFormat.TimeResolutionOption)
            {
                int exponent = body[option + 4] & 0x7F;
                ticksPerSecond =
                    body[option + 4] >= 0x80
                        ? Int128.One << Math.Min(exponent, 64)
                        : (Int128)Math.Pow(10, Math.Min(exponent, 20));
            }
        }

        interfaces.Add(
            interfaces.Count < MaxInterfaces
                ? (HalfWord(body), ticksPerSecond)
                : throw new InvalidDataException($"more than {MaxInterfaces} interfaces")
        );
    }

    private CapturedFrame? ToFrame(uint interfaceIndex, Int128 ticks, ReadOnlySpan<byte> packet, uint originalLength)
    {
        (int link, Int128 ticksPerSecond) =
            interfaceIndex < interfaces.Count
                ? interfaces[(int)interfaceIndex]
                : throw new InvalidDataException("a packet names an unknown interface");
        long timeNs = long.CreateSaturating(ticks * 1_000_000_000 / ticksPerSecond);
        bool truncated = packet.Length < originalLength;
        number++;
        if (link == PcapngFormat.BareWifiLink)
        {
            return new(number, timeNs, packet.ToArray(), null, truncated);
        }

        if (link != PcapngFormat.RadiotapLink)
        {
            foreignLink = link;
            return null;
        }

        if (Radiotap.Read(packet, out int length) is not Radiotap radiotap)
        {
            malformed++;
            return null;
        }

        return new(
            number,
            timeNs,
            radiotap.Padded ? WithoutPadding(packet[length..]) : packet[length..].ToArray(),
            radiotap,
            truncated
        );
    }

    private ReadOnlySpan<byte> Take(long count)
    {
        if (count > buffer.Length)
        {
            buffer =
                count <= MaxBlockBytes
                    ? new byte[count]
                    : throw new InvalidDataException($"a block is over the limit of {MaxBlockBytes} bytes");
        }

        stream.ReadExactly(buffer, 0, (int)count);
        return buffer.AsSpan(0, (int)count);
    }

    private uint Word(ReadOnlySpan<byte> bytes) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    private ushort HalfWord(ReadOnlySpan<byte> bytes) =>
        bigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes);
}
