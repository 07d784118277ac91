using System.Buffers.Binary;
using System.Text;
using Radio.Streaming;

namespace Radio.Files;

/// <summary>WAV with I on the left and Q on the right, as SDR#, SDR++ and GNU Radio record it.</summary>
internal static class WavHeader
{
    public const int Length = 44;
    private const ushort Pcm = 1;
    private const ushort IeeeFloat = 3;
    private const ushort Extensible = 0xFFFE;

    public static bool Starts(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= 12
        && (bytes.StartsWith("RIFF"u8) || bytes.StartsWith("RF64"u8) || bytes.StartsWith("BW64"u8))
        && bytes[8..].StartsWith("WAVE"u8);

    /// <summary>Reads from just after the 12 opening bytes up to the first sample, without seeking.</summary>
    public static RecordingLayout Read(Stream stream, string what)
    {
        RecordingLayout? layout = null;
        long? longSize = null;
        long position = 12;
        Span<byte> chunk = stackalloc byte[8];
        Span<byte> body = stackalloc byte[40];
        try
        {
            while (true)
            {
                stream.ReadExactly(chunk);
                position += chunk.Length;
                long size = BinaryPrimitives.ReadUInt32LittleEndian(chunk[4..]);
                if (chunk.StartsWith("data"u8))
                {
                    // A recorder that was killed, or that wrote to a pipe, never filled the size in.
                    long? dataBytes = size is 0 or int.MaxValue or uint.MaxValue ? longSize : size;
                    return (
                        layout ?? throw new BadInputException($"The {what} has no format chunk before its samples.")
                    ) with
                    {
                        DataBytes = dataBytes,
                        LeadingBytes = position,
                    };
                }

                long padded = size + size % 2;
                body.Clear();
                stream.ReadExactly(body[..(int)Math.Min(padded, body.Length)]);
                stream.SkipExactly(Math.Max(padded - body.Length, 0));
                position += padded;
                if (chunk.StartsWith("fmt "u8))
                {
                    layout = ReadFormat(body, what);
                }
                else if (
                    chunk.StartsWith("ds64"u8)
                    && BinaryPrimitives.ReadInt64LittleEndian(body[8..]) is > 0 and long declared
                )
                {
                    longSize = declared;
                }
            }
        }
        catch (EndOfStreamException error)
        {
            throw new BadInputException($"The {what} ends inside its WAV header.", error);
        }
    }

    /// <summary>A length that is unknown or over 4 GiB is written as "to the end of the file".</summary>
    public static void Write(Stream stream, SampleFormat format, double sampleRate, long? dataBytes)
    {
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write("RIFF"u8);
        writer.Write(Size(dataBytes + Length - 8));
        writer.Write("WAVEfmt "u8);
        writer.Write(16);
        writer.Write(format.IsFloat ? IeeeFloat : Pcm);
        writer.Write((ushort)2);
        writer.Write((uint)Math.Round(sampleRate));
        writer.Write((uint)(Math.Round(sampleRate) * format.BytesPerSample));
        writer.Write((ushort)format.BytesPerSample);
        writer.Write((ushort)(format.BytesPerSample * 4));
        writer.Write("data"u8);
        writer.Write(Size(dataBytes));

        static uint Size(long? bytes) => (uint)Math.Min(bytes ?? uint.MaxValue, uint.MaxValue);
    }

    private static RecordingLayout ReadFormat(ReadOnlySpan<byte> body, string what)
    {
        ushort code = BinaryPrimitives.ReadUInt16LittleEndian(body);
        code = code == Extensible ? BinaryPrimitives.ReadUInt16LittleEndian(body[24..]) : code;
        int channels = BinaryPrimitives.ReadUInt16LittleEndian(body[2..]);
        uint rate = BinaryPrimitives.ReadUInt32LittleEndian(body[4..]);
        int bits = BinaryPrimitives.ReadUInt16LittleEndian(body[14..]);
        if (channels == 0 || channels % 2 != 0)
        {
            throw new BadInputException(
                $"The {what} must have two channels, I and Q, or several such pairs, not {channels}."
            );
        }

        Component component = (code, bits) switch
        {
            (Pcm, 8) => Component.U8,
            (Pcm, 16) => Component.I16,
            (Pcm, 24) => Component.I24,
            (Pcm, 32) => Component.I32,
            (IeeeFloat, 32) => Component.F32,
            (IeeeFloat, 64) => Component.F64,
            _ => throw new BadInputException(
                $"The {what} is neither plain PCM nor floating point (WAV format {code}, {bits} bits)."
            ),
        };
        return new(new SampleFormat(component)) { SampleRate = rate > 0 ? rate : null, Channels = channels / 2 };
    }
}
