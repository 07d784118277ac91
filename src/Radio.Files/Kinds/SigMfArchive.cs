using System.Formats.Tar;
using System.IO.Compression;
using SharpCompress.Compressors.Xz;

namespace Radio.Files;

/// <summary>The first recording of a SigMF archive: a tar file, plain or compressed with gzip or xz, or a zip file.</summary>
internal static class SigMfArchive
{
    private const int MostMembers = 100_000;

    public static bool IsNamed(RecordingRequest request) =>
        request.HasExtension(
            ".sigmf",
            ".sigmf.gz",
            ".sigmf.xz",
            ".sigmf.zip",
            ".sigmf.tar",
            ".sigmf.tar.gz",
            ".sigmf.tar.xz"
        );

    public static OpenedRecording Open(Stream stream, byte[] start, RecordingRequest request)
    {
        request.RequireFile(stream, "a SigMF archive");
        stream.Dispose();
        var found = new Contents(request);
        bool zipped = ZipMembers.Starts(start);
        if (zipped)
        {
            foreach ((string name, long length) in ZipMembers.List(request))
            {
                found.Add(name, length, offset: 0, () => ZipMembers.Open(request, name));
            }
        }
        else
        {
            ListTar(start, request, found);
        }

        (RecordingLayout layout, Member data) = found.FirstRecording();
        Stream samples = zipped ? ZipMembers.Open(request, data.Name) : OpenTar(start, request);
        return samples.DisposedOnFailure(() =>
        {
            samples.SkipExactly(data.Offset);
            long bytes = Math.Max(data.Length - layout.TrailingBytes, 0);
            return new OpenedRecording(samples, layout with { DataPath = null, DataBytes = bytes });
        });
    }

    private static Stream OpenTar(byte[] start, RecordingRequest request)
    {
        Stream file = request.Reopen();
        return start switch
        {
            [0x1F, 0x8B, ..] => new UnpackedStream(new GZipStream(file, CompressionMode.Decompress), file, request),
            [0xFD, 0x37, 0x7A, 0x58, ..] => new UnpackedStream(new XZStream(new BufferedStream(file)), file, request),
            _ => file,
        };
    }

    // The metadata usually follows the samples, so a compressed archive is unpacked once for it and once for them.
    private static void ListTar(byte[] start, RecordingRequest request, Contents found)
    {
        using Stream tar = OpenTar(start, request);
        using var counted = new CountedStream(tar);
        try
        {
            using var reader = new TarReader(tar.CanSeek ? tar : counted, leaveOpen: true);
            while (reader.GetNextEntry() is TarEntry entry)
            {
                // An empty file has no stream.
                if (entry.DataStream is not null || entry.EntryType == TarEntryType.RegularFile)
                {
                    long offset = tar.CanSeek ? entry.DataOffset : counted.Count;
                    found.Add(entry.Name, entry.Length, offset, () => Kept(entry.DataStream ?? Stream.Null));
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
    }

    // The tar reader still needs an entry's stream after the metadata has been read from it.
    private static CountedStream Kept(Stream entry) => new(entry);

    private sealed record Member(string Name, long Length, long Offset);

    /// <summary>Counts what is read, and leaves the inner stream open.</summary>
    private sealed class CountedStream(Stream inner) : ForwardStream
    {
        public long Count { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int read = inner.Read(buffer);
            Count += read;
            return read;
        }
    }

    private sealed class Contents(RecordingRequest request)
    {
        private readonly List<Member> members = [];
        private (string Name, RecordingLayout Layout)? first;
        private int recordings;

        public void Add(string name, long length, long offset, Func<Stream> open)
        {
            // macOS adds a hidden ._NAME beside each file.
            if (Path.GetFileName(name).StartsWith("._", StringComparison.Ordinal))
            {
                return;
            }

            if (members.Count == MostMembers)
            {
                throw request.Mistake($"holds more than the limit of {MostMembers} files.");
            }

            members.Add(new(name, length, offset));
            bool metadata = name.EndsWith(SigMfRecording.MetaExtension, StringComparison.OrdinalIgnoreCase);
            if (metadata && length > 0 && ++recordings == 1)
            {
                using Stream text = open();
                first = (
                    name,
                    new SigMfMetadata($"SigMF metadata '{name}' in '{request.Path}'", request.Warn).Read(text)
                );
            }
        }

        public (RecordingLayout Layout, Member Data) FirstRecording()
        {
            (string name, RecordingLayout layout) = first
                ?? throw new BadInputException(
                    $"The SigMF archive '{request.Path}' holds no {SigMfRecording.MetaExtension} file. "
                        + "It may be cut short, or not a tar or zip file."
                );
            if (recordings > 1)
            {
                request.Warn(
                    $"'{request.Path}' holds {recordings} recordings. Only '{name}' is read; unpack the archive for the others."
                );
            }

            string dataName = layout.DataPath is string dataset
                ? name[..(name.LastIndexOf('/') + 1)] + dataset
                : SigMfRecording.Sibling(name, SigMfRecording.DataExtension);
            Member data = members.Find(member => member.Name == dataName)
                ?? throw new BadInputException($"The SigMF archive '{request.Path}' lacks '{dataName}'.");
            return (layout, data);
        }
    }
}
