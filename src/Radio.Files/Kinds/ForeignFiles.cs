using System.Text;

namespace Radio.Files;

/// <summary>Kinds of file that are not read. As raw floats they would give nonsense and no reason.</summary>
internal static class ForeignFiles
{
    private const string NotSamples = ", not IQ samples.";
    private const string Convert = ", which is not read. Convert it to SigMF, WAV or raw samples.";
    private const string Unpack = " and must be unpacked first, into a file or a pipe.";

    // Each character of a signature stands for one byte.
    private static readonly (string Signature, string Cause)[] ByContent =
    [
        ("\n\r\r\n", "is a packet capture" + NotSamples),
        ("\u00D4\u00C3\u00B2\u00A1", "is a packet capture" + NotSamples),
        ("\u00A1\u00B2\u00C3\u00D4", "is a packet capture" + NotSamples),
        ("M<\u00B2\u00A1", "is a packet capture" + NotSamples),
        ("\u0089PNG", "is a PNG picture" + NotSamples),
        ("%PDF-", "is a PDF document" + NotSamples),
        ("\u001F\u008B\b", "is compressed with gzip" + Unpack),
        ("\u00FD7zXZ", "is compressed with xz" + Unpack),
        ("(\u00B5/\u00FD", "is compressed with Zstandard" + Unpack),
        ("BZh91AY", "is compressed with bzip2" + Unpack),
        ("\u0004\"M\u0018", "is compressed with LZ4" + Unpack),
        ("PK\u0003\u0004", "is a zip archive" + Unpack),
        ("7z\u00BC\u00AF", "is a 7-Zip archive" + Unpack),
        ("Rar!\u001A", "is a RAR archive" + Unpack),
        ("MATLAB 7.3", "is a MATLAB 7.3 file, which is HDF5 and is not read. Save it with -v7."),
        ("# Created by", "is Octave's own text, which is not read. Save it with -v7."),
        ("Octave-1-", "is Octave's own binary file, which is not read. Save it with -v7."),
        ("\u0089HDF\r\n", "is an HDF5 file" + Convert),
        ("BLUEEEEI", "is a Midas BLUE file" + Convert),
        ("BLUEIEEE", "is a Midas BLUE file" + Convert),
        ("TDSm", "is a LabVIEW TDMS file" + Convert),
        ("{TYPE:", "is a Rohde & Schwarz waveform" + Convert),
        ("<DataFile", "is a Tektronix TIQ file" + Convert),
        ("ZIQ_", "is a SatDump ZIQ file" + Convert),
        ("PAR1", "is a Parquet table" + Convert),
        ("fLaC", "is FLAC audio" + Convert),
        ("OggS", "is Ogg audio" + Convert),
        ("RIFX", "is a big-endian WAV file" + Convert),
        ("riff.\u0091", "is a Wave64 file" + Convert),
    ];

    private static readonly (string Extension, string Cause)[] ByName =
    [
        (".wav", Headless("WAV")),
        (".npy", Headless("NumPy")),
        (".npz", Headless("zip")),
        (".mat", "is not a MATLAB file of level 5. Save it with -v7, or if it holds raw samples, give their format."),
        (".sigmf-collection", "is a SigMF collection. Name one of its recordings."),
        (".iq.tar", "is a Rohde & Schwarz iq-tar archive" + Unpack),
        (".tar", "is a tar archive" + Unpack),
        (".bz2", "is compressed with bzip2" + Unpack),
        (".h5", "is an HDF5 file" + Convert),
        (".hdf5", "is an HDF5 file" + Convert),
        (".pkl", "is a Python pickle" + Convert),
        (".pickle", "is a Python pickle" + Convert),
        (".vrt", "is a stream of VITA 49 packets" + Convert),
        (".vita49", "is a stream of VITA 49 packets" + Convert),
        (".r3f", "is a Tektronix R3F file" + Convert),
        (".mp3", "is MP3 audio" + NotSamples),
        (".json", "is JSON" + NotSamples),
        (".xml", "is XML" + NotSamples),
    ];

    /// <summary>What follows the file's name in the refusal; null if the file is of no such kind.</summary>
    public static string? Refusal(byte[] start, RecordingRequest request)
    {
        string text = Encoding.Latin1.GetString(start);
        return Array.Find(ByContent, kind => text.StartsWith(kind.Signature, StringComparison.Ordinal)).Cause
            ?? Array.Find(ByName, kind => request.HasExtension(kind.Extension)).Cause;
    }

    private static string Headless(string kind) => $"has no {kind} header. If it holds raw samples, give their format.";
}
