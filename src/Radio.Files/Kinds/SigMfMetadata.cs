using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Radio.Input;
using Radio.Streaming;

namespace Radio.Files;

/// <summary>Reads a .sigmf-meta file (SigMF 1.2). Keys of other namespaces are ignored, as the specification asks.</summary>
internal sealed partial class SigMfMetadata(string what, Action<string> warn)
{
    /// <summary>A longer file was not typed by hand. It is read as a UTF-8 stream, passing over its annotations.</summary>
    public const int LongestTyped = 4 << 20;

    private static readonly JsonSerializerOptions Streaming = new()
    {
        PropertyNameCaseInsensitive = true,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };
    private static readonly string[] Sections = ["global", "captures", "annotations"];

    private static readonly string[] CaptureKeys =
    [
        "core:sample_start",
        "core:global_index",
        "core:header_bytes",
        "core:frequency",
        "core:datetime",
        "core:geolocation",
        "radio:gap",
    ];

    private static readonly string[] GlobalKeys =
    [
        "core:datatype",
        "core:sample_rate",
        "core:version",
        "core:num_channels",
        "core:dataset",
        "core:trailing_bytes",
        "core:offset",
        "core:metadata_only",
        "core:author",
        "core:collection",
        "core:data_doi",
        "core:description",
        "core:hw",
        "core:license",
        "core:meta_doi",
        "core:recorder",
        "core:sha512",
        "core:geolocation",
        "core:extensions",
    ];

    private readonly HashSet<string> unknownKeys = [];

    /// <summary>The layout's data path is the bare name in core:dataset, if there is one.</summary>
    public RecordingLayout Read(Stream stream)
    {
        byte[] start = new byte[(int)Math.Min(stream.CanSeek ? stream.Length : long.MaxValue, LongestTyped) + 1];
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (length <= LongestTyped)
        {
            return Parse(UserText.Decode(start.AsSpan(0, length), what));
        }

        try
        {
            var whole = new ResumedStream(start, stream);
            Document document = JsonSerializer.Deserialize<Document>(whole, Streaming) ?? new(default, default);
            return Interpret(document.Global, document.Captures);
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            throw new BadInputException(
                $"The {what} is over {LongestTyped} bytes, and so must be a file of valid UTF-8 JSON: {error.Message}",
                error
            );
        }
    }

    public RecordingLayout Parse(string text)
    {
        Dictionary<string, JsonElement> sections = Members(UserJson.ParseObject(text, what), Sections, "top level");
        return Interpret(sections.GetValueOrDefault("global"), sections.GetValueOrDefault("captures"));
    }

    private RecordingLayout Interpret(JsonElement globalObject, JsonElement captureArray)
    {
        Dictionary<string, JsonElement> global = Members(globalObject, GlobalKeys, "\"global\"");
        long channels = Integer(global, "core:num_channels") ?? 1;
        if (channels is < 1 or > ReadingOptions.MaxChannels)
        {
            throw Mistake($"it has {channels} channels, and 1 to {ReadingOptions.MaxChannels} can be read.");
        }

        if (string.Equals(Text(global, "core:metadata_only"), "true", StringComparison.OrdinalIgnoreCase))
        {
            throw Mistake("core:metadata_only says that it comes without samples.");
        }

        string? dataset = Text(global, "core:dataset");
        if (dataset is not null && dataset.AsSpan().ContainsAny('/', '\\', '\0'))
        {
            throw Mistake("core:dataset must be the bare name of a file in the same folder.");
        }

        return new(
            ParseDatatype(
                Text(global, "core:datatype") ?? throw Mistake("\"global\" lacks core:datatype, such as cf32_le.")
            )
        )
        {
            SampleRate = Text(global, "core:sample_rate") is string rate
                ? Quantity.Parse(rate, $"The {what}, core:sample_rate", 1, 1e12)
                : null,
            TrailingBytes = Integer(global, "core:trailing_bytes") ?? 0,
            Channels = (int)channels,
            DataPath = dataset,
            Captures = ReadCaptures(captureArray, Integer(global, "core:offset") ?? 0),
            Global = globalObject,
        };
    }

