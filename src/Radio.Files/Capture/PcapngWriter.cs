using System.Text;

namespace Radio.Files.Capture;

/// <summary>A frame for a capture. The comment is what Wireshark shows beside it, and the time is since 1970.</summary>
internal sealed record CaptureRecord(
    long TimeNs,
    ReadOnlyMemory<byte> Frame,
    Radiotap Radiotap,
    string? Comment = null
);

/// <summary>Writes 802.11 frames as pcapng with radiotap headers. Each block is one write, so a pipe's reader sees it at once.</summary>
internal sealed class PcapngWriter : IDisposable
{
    private readonly Stream output;
    private readonly MemoryStream block = new();
    private readonly BinaryWriter writer;
    private ulong lastTimer;

    /// <summary>Writes the file's header, and takes ownership of the stream.</summary>
    public PcapngWriter(Stream output)
    {
        this.output = output;
        writer = new BinaryWriter(block);
        Begin(PcapngFormat.SectionHeader);
        writer.Write(PcapngFormat.ByteOrderMark);
        writer.Write((ushort)1);
        writer.Write((ushort)0);
        writer.Write(-1L);
        End();

        const byte Nanoseconds = 9;
        Begin(PcapngFormat.InterfaceDescription);
        writer.Write((uint)PcapngFormat.RadiotapLink);
        writer.Write(0);
        WriteOnlyOption(PcapngFormat.TimeResolutionOption, [Nanoseconds]);
        End();
    }

    public void Write(CaptureRecord record)
    {
        // Wireshark takes frames with the same timer value for one aggregate, and shows the first one's rate for all.
        lastTimer = Math.Max((ulong)Math.Max(record.TimeNs, 0) / 1000, lastTimer + 1);
        Span<byte> header = stackalloc byte[Radiotap.MaxWrittenLength];
        header = header[..record.Radiotap.Write(header, lastTimer)];

        Begin(PcapngFormat.EnhancedPacket);
        writer.Write(0);
        writer.Write((uint)(Math.Max(record.TimeNs, 0) >> 32));
        writer.Write((uint)Math.Max(record.TimeNs, 0));
        writer.Write(header.Length + record.Frame.Length);
        writer.Write(header.Length + record.Frame.Length);
        writer.Write(header);
        writer.Write(record.Frame.Span);
        Pad();
        if (record.Comment is not null)
        {
            WriteOnlyOption(PcapngFormat.CommentOption, Encoding.UTF8.GetBytes(record.Comment));
        }

        End();
    }

    public void Flush() => output.Flush();

    public void Dispose()
    {
        writer.Dispose();
        output.Dispose();
    }

    private void Begin(uint type)
    {
        block.SetLength(0);
        writer.Write(type);
        writer.Write(0);
    }

    private void WriteOnlyOption(ushort code, ReadOnlySpan<byte> value)
    {
        writer.Write(code);
        writer.Write(checked((ushort)value.Length));
        writer.Write(value);
        Pad();
        writer.Write(0);
    }

    private void Pad() => writer.Write(stackalloc byte[-(int)block.Length & 3]);

    // A block gives its length at both ends.
    private void End()
    {
        int length = (int)block.Length + sizeof(int);
        writer.Write(length);
        block.Position = sizeof(uint);
        writer.Write(length);
        output.Write(block.GetBuffer(), 0, length);
    }
}
