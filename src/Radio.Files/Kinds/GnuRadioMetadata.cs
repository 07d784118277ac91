using Radio.Streaming;

namespace Radio.Files;

/// <summary>GNU Radio's metadata files, with headers between the samples or in NAME.hdr. A segment is a capture.</summary>
internal static class GnuRadioMetadata
{
    public const int MaxSegments = 1_000_000;
    private const string HeaderExtension = ".hdr";

    // A clock that shows 2000 to 2200 was set to the date. Any other counts from the radio's start.
    private const ulong EarliestDate = 946_684_800;
    private const ulong LatestDate = 7_258_118_400;

    public static bool HasDetached(string path)
    {
        if (!UserFiles.HoldsData(path + HeaderExtension))
        {
            return false;
        }

        using Stream headers = OpenHeaders(path);
        return GnuRadioHeader.Starts(headers.ReadUpTo(GnuRadioHeader.FixedLength));
    }

    /// <summary>The samples' path if this one names their detached headers, and otherwise the same path.</summary>
    public static string DataPathOf(string path) =>
        path.EndsWith(HeaderExtension, StringComparison.Ordinal) && HasDetached(path[..^HeaderExtension.Length])
            ? path[..^HeaderExtension.Length]
            : path;

    public static OpenedRecording OpenInline(Stream stream, RecordingRequest request)
    {
        request.RequireFile(stream, "a GNU Radio metadata file");
        stream.Position = 0;
        RecordingLayout layout = Describe(stream, inline: true, request);
        stream.Position = 0;
        return new(stream, layout.Within(stream, request.Path));
    }

    public static OpenedRecording OpenDetached(Stream stream, byte[] taken, RecordingRequest request)
    {
        using var headers = new BufferedStream(OpenHeaders(request.Path));
        return new(stream, Describe(headers, inline: false, request).Within(stream, request.Path)) { Taken = taken };
    }

    private static Stream OpenHeaders(string path) =>
        UserFiles.OpenRead(path + HeaderExtension, "GNU Radio header file");

    private static RecordingLayout Describe(Stream headers, bool inline, RecordingRequest request)
    {
        GnuRadioHeader first = GnuRadioHeader.Read(headers, request);
        long itemBytes = (long)first.Channels * first.Format.BytesPerSample;
        var start = new CaptureSegment(0)
        {
            GlobalIndex = 0,
            Frequency = first.Frequency,
            Time = DateOf(first),
        };
        List<CaptureSegment> captures = [start with { HeaderBytes = inline ? first.Length : 0 }];
        var clock = new SinkClock();
        long? dataBytes = null;
        for (GnuRadioHeader before = first; ; )
        {
            long next = headers.Position + (inline ? before.DataBytes : 0);
            if (NextHeader(headers, next, request) is not GnuRadioHeader header)
            {
                // A sink that was killed leaves its last length at 0, and the samples run to the end of the file.
                dataBytes = inline && before.DataBytes > 0 ? next : null;
                break;
            }

            if (captures.Count == MaxSegments)
            {
                throw request.Mistake($"has more than the limit of {MaxSegments} segments.");
            }

            long samples = before.DataBytes / itemBytes;
            bool sameItems = header.Format == first.Format && header.Channels == first.Channels;
            if (!sameItems || SampleRates.Differ(header.SampleRate ?? 1, first.SampleRate ?? 1))
            {
                long end = captures[^1].SampleStart + samples;
                request.Warn($"'{request.Path}' changes its rate or type after {end} samples. Only those are read.");
                dataBytes = inline ? next : long.CreateSaturating((Int128)end * itemBytes);
                break;
            }

            CaptureSegment capture = Following(
                captures[^1],
                samples,
                clock.LostBefore(header, before, samples),
                header
            );
            captures.Add(capture with { HeaderBytes = inline ? header.Length : 0 });
            before = header;
        }

        return new(first.Format)
        {
            SampleRate = first.SampleRate,
            Channels = first.Channels,
            Captures = captures,
            DataBytes = dataBytes,
        };
    }

    private static GnuRadioHeader? NextHeader(Stream headers, long position, RecordingRequest request)
    {
        if (position >= headers.Length)
        {
            return null;
        }

        bool unfinished = position == headers.Position;
        headers.Position = position;
        if (unfinished && !GnuRadioHeader.Starts(headers.ReadUpTo(GnuRadioHeader.FixedLength)))
        {
            return null;
        }

        try
        {
            headers.Position = position;
            return GnuRadioHeader.Read(headers, request);
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            request.Warn($"'{request.Path}' has a GNU Radio header at byte {position} that is cut short or damaged.");
            return null;
        }
    }

    private static CaptureSegment Following(CaptureSegment last, long samples, double lost, GnuRadioHeader header)
    {
        bool jumped = Math.Abs(lost) >= 1;
        return new(last.SampleStart + samples)
        {
            GlobalIndex = last.GlobalIndex + samples + (lost is >= 1 and < 1e12 ? (long)Math.Round(lost) : 0),
            Frequency = header.Frequency,
            Time = jumped ? DateOf(header) : null,
            Gap = jumped,
        };
    }

    private static DateTimeOffset? DateOf(GnuRadioHeader header) =>
        header.Time.Seconds is >= EarliestDate and < LatestDate
            ? DateTimeOffset.FromUnixTimeSeconds((long)header.Time.Seconds).AddSeconds(header.Time.Fraction)
            : null;

    /// <summary>
    /// When a tag other than rx_time starts a segment, the sink repeats the last time. The times that it works out from
    /// there on lag by that segment, until the radio gives a new one.
    /// </summary>
    private sealed class SinkClock
    {
        private long lag;

        public double LostBefore(GnuRadioHeader header, GnuRadioHeader before, long samples)
        {
            if (header.Time == before.Time)
            {
                lag += samples;
                return 0;
            }

            double surplus = header.SecondsSince(before) * header.SampleRate - samples ?? 0;
            if (Math.Abs(surplus) < 1)
            {
                return 0;
            }

            double lost = surplus - lag;
            lag = 0;
            return lost;
        }
    }
}
