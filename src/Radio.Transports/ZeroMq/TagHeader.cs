using System.Buffers;
using System.Buffers.Binary;
using Radio.Streaming;

namespace Radio.Transports.ZeroMq;

/// <summary>A label on the sample with the absolute index <paramref name="Item"/>.</summary>
internal readonly record struct StreamTag(ulong Item, object? Key, object? Value, object? Source);

/// <summary>What GNU Radio puts in front of the samples when "Pass Tags" is on. Unlike the PMTs in it, it is little-endian.</summary>
internal static class TagHeader
{
    private static ReadOnlySpan<byte> MagicAndVersion => [0xF0, 0x5F, 1];

    public static bool StartsMessage(ReadOnlySpan<byte> message) => message.StartsWith(MagicAndVersion);

    /// <summary>Returns the header's length, which only parsing every tag can tell.</summary>
    /// <exception cref="InvalidDataException">The header is absent or malformed.</exception>
    public static int Read(ReadOnlySpan<byte> message, out ulong firstItem, List<StreamTag> tags)
    {
        if (!StartsMessage(message))
        {
            throw new InvalidDataException("it has no tag header");
        }

        var reader = new PmtReader(message[MagicAndVersion.Length..]);
        firstItem = BinaryPrimitives.ReadUInt64LittleEndian(reader.Take(8));
        for (ulong left = BinaryPrimitives.ReadUInt64LittleEndian(reader.Take(8)); left > 0; left--)
        {
            tags.Add(
                new(
                    BinaryPrimitives.ReadUInt64LittleEndian(reader.Take(8)),
                    reader.Read(),
                    reader.Read(),
                    reader.Read()
                )
            );
        }

        return message.Length - reader.Rest.Length;
    }

    public static void Write(ulong firstItem, ReadOnlySpan<StreamTag> tags, IBufferWriter<byte> output)
    {
        var writer = new PmtWriter(output);
        output.Write(MagicAndVersion);
        WriteNumber(firstItem, output);
        WriteNumber((ulong)tags.Length, output);
        foreach (StreamTag tag in tags)
        {
            WriteNumber(tag.Item, output);
            writer.Write(tag.Key);
            writer.Write(tag.Value);
            writer.Write(tag.Source);
        }
    }

    private static void WriteNumber(ulong value, IBufferWriter<byte> output)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(output.GetSpan(8), value);
        output.Advance(8);
    }
}
