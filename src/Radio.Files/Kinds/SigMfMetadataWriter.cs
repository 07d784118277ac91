using System.Buffers;
using System.Globalization;
using System.Text.Json;

namespace Radio.Files;

/// <summary>Builds SigMF metadata. Annotations are spooled to a temporary file, so that any number fit in constant memory.</summary>
internal sealed class SigMfMetadataWriter : IDisposable
{
    // Frames arrive in order of their last sample and SigMF wants the order of their first. No frame spans this many others.
    private const int SortingWindow = 8192;

    // What is written afresh, or would be untrue of the new file, when another recording's "global" is carried over.
    private static readonly string[] ReplacedKeys =
    [
        "datatype",
        "version",
        "sample_rate",
        "dataset",
        "metadata_only",
        "trailing_bytes",
        "offset",
        "num_channels",
        "extensions",
    ];

    private readonly PriorityQueue<FrameAnnotation, long> unsorted = new();
    private readonly ArrayBufferWriter<byte> line = new();
    private FileStream? spool;

    public void Add(FrameAnnotation annotation)
    {
        unsorted.Enqueue(annotation, annotation.Sample);
        if (unsorted.Count > SortingWindow)
        {
            spool ??= new FileStream(
                Path.GetTempFileName(),
                FileMode.Open,
                FileAccess.ReadWrite,
                FileShare.None,
                1 << 16,
                FileOptions.DeleteOnClose
            );
            WriteAnnotation(spool, unsorted.Dequeue(), first: spool.Position == 0);
        }
    }

    /// <summary>Writes the whole document as it stands.</summary>
    /// <param name="output">Where it goes.</param>
    /// <param name="layout">Describes the samples.</param>
    /// <param name="dataset">The data file's name if it is not the standard one, or an empty string if there is no file.</param>
    public void Write(Stream output, RecordingLayout layout, string? dataset = null)
    {
        output.Write("{\n\"global\": "u8);
        WriteObject(output, json => WriteGlobal(json, layout, dataset));
        output.Write(",\n\"captures\": ["u8);
        CaptureSegment[] captures = layout.Captures.Count > 0 ? [.. layout.Captures] : [new(0)];
        captures[0] = captures[0] with { HeaderBytes = captures[0].HeaderBytes + layout.LeadingBytes };
        foreach ((int index, CaptureSegment capture) in captures.Index())
        {
            output.Write(index == 0 ? "\n  "u8 : ",\n  "u8);
            WriteObject(output, json => WriteCapture(json, capture));
        }

        output.Write("\n],\n\"annotations\": ["u8);
        spool?.Seek(0, SeekOrigin.Begin);
        spool?.CopyTo(output);
        foreach (
            (int index, FrameAnnotation annotation) in unsorted
                .UnorderedItems.OrderBy(item => item.Priority)
                .Select(item => item.Element)
                .Index()
        )
        {
            WriteAnnotation(output, annotation, first: index == 0 && spool is null);
        }

        output.Write("\n]\n}\n"u8);
    }

    /// <summary>Writes metadata for a recording that exists. SigMF can only point to a data file in the same folder.</summary>
    public void Save(string path, RecordingLayout layout, Action<string> warn)
    {
        string? data = layout.DataPath is null ? null : Path.GetFullPath(layout.DataPath);
        string? dataset =
            data == Path.GetFullPath(SigMfRecording.Sibling(path, SigMfRecording.DataExtension)) ? null
            : data is not null && Path.GetDirectoryName(data) == Path.GetDirectoryName(Path.GetFullPath(path))
                ? Path.GetFileName(data)
            : "";
        using var output = new BufferedStream(UserFiles.Create(path, "SigMF metadata", warn));
        Write(output, layout, dataset);
    }

    public void Dispose() => spool?.Dispose();

