using System.IO.Compression;

namespace Radio.Files;

/// <summary>The files in a zip archive.</summary>
internal static class ZipMembers
{
    public static bool Starts(ReadOnlySpan<byte> start) => start is [0x50, 0x4B, 3, 4, ..];

    public static List<(string Name, long Length)> List(RecordingRequest request)
    {
        using Stream file = request.Reopen();
        using var zip = new ZipArchive(file);
        return [.. zip.Entries.Select(entry => (entry.FullName, entry.Length))];
    }

    public static Stream Open(RecordingRequest request, string name)
    {
        Stream file = request.Reopen();
        return file.DisposedOnFailure(() =>
        {
            var zip = new ZipArchive(file);
            ZipArchiveEntry entry = zip.GetEntry(name) ?? throw request.Mistake($"lacks '{name}'.");
            return new UnpackedStream(entry.Open(), zip, request);
        });
    }
}
