using System.Globalization;
using System.Text.RegularExpressions;
using Radio.Streaming;

namespace Radio.Files;

/// <summary>Works out what kind of recording a path names, and opens it at its first sample.</summary>
internal static partial class RecordingOpener
{
    private const int SignatureLength = 12;

    /// <summary><c>Taken</c> holds sample bytes that had to be read to recognise the file.</summary>
    public static (Stream Data, RecordingLayout Layout, byte[] Taken) Open(
        string path,
        SampleFormat? format,
        Action<string> warn
    )
    {
        if (path != UserFiles.StandardStream && !Path.Exists(path) && File.Exists(path + SigMfRecording.MetaExtension))
        {
            path += SigMfRecording.MetaExtension;
        }

        // With a format given, a data file that has lost its metadata is a raw file.
        if (
            SigMfRecording.IsPair(path)
            && (format is null || File.Exists(SigMfRecording.Sibling(path, SigMfRecording.MetaExtension)))
        )
        {
            (Stream data, RecordingLayout described) = SigMfRecording.OpenPair(path, warn);
            return (data, Override(described, format, path, warn), []);
        }

        Stream stream = UserFiles.OpenRead(path, "recording");
        try
        {
            if (SigMfRecording.IsArchive(path))
            {
                return (stream, Override(SigMfRecording.OpenArchive(stream, path, warn), format, path, warn), []);
            }

            string? dataPath = stream.CanSeek ? path : null;
            byte[] start = new byte[SignatureLength];
            start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
            if (WavHeader.Starts(start))
            {
                RecordingLayout wav = WavHeader.Read(stream, $"recording '{path}'");
                long trailing =
                    stream.CanSeek && wav.DataBytes is long length
                        ? Math.Max(stream.Length - wav.LeadingBytes - length, 0)
                        : 0;
                return (
                    stream,
                    Override(wav with { DataPath = dataPath, TrailingBytes = trailing }, format, path, warn),
                    []
                );
            }

            return (stream, RawLayout(path, start, format, warn) with { DataPath = dataPath }, start);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private static RecordingLayout RawLayout(string path, byte[] start, SampleFormat? format, Action<string> warn)
    {
        SampleFormat? named = format ?? SampleFormat.FromName(Path.GetExtension(path).TrimStart('.'));
        if (named is null && path != UserFiles.StandardStream)
        {
            if (Path.GetExtension(path).Equals(".wav", StringComparison.OrdinalIgnoreCase))
            {
                throw new BadInputException(
                    $"The recording '{path}' has no WAV header. If it holds raw samples, give their format."
                );
            }

            if (OtherKind(start) is string kind)
            {
                throw new BadInputException($"The recording '{path}' is {kind}, not IQ samples.");
            }

            if (GqrxName().Match(Path.GetFileName(path)) is { Success: true } gqrx)
            {
                return new(SampleFormat.Cf32)
                {
                    SampleRate = Number(gqrx, "rate"),
                    Captures = [new(0) { Frequency = Number(gqrx, "frequency") }],
                };
            }

            warn($"The name '{path}' does not tell the sample format, so it is read as cf32.");
        }

        return new(named ?? SampleFormat.Cf32);

        static double Number(Match match, string group) =>
            double.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
    }

    private static string? OtherKind(byte[] start) =>
        start switch
        {
            [0x0A, 0x0D, 0x0D, 0x0A, ..] or [0xD4, 0xC3, 0xB2, 0xA1, ..] or [0x4D, 0x3C, 0xB2, 0xA1, ..] =>
                "a packet capture",
            [0x1F, 0x8B, 8, ..]
            or [0x50, 0x4B, 3, 4, ..]
            or [0xFD, 0x37, 0x7A, 0x58, ..]
            or [0x28, 0xB5, 0x2F, 0xFD, ..] => "a compressed file that must be unpacked first",
            [0x93, 0x4E, 0x55, 0x4D, 0x50, 0x59, ..] => "a NumPy file with a header (save the array with tofile)",
            _ => null,
        };

    private static RecordingLayout Override(
        RecordingLayout layout,
        SampleFormat? format,
        string path,
        Action<string> warn
    )
    {
        if (format is SampleFormat given && given != layout.Format)
        {
            warn($"'{path}' says that it holds {layout.Format}, but is read as {given} as asked.");
            return layout with { Format = given };
        }

        return layout;
    }

    [GeneratedRegex(@"^gqrx_[0-9]{8}_[0-9]{6}_(?<frequency>[0-9]{1,12})_(?<rate>[1-9][0-9]{0,9})_fc\.raw$")]
    private static partial Regex GqrxName();
}