    private List<CaptureSegment> ReadCaptures(JsonElement array, long offset)
    {
        if (array.ValueKind is not (JsonValueKind.Array or JsonValueKind.Undefined or JsonValueKind.Null))
        {
            throw Mistake("\"captures\" must be a list, in square brackets.");
        }

        var captures = new List<CaptureSegment>();
        foreach (JsonElement element in array.ValueKind == JsonValueKind.Array ? array.EnumerateArray() : [])
        {
            Dictionary<string, JsonElement> capture = Members(element, CaptureKeys, "each capture");
            captures.Add(
                new(Integer(capture, "core:sample_start") ?? 0)
                {
                    GlobalIndex = Integer(capture, "core:global_index"),
                    HeaderBytes = Integer(capture, "core:header_bytes") ?? 0,
                    Frequency = Text(capture, "core:frequency") is string frequency
                        ? Quantity.Parse(frequency, $"The {what}, core:frequency")
                        : null,
                    Time = ParseTime(Text(capture, "core:datetime")),
                    Gap = Text(capture, "radio:gap") == "true",
                }
            );
        }

        // Indices include core:offset, though some writers count from the start of the file all the same.
        offset = captures.TrueForAll(capture => capture.SampleStart >= offset) ? offset : 0;
        return
        [
            .. captures
                .Select(capture => capture with { SampleStart = capture.SampleStart - offset })
                .OrderBy(capture => capture.SampleStart),
        ];
    }

    private DateTimeOffset? ParseTime(string? text)
    {
        if (
            DateTimeOffset.TryParse(
                text,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out DateTimeOffset time
            ) && IsoDate().IsMatch(text)
        )
        {
            return time;
        }

        if (text is not null && unknownKeys.Add("core:datetime"))
        {
            warn($"The {what}: ignored core:datetime '{text}', which is not like 2024-01-31T12:00:00Z.");
        }

        return null;
    }

    private SampleFormat ParseDatatype(string datatype)
    {
        Match match = Datatype().Match(datatype);
        if (!match.Success)
        {
            return SampleFormat.FromName(datatype)
                ?? throw Mistake($"unknown core:datatype '{datatype}'. Usual ones are cf32_le, ci16_le, ci8 and cu8.");
        }

        var format = new SampleFormat(Enum.Parse<Component>(match.Groups["type"].Value, ignoreCase: true));
        return match.Groups["real"].Success
            ? throw Mistake($"core:datatype '{datatype}' is real, and the receiver needs complex samples.")
            : format with
            {
                BigEndian = match.Groups["big"].Success && format.BytesPerSample > 2,
            };
    }

    private Dictionary<string, JsonElement> Members(JsonElement element, string[] known, string where)
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            throw Mistake($"{where} must be there, as an object in braces.");
        }

        var members = new Dictionary<string, JsonElement>();
        foreach (JsonProperty property in element.EnumerateObject())
        {
            string typed = NameOf(property);
            string? key = known.Contains(typed)
                ? typed
                : Array.Find(known, name => KnownNames.Same(name, typed) || KnownNames.Same(name, $"core:{typed}"));
            if (key is null)
            {
                const int MostWarnings = 10;
                bool foreign = typed.Contains(':') && !typed.StartsWith("core:", StringComparison.OrdinalIgnoreCase);
                if (!foreign && unknownKeys.Count < MostWarnings && unknownKeys.Add(typed))
                {
                    warn($"The {what}: ignored the unknown key '{typed}'. {KnownNames.Hint(typed, known)}");
                }
            }
            else if (property.Value.ValueKind != JsonValueKind.Null && !members.TryAdd(key, property.Value))
            {
                throw Mistake($"'{key}' is given twice.");
            }
        }

        return members;
    }

    private string NameOf(JsonProperty property)
    {
        try
        {
            return property.Name;
        }
        catch (InvalidOperationException)
        {
            throw Mistake("a key is not valid Unicode.");
        }
    }

    private string? Text(Dictionary<string, JsonElement> members, string key) =>
        members.TryGetValue(key, out JsonElement value) ? UserJson.Text(value, $"The {what}, {key}").Trim() : null;

    private long? Integer(Dictionary<string, JsonElement> members, string key) =>
        Text(members, key) is string text
            ? Quantity.ParseInteger(text, $"The {what}, {key}", 0, long.MaxValue / 32)
            : null;

    private BadInputException Mistake(string cause) => new($"The {what}: {cause}");

    [GeneratedRegex(
        "^(c|(?<real>r))(?<type>f32|f64|i32|i16|i8|u32|u16|u8)(_le|(?<big>_be))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Datatype();

    [GeneratedRegex("^[0-9]{4}-")]
    private static partial Regex IsoDate();

    private sealed record Document(JsonElement Global, JsonElement Captures);
}
