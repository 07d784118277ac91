using System.Buffers.Binary;

namespace Radio.Files;

/// <summary>Finds where a WAV file's samples really end. Its length fields have 32 bits, and recorders let them wrap.</summary>
internal static class WavFile
{
    private const long Wrap = 1L << 32;
    private const int ChunkHeader = 8;

    public static OpenedRecording Open(Stream stream, byte[] taken, RecordingRequest request)
    {
        RecordingLayout layout = WavHeader.Read(stream, $"recording '{request.Path}'");
        if (layout.DataBytes is not long stated)
        {
            return new(stream, layout.Within(stream, request.Path));
        }

        if (!stream.CanSeek)
        {
            // A pipe has no length to compare with, but the outer length shows whether any chunk follows the samples.
            uint outerEnd = BinaryPrimitives.ReadUInt32LittleEndian(taken.AsSpan(4)) + (uint)ChunkHeader;
            return new(stream, layout with { MayRunOn = outerEnd == (uint)(layout.LeadingBytes + stated) });
        }

        long present = stream.Length - layout.LeadingBytes;
        long length = stated + Math.Max(present - stated, 0) / Wrap * Wrap;
        if (present - length >= ChunkHeader && !IsChunk(stream, layout.LeadingBytes + length))
        {
            request.Warn(
                $"'{request.Path}' goes on {present - length} bytes past its stated length. They are read too."
            );
            length = present;
        }

        stream.Position = layout.LeadingBytes;
        return new(stream, (layout with { DataBytes = length }).Within(stream, request.Path));
    }

    private static bool IsChunk(Stream stream, long position)
    {
        stream.Position = position;
        ReadOnlySpan<byte> chunk = stream.ReadBytes(ChunkHeader);
        return !chunk[..4].ContainsAnyExceptInRange((byte)' ', (byte)'~')
            && BinaryPrimitives.ReadUInt32LittleEndian(chunk[4..]) <= stream.Length - stream.Position;
    }
}
