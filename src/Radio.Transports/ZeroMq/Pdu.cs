using System.Buffers;
using Radio.Streaming;

namespace Radio.Transports.ZeroMq;

/// <summary>GNU Radio's protocol data unit: a pair of a metadata dictionary and a vector of bytes.</summary>
internal static class Pdu
{
    public static void Write(Packet packet, IBufferWriter<byte> output)
    {
        var metadata = new PmtDictionary([.. packet.Metadata.Select(entry => new PmtPair(entry.Key, entry.Value))]);
        new PmtWriter(output).Write(new PmtPair(metadata, packet.Bytes));
    }

    /// <exception cref="InvalidDataException">The message is not a PDU of bytes.</exception>
    public static Packet Read(ReadOnlySpan<byte> message)
    {
        var reader = new PmtReader(message);
        if (reader.Read() is not PmtPair pdu || !reader.Rest.IsEmpty)
        {
            throw new InvalidDataException("it is not one pair of metadata and bytes");
        }

        byte[] bytes = pdu.Second switch
        {
            byte[] unsigned => unsigned,
            PmtRawVector { Element: PmtElement.S8 } signed => signed.Bytes,
            _ => throw new InvalidDataException("its payload is not a vector of bytes"),
        };

        // The newest entry comes first, and wins.
        var metadata = new Dictionary<string, object>(StringComparer.OrdinalIgnoreCase);
        foreach (PmtPair entry in Entries(pdu.First))
        {
            if (entry is { First: string key, Second: object value })
            {
                metadata.TryAdd(key, value);
            }
        }

        return new(bytes, metadata);
    }

    private static IEnumerable<PmtPair> Entries(object? metadata) =>
        metadata switch
        {
            null => [],
            PmtDictionary dictionary => dictionary.Entries,

            // Before 3.9, GNU Radio wrote a dictionary as a plain list of pairs.
            PmtPair { First: PmtPair entry } link => Entries(link.Second).Prepend(entry),
            _ => throw new InvalidDataException("its metadata is not a dictionary"),
        };
}
