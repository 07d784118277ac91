using System.Globalization;
using System.Text.RegularExpressions;
using Radio.Streaming;

namespace Radio.Files;

/// <summary>Works out what kind of recording a path names, and opens it at its first sample.</summary>
internal static partial class RecordingOpener
{
    // A pipe is asked for no more than this, so that a slow writer's first samples are not held back.
    private const int SignatureLength = 12;
    private const int PeekLength = 512;

    public static OpenedRecording Open(string path, ReadingOptions options, Action<string> warn)
    {
        var request = new RecordingRequest(PathMeant(path), options, warn);

        // With a format given, a data file that has lost its metadata is a raw file.
        bool pair =
            SigMfRecording.IsPair(request.Path)
            && (
                options.Format is null
                || File.Exists(SigMfRecording.Sibling(request.Path, SigMfRecording.MetaExtension))
            );
        OpenedRecording opened = pair ? SigMfRecording.OpenPair(request.Path, warn) : OpenFile(request);
        return opened.Data.DisposedOnFailure(() => opened with { Layout = AsAsked(opened.Layout, request) });
    }

    /// <summary>False for a pipe or a device, which lose what is read from them.</summary>
    public static bool CanBeReadTwice(string path)
    {
        path = PathMeant(path);
        string data = SigMfRecording.IsPair(path) ? SigMfRecording.Sibling(path, SigMfRecording.DataExtension) : path;
        return UserFiles.HoldsData(path) && (UserFiles.HoldsData(data) || !Path.Exists(data));
    }

    private static string PathMeant(string path) =>
        path != UserFiles.StandardStream && !Path.Exists(path) && File.Exists(path + SigMfRecording.MetaExtension)
            ? path + SigMfRecording.MetaExtension
            : GnuRadioMetadata.DataPathOf(path);

    private static OpenedRecording OpenFile(RecordingRequest request)
    {
        Stream stream = request.Reopen();
        try
        {
            return stream.DisposedOnFailure(() => Recognise(stream, request));
        }
        catch (EndOfStreamException error)
        {
            throw new BadInputException($"The recording '{request.Path}' ends before its first sample.", error);
        }
        catch (InvalidDataException error)
        {
            throw new BadInputException($"The recording '{request.Path}' is damaged: {error.Message}", error);
        }
    }

    // Content counts before the name. Each reader takes over the stream, which stands just after the signature.
    private static OpenedRecording Recognise(Stream stream, RecordingRequest request)
    {
        byte[] start = stream.ReadUpTo(stream.CanSeek ? PeekLength : SignatureLength);
        byte[] taken = start[..Math.Min(start.Length, SignatureLength)];
        if (stream.CanSeek)
        {
            stream.Position = taken.Length;
        }

        bool formatGiven = request.Options.Format is not null;
        return start switch
        {
            _ when SigMfArchive.IsNamed(request) => SigMfArchive.Open(stream, start, request),
            _ when WavHeader.Starts(start) => WavFile.Open(stream, taken, request),
            _ when NumPyFile.Starts(start) => NumPyFile.Open(stream, taken, request),
            _ when request.HasExtension(".npz") && ZipMembers.Starts(start) => NumPyFile.OpenZipped(stream, request),
            _ when MatFile.Starts(start) => MatFile.Open(stream, start, request),
            _ when GnuRadioHeader.Starts(start) => GnuRadioMetadata.OpenInline(stream, request),
            _ when GnuRadioMetadata.HasDetached(request.Path) => GnuRadioMetadata.OpenDetached(stream, taken, request),
            _ when SdrIqFile.Starts(start) => SdrIqFile.Open(stream, taken, request),
            _ when formatGiven => OpenRaw(stream, taken, request),
            _ when ForeignFiles.Refusal(start, request) is string cause => throw request.Mistake(cause),
            _ when request.HasExtension(SdrIqFile.Extension) => SdrIqFile.Open(stream, taken, request),
            _ when NamedFormat(request) is null && TextSamples.Holds(start, request) => TextSamples.Open(
                stream,
                taken,
                request
            ),
            _ => OpenRaw(stream, taken, request),
        };
    }

    private static SampleFormat? NamedFormat(RecordingRequest request) =>
        request.Options.Format ?? SampleFormat.FromName(Path.GetExtension(request.Path).TrimStart('.'));

    private static OpenedRecording OpenRaw(Stream stream, byte[] taken, RecordingRequest request)
    {
        SampleFormat? named = NamedFormat(request);
        var layout = new RecordingLayout(named ?? SampleFormat.Cf32)
        {
            DataPath = stream.CanSeek ? request.Path : null,
            IsRaw = true,
        };
        if (GqrxName().Match(Path.GetFileName(request.Path)) is { Success: true } gqrx)
        {
            layout = layout with
            {
                SampleRate = Number(gqrx, "rate"),
                Captures = [new(0) { Frequency = Number(gqrx, "frequency") }],
            };
        }
        else if (named is null && request.Path != UserFiles.StandardStream)
        {
            request.Warn($"The name '{request.Path}' does not tell the sample format, so it is read as cf32.");
        }

        return new(stream, layout) { Taken = taken };

        static double Number(Match match, string group) =>
            double.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
    }

    private static RecordingLayout AsAsked(RecordingLayout layout, RecordingRequest request)
    {
        if (request.Options.Variable is not null && layout.Variable is null)
        {
            throw request.Mistake("has no variables to choose from: only .mat and .npz files do.");
        }

        layout = layout with { Channel = layout.Channel ?? request.ChooseChannel(layout.Channels) };
        if (request.Options.Format is not SampleFormat given || given == layout.Format)
        {
            return layout;
        }

        if (layout.IsConverted)
        {
            throw request.Mistake($"gives its own number format, and cannot be read as {given}.");
        }

        request.Warn($"'{request.Path}' says that it holds {layout.Format}, but is read as {given} as asked.");
        return layout with { Format = given, OverriddenFormat = layout.Format, Gain = 1 };
    }

    [GeneratedRegex(@"^gqrx_[0-9]{8}_[0-9]{6}_(?<frequency>[0-9]{1,12})_(?<rate>[1-9][0-9]{0,9})_fc\.raw$")]
    private static partial Regex GqrxName();
}