    private static void WriteGlobal(Utf8JsonWriter json, RecordingLayout layout, string? dataset)
    {
        json.WriteString("core:datatype", layout.Format.SigMfName);
        json.WriteString("core:version", "1.2.0");
        WriteNumber(json, "core:sample_rate", layout.SampleRate);
        WriteNumber(json, "core:num_channels", layout.Channels > 1 ? layout.Channels : null);
        WriteNumber(json, "core:trailing_bytes", layout.TrailingBytes > 0 ? layout.TrailingBytes : null);
        if (dataset == "")
        {
            json.WriteBoolean("core:metadata_only", true);
        }
        else if (dataset is not null)
        {
            json.WriteString("core:dataset", dataset);
        }

        JsonProperty[] inherited = layout.Global is JsonElement global ? [.. global.EnumerateObject()] : [];
        foreach (
            JsonProperty property in inherited.Where(property => !ReplacedKeys.Any(key => IsCoreKey(property, key)))
        )
        {
            property.WriteTo(json);
        }

        if (inherited.Length == 0)
        {
            json.WriteString(
                "core:recorder",
                $"radio {typeof(SigMfMetadataWriter).Assembly.GetName().Version!.ToString(3)}"
            );
        }

        json.WriteStartArray("core:extensions");
        IEnumerable<JsonElement> extensions = inherited
            .Where(property => IsCoreKey(property, "extensions") && property.Value.ValueKind == JsonValueKind.Array)
            .SelectMany(property => property.Value.EnumerateArray());
        foreach (JsonElement extension in extensions.Where(extension => !IsOurs(extension)))
        {
            extension.WriteTo(json);
        }

        json.WriteRawValue("""{"name":"radio","version":"1.0.0","optional":true}""");
        json.WriteEndArray();
    }

    private static bool IsCoreKey(JsonProperty property, string key) =>
        Input.KnownNames.Same(property.Name, key) || Input.KnownNames.Same(property.Name, $"core:{key}");

    private static bool IsOurs(JsonElement extension) =>
        extension.ValueKind == JsonValueKind.Object
        && extension.TryGetProperty("name", out JsonElement name)
        && name.GetRawText() == "\"radio\"";

    private static void WriteCapture(Utf8JsonWriter json, CaptureSegment capture)
    {
        json.WriteNumber("core:sample_start", capture.SampleStart);
        if (capture.GlobalIndex is long index)
        {
            json.WriteNumber("core:global_index", index);
        }

        WriteNumber(json, "core:header_bytes", capture.HeaderBytes > 0 ? capture.HeaderBytes : null);
        WriteNumber(json, "core:frequency", capture.Frequency);
        if (capture.Time is DateTimeOffset time)
        {
            json.WriteString(
                "core:datetime",
                time.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ss.ffffffZ", CultureInfo.InvariantCulture)
            );
        }

        if (capture.Gap)
        {
            json.WriteBoolean("radio:gap", true);
        }
    }

    private static void WriteNumber(Utf8JsonWriter json, string name, double? value)
    {
        if (value is double number && double.IsFinite(number))
        {
            json.WriteNumber(name, number);
        }
    }

    private void WriteAnnotation(Stream output, FrameAnnotation annotation, bool first)
    {
        output.Write(first ? "\n  "u8 : ",\n  "u8);
        WriteObject(output, json =>
        {
            json.WriteNumber("core:sample_start", annotation.Sample);
            json.WriteNumber("core:sample_count", annotation.SampleCount);
            json.WriteString("core:label", annotation.Label);
            WriteNumber(json, "core:freq_lower_edge", annotation.Edges?.Lower);
            WriteNumber(json, "core:freq_upper_edge", annotation.Edges?.Upper);
            WriteNumber(json, "radio:offset_hz", annotation.OffsetHz);
            json.WriteBoolean("radio:fcs_ok", annotation.FcsOk);
            WriteNumber(json, "radio:snr_db", Math.Round(annotation.SnrDb, 2));
            WriteNumber(json, "radio:cfo_hz", Math.Round(annotation.CfoHz));
        });
    }

    private void WriteObject(Stream output, Action<Utf8JsonWriter> writeMembers)
    {
        line.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(line))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        output.Write(line.WrittenSpan);
    }
}
