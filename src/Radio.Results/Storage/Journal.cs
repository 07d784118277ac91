using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Radio.Input;

namespace Radio.Results;

/// <summary>What a journal holds: its first line, and the whole records after it.</summary>
internal sealed record JournalContents(JsonElement Header, IReadOnlyList<JsonElement> Records);

/// <summary>
/// An append-only file of JSON lines whose first line names its format and version. Each record is on disk before
/// <see cref="Append"/> returns. A last line cut short by a kill or a full disk is ignored, and removed on resuming.
/// </summary>
internal sealed class Journal : IDisposable
{
    public const int MaxBytes = 256 << 20;

    private readonly string path;
    private readonly Stream file;
    private readonly IDisposable? claim;

    internal Journal(string path, Stream file, IDisposable? claim)
    {
        this.path = path;
        this.file = file;
        this.claim = claim;
    }

    /// <summary>Names in snake_case, nulls left out; on reading, missing constructor parameters and misplaced nulls are errors.</summary>
    public static JsonSerializerOptions JsonFormat { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
        };

    /// <summary>
    /// Starts a journal whose first line is the format, the version and the header's fields. Refuses a file that holds
    /// anything.
    /// </summary>
    public static Journal Create<T>(string path, string format, int version, T header) =>
        Open(path, FileMode.OpenOrCreate, journal =>
        {
            if (journal.file.Length > 0)
            {
                throw new BadInputException($"'{path}' already exists, and results are never overwritten.");
            }

            JsonObject line = JsonSerializer.SerializeToNode(header, JsonFormat)!.AsObject();
            line.Insert(0, "format", format);
            line.Insert(1, "version", version);
            journal.Append(line);
        });

    /// <summary>Opens a journal to add to it.</summary>
    public static Journal Resume(string path, string format, int version, out JournalContents contents)
    {
        JournalContents? found = null;
        Journal resumed = Open(path, FileMode.Open, journal =>
        {
            byte[] bytes = ReadAll(path);
            found = Parse(bytes, path, format, version, out bool torn);
            if (bytes is not [(byte)'{', not 0, ..])
            {
                throw new BadInputException(
                    $"'{path}' was saved again in another encoding, so it can be read but not added to."
                );
            }

            journal.file.SetLength(torn ? Array.LastIndexOf(bytes, (byte)'\n') + 1 : bytes.Length);
            journal.file.Seek(0, SeekOrigin.End);
            if (!torn && bytes[^1] != '\n')
            {
                journal.Write("\n"u8);
            }
        });
        contents = found!;
        return resumed;
    }

    /// <summary>Reads a journal of this <paramref name="version"/> or an earlier one, even while another process adds to it.</summary>
    public static JournalContents Read(string path, string format, int version) =>
        Parse(ReadAll(path), path, format, version, out _);

    /// <summary>A line as a typed record; a line that does not fit is bad input.</summary>
    public static T Deserialize<T>(JsonElement line, string path)
    {
        try
        {
            return line.Deserialize<T>(JsonFormat)!;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new BadInputException($"'{path}' is damaged: {error.Message}", error);
        }
    }

    public void Append<T>(T record) => Write([.. JsonSerializer.SerializeToUtf8Bytes(record, JsonFormat), (byte)'\n']);

    public void Dispose()
    {
        file.Dispose();
        claim?.Dispose();
    }

    private static Journal Open(string path, FileMode mode, Action<Journal> prepare)
    {
        FileStream? claim = null;
        Journal? journal = null;
        try
        {
            claim = Claim(path);
            journal = new(path, new FileStream(path, mode, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0), claim);
            prepare(journal);
            return journal;
        }
        catch (Exception error)
        {
            ((IDisposable?)journal ?? claim)?.Dispose();
            if (
                error
                is FileNotFoundException
                    or DirectoryNotFoundException
                    or UnauthorizedAccessException
                    or ArgumentException
            )
            {
                throw new BadInputException($"Cannot write '{path}': {error.Message}", error);
            }

            throw;
        }
    }

    // An exclusive lock on the journal itself would shut out readers, so the writer locks a file beside it. The system
    // frees it after a kill.
    private static FileStream Claim(string path)
    {
        string lockPath = path + ".lock";
        try
        {
            return new(
                lockPath,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None,
                bufferSize: 0,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException error) when (File.Exists(lockPath))
        {
            throw new RunFailedException($"Another run is writing to '{path}'.", error);
        }
    }

    private static byte[] ReadAll(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            byte[] bytes =
                file.Length <= MaxBytes
                    ? new byte[file.Length]
                    : throw new BadInputException($"'{path}' is larger than the limit of {MaxBytes} bytes.");
            return bytes[..file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException($"The results file '{path}' does not exist.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw new BadInputException(
                $"Cannot read '{path}': {(Directory.Exists(path) ? "it is a folder." : error.Message)}",
                error
            );
        }
    }

    private static JournalContents Parse(byte[] bytes, string path, string format, int version, out bool torn)
    {
        string[] lines = UserText.Decode(bytes, $"results file '{path}'").Split('\n');
        var records = new List<JsonElement>();
        torn = bytes is [.., 0];
        for (int i = 0; i < lines.Length; i++)
        {
            if (TryParseObject(lines[i]) is JsonElement record)
            {
                records.Add(record);
            }
            else if (!string.IsNullOrWhiteSpace(lines[i]))
            {
                torn = true;
                if (i < lines.Length - 1)
                {
                    throw new BadInputException(
                        records.Count == 0 ? NotOurs() : $"'{path}' is damaged at line {i + 1}."
                    );
                }
            }
        }

        if (
            records is not [JsonElement header, ..]
            || !header.TryGetProperty("format", out JsonElement name)
            || name.ValueKind != JsonValueKind.String
            || !name.ValueEquals(format)
            || !header.TryGetProperty("version", out JsonElement number)
            || number.ValueKind != JsonValueKind.Number
            || !number.TryGetInt32(out int found)
        )
        {
            throw new BadInputException(NotOurs());
        }

        return found <= version
            ? new(header, records[1..])
            : throw new BadInputException(
                $"'{path}' is in version {found} of the format and this program reads up to {version}. Update Radio."
            );

        string NotOurs() => $"'{path}' is not a {format} file.";
    }

    private static JsonElement? TryParseObject(string line)
    {
        try
        {
            if (line.Length == 0 || JsonElement.Parse(line) is not { ValueKind: JsonValueKind.Object } record)
            {
                return null;
            }

            // Writing it out again finds half characters in \u escapes, which would otherwise throw wherever the text is first read.
            using var nowhere = new Utf8JsonWriter(Stream.Null);
            record.WriteTo(nowhere);
            return record;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private void Write(ReadOnlySpan<byte> line)
    {
        long length = file.Length;
        try
        {
            file.Write(line);
            (file as FileStream)?.Flush(flushToDisk: true);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            // A file-size limit arrives as ArgumentOutOfRangeException. Shrinking needs no space.
            file.SetLength(length);
            file.Position = length;
            throw new RunFailedException(
                $"Cannot add to '{path}': {OutputFiles.Cause(error)}. What was finished is safe; make room and resume.",
                error
            );
        }
    }
}
