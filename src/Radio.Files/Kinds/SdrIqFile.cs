using System.Buffers.Binary;
using System.IO.Hashing;
using Radio.Streaming;

namespace Radio.Files;

/// <summary>SDRangel's recording: a rate, a frequency, a time, a sample size, a filler and a CRC-32, then the samples.</summary>
internal static class SdrIqFile
{
    public const string Extension = ".sdriq";

    private const int HeaderLength = 32;
    private const int CheckedLength = 28;

    // Early versions count seconds since 1970 and later ones milliseconds. This is 1973 in the one, and 5138 in the other.
    private const ulong FewestMilliseconds = 100_000_000_000;

    public static bool Starts(ReadOnlySpan<byte> start) =>
        start.Length >= HeaderLength
        && Crc32.HashToUInt32(start[..CheckedLength]) == BinaryPrimitives.ReadUInt32LittleEndian(start[CheckedLength..])
        && Bits(start) is 16 or 24;

    public static OpenedRecording Open(Stream stream, byte[] taken, RecordingRequest request)
    {
        byte[] header = [.. taken, .. stream.ReadBytes(HeaderLength - taken.Length)];
        if (!Starts(header))
        {
            throw request.Mistake("has no sound SDRangel header. To read its samples all the same, give their format.");
        }

        uint rate = BinaryPrimitives.ReadUInt32LittleEndian(header);
        ulong frequency = BinaryPrimitives.ReadUInt64LittleEndian(header.AsSpan(4));
        ulong stamp = BinaryPrimitives.ReadUInt64LittleEndian(header.AsSpan(12));
        ulong milliseconds = stamp < FewestMilliseconds ? stamp * 1000 : stamp;
        bool dated = milliseconds > 0 && milliseconds < FewestMilliseconds * 1000;
        var capture = new CaptureSegment(0)
        {
            Frequency = frequency > 0 ? frequency : null,
            Time = dated ? DateTimeOffset.FromUnixTimeMilliseconds((long)milliseconds) : null,
        };

        // Values of 24 bits lie in the low end of 32.
        bool wide = Bits(header) == 24;
        var layout = new RecordingLayout(wide ? new(Component.I32) : SampleFormat.Cs16)
        {
            SampleRate = rate > 0 ? rate : null,
            Gain = wide ? 256 : 1,
            LeadingBytes = HeaderLength,
            Captures = [capture],
        };
        return new(stream, layout.Within(stream, request.Path));
    }

    private static uint Bits(ReadOnlySpan<byte> header) => BinaryPrimitives.ReadUInt32LittleEndian(header[20..]);
}
