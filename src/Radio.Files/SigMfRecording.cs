using System.Formats.Tar;

namespace Radio.Files;

/// <summary>Finds the two halves of a SigMF recording, side by side or in an archive.</summary>
internal static class SigMfRecording
{
    public const string DataExtension = ".sigmf-data";
    public const string MetaExtension = ".sigmf-meta";
    public const string ArchiveExtension = ".sigmf";

    public static bool IsPair(string path) => Has(path, DataExtension) || Has(path, MetaExtension);

    public static bool IsArchive(string path) => Has(path, ArchiveExtension);

    /// <summary>The other half's name, in capitals if this one's extension is.</summary>
    public static string Sibling(string path, string extension) =>
        Has(path, extension)
            ? path
            : Path.ChangeExtension(
                path,
                Path.GetExtension(path).Any(char.IsLower) ? extension : extension.ToUpperInvariant()
            );

    /// <summary>Takes the name of either half. The stream stands at the start of the data.</summary>
    public static (Stream Data, RecordingLayout Layout) OpenPair(string path, Action<string> warn)
    {
        string metaPath = Sibling(path, MetaExtension);
        using Stream meta = UserFiles.OpenRead(metaPath, "SigMF metadata");
        RecordingLayout layout = new SigMfMetadata($"SigMF metadata '{metaPath}'", warn).Read(meta);
        string dataPath = layout.DataPath is string dataset
            ? Path.Combine(Path.GetDirectoryName(path) ?? "", dataset)
            : Sibling(path, DataExtension);
        Stream data = UserFiles.OpenRead(dataPath, "SigMF data file");
        return (
            data,
            layout with
            {
                DataPath = dataPath,
                DataBytes = data.CanSeek ? Math.Max(data.Length - layout.TrailingBytes, 0) : null,
            }
        );
    }

    /// <summary>Opens the first recording of an archive, and leaves <paramref name="archive"/> at the start of its data.</summary>
    public static RecordingLayout OpenArchive(Stream archive, string path, Action<string> warn)
    {
        List<TarEntry> entries = ListEntries(archive, path);
        TarEntry[] metas = [.. entries.Where(entry => entry.DataStream is not null && Has(entry.Name, MetaExtension))];
        if (metas is not [TarEntry meta, ..])
        {
            throw new BadInputException(
                $"The SigMF archive '{path}' holds no {MetaExtension} file. It may be cut short, or not a plain tar file."
            );
        }

        if (metas.Length > 1)
        {
            warn(
                $"'{path}' holds {metas.Length} recordings. Only '{meta.Name}' is read; unpack the archive for the others."
            );
        }

        meta.DataStream!.Position = 0;
        RecordingLayout layout = new SigMfMetadata($"SigMF metadata '{meta.Name}' in '{path}'", warn).Read(
            meta.DataStream
        );
        string dataName = layout.DataPath is string dataset
            ? meta.Name[..(meta.Name.LastIndexOf('/') + 1)] + dataset
            : Sibling(meta.Name, DataExtension);
        TarEntry data = entries.Find(entry => entry.Name == dataName)
            ?? throw new BadInputException($"The SigMF archive '{path}' lacks '{dataName}'.");
        archive.Position = data.DataOffset;
        return layout with { DataPath = null, DataBytes = Math.Max(data.Length - layout.TrailingBytes, 0) };
    }

    private static List<TarEntry> ListEntries(Stream archive, string path)
    {
        if (!archive.CanSeek)
        {
            throw new BadInputException($"The SigMF archive '{path}' must be a file, not a pipe.");
        }

        var entries = new List<TarEntry>();
        try
        {
            // Disposing the reader would close the entries' streams too. It holds nothing else.
            var reader = new TarReader(archive, leaveOpen: true);
            while (reader.GetNextEntry() is TarEntry entry)
            {
                // An empty file has no stream. macOS adds a hidden ._NAME beside each file.
                if (
                    (entry.DataStream is not null || entry.EntryType == TarEntryType.RegularFile)
                    && !Path.GetFileName(entry.Name).StartsWith("._", StringComparison.Ordinal)
                )
                {
                    entries.Add(entry);
                }
            }
        }
        catch (Exception error)
            when (error
                    is InvalidDataException
                        or IOException
                        or FormatException
                        or OverflowException
                        or ArgumentException
                        or NotSupportedException
                        or InvalidOperationException
            )
        {
            // What came before the damage may still be a whole recording, or most of one.
        }

        return entries;
    }

    private static bool Has(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);
}
