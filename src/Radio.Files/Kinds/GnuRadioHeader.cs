using Radio.Streaming;

namespace Radio.Files;

/// <summary>What GNU Radio's File Meta Sink writes for each segment: a PMT dictionary of fixed size, then one of tags.</summary>
/// <param name="Format">The type of a sample.</param>
/// <param name="Channels">Samples in an item, which is the sink's vector length.</param>
/// <param name="Length">Bytes of both dictionaries.</param>
/// <param name="DataBytes">Bytes of the segment's samples; 0 also while the segment is still being written.</param>
internal sealed record GnuRadioHeader(SampleFormat Format, int Channels, int Length, long DataBytes)
{
    public const int FixedLength = 149;
    private const int LongestTags = 1 << 20;

    public double? SampleRate { get; init; }

    public double? Frequency { get; init; }

    /// <summary>On the radio's clock, which may count from 1970 or from its start.</summary>
    public (ulong Seconds, double Fraction) Time { get; init; }

    /// <summary>A dictionary's first link, a pair and a short symbol. Before version 3.9 a link was a plain pair.</summary>
    public static bool Starts(ReadOnlySpan<byte> start) =>
        start is [7 or 9, 7, 2, 0, >= 4 and <= 7, >= (byte)'a' and <= (byte)'z', ..];

    /// <exception cref="EndOfStreamException">The stream ends inside the header.</exception>
    /// <exception cref="InvalidDataException">This is no such header.</exception>
    public static GnuRadioHeader Read(Stream stream, RecordingRequest request)
    {
        Dictionary<string, object?> fields = Entries(stream.ReadBytes(FixedLength));
        long length = Count(fields, "strt");
        if (length is < FixedLength or > FixedLength + LongestTags)
        {
            throw new InvalidDataException($"a GNU Radio header gives its own length as {length} bytes.");
        }

        Dictionary<string, object?> tags = Entries(stream.ReadBytes((int)length - FixedLength));
        var format = new SampleFormat(ComponentOf(Count(fields, "type"), request));
        long itemBytes = Count(fields, "size");

        // Complex integers are often declared as vectors of two real ones, so the item's size decides.
        bool pairs = fields.GetValueOrDefault("cplx") is true || !format.IsFloat;
        if (!pairs || itemBytes == 0 || itemBytes % format.BytesPerSample != 0)
        {
            throw request.Mistake("holds real samples, by its GNU Radio header, and the receiver needs complex ones.");
        }

        int channels = int.CreateSaturating(itemBytes / format.BytesPerSample);
        return new(format, channels, (int)length, Count(fields, "bytes"))
        {
            // The sink's default rate of 1 says nothing.
            SampleRate = fields.GetValueOrDefault("rx_rate") is double rate and > 1 and <= 1e12 ? rate : null,
            Frequency = tags.GetValueOrDefault("rx_freq") switch
            {
                double hertz when double.IsFinite(hertz) => hertz,
                long hertz => hertz,
                _ => null,
            },
            Time = fields.GetValueOrDefault("rx_time")
                is PmtTuple { Items: [ulong seconds, double fraction and >= 0 and <= 1] }
                ? (seconds, fraction)
                : default,
        };
    }

    public double SecondsSince(GnuRadioHeader earlier) =>
        (double)((Int128)Time.Seconds - earlier.Time.Seconds) + (Time.Fraction - earlier.Time.Fraction);

    private static Component ComponentOf(long type, RecordingRequest request) =>
        type switch
        {
            0 => Component.I8,
            1 => Component.I16,
            2 => Component.I32,
            5 => Component.F32,
            6 => Component.F64,
            _ => throw request.Mistake(
                $"has GNU Radio's item type {type}: bytes, shorts, ints, floats and doubles are read."
            ),
        };

    private static long Count(Dictionary<string, object?> fields, string key) =>
        fields.GetValueOrDefault(key) switch
        {
            long count and >= 0 and < long.MaxValue / 32 => count,
            ulong count and < long.MaxValue / 32 => (long)count,
            _ => throw new InvalidDataException($"a GNU Radio header lacks a sound '{key}'."),
        };

    private static Dictionary<string, object?> Entries(byte[] bytes)
    {
        object? value = bytes.Length > 0 ? new PmtReader(bytes).Read() : null;
        List<PmtPair> pairs = value is PmtDictionary dictionary ? [.. dictionary.Entries] : [];
        for (; value is PmtPair { First: PmtPair entry } link; value = link.Second)
        {
            pairs.Add(entry);
        }

        var entries = new Dictionary<string, object?>();
        foreach (PmtPair pair in pairs)
        {
            entries.TryAdd(pair.First as string ?? "", pair.Second);
        }

        return entries;
    }
}
