namespace Radio.Files;

/// <summary>Finds the two halves of a SigMF recording, side by side.</summary>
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
    public static OpenedRecording OpenPair(string path, Action<string> warn)
    {
        string metaPath = Sibling(path, MetaExtension);
        using Stream meta = UserFiles.OpenRead(metaPath, "SigMF metadata");
        RecordingLayout layout = new SigMfMetadata($"SigMF metadata '{metaPath}'", warn).Read(meta);
        string dataPath = layout.DataPath is string dataset
            ? Path.Combine(Path.GetDirectoryName(path) ?? "", dataset)
            : Sibling(path, DataExtension);
        Stream data = UserFiles.OpenRead(dataPath, "SigMF data file");
        return new(
            data,
            layout with
            {
                DataPath = dataPath,
                DataBytes = data.CanSeek ? Math.Max(data.Length - layout.TrailingBytes, 0) : null,
            }
        );
    }

    private static bool Has(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);
}
