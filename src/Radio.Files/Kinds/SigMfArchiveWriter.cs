using System.Text;

namespace Radio.Files;

/// <summary>Makes a tar file of samples that were written one header's length into it.</summary>
internal static class SigMfArchiveWriter
{
    /// <summary>Adds the headers and the metadata, and leaves the stream where more samples may follow.</summary>
    public static void Complete(
        Stream data,
        string path,
        long dataBytes,
        SigMfMetadataWriter metadata,
        RecordingLayout layout
    )
    {
        string stem = Path.GetFileNameWithoutExtension(path);
        stem = Encoding.UTF8.GetByteCount($"{stem}/{stem}{SigMfRecording.DataExtension}")
            is > 12
                and <= TarHeader.MaxNameBytes
            ? stem
            : "recording";
        long dataEnd = TarHeader.BlockSize + dataBytes;
        long metaHeader = TarHeader.Padded(dataEnd);
        data.SetLength(dataEnd);
        data.Position = metaHeader + TarHeader.BlockSize;
        var buffered = new BufferedStream(data);
        metadata.Write(buffered, layout);
        buffered.Flush();
        long metaEnd = data.Position;

        // Two blocks of zeros end an archive.
        data.SetLength(TarHeader.Padded(metaEnd) + 2 * TarHeader.BlockSize);
        data.Position = metaHeader;
        TarHeader.Write(
            data,
            $"{stem}/{stem}{SigMfRecording.MetaExtension}",
            metaEnd - metaHeader - TarHeader.BlockSize
        );
        data.Position = 0;
        TarHeader.Write(data, $"{stem}/{stem}{SigMfRecording.DataExtension}", dataBytes);
        data.Position = dataEnd;
    }
}
