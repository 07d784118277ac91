namespace Radio.Files;

/// <summary>An array from NumPy's save, or one of those from savez.</summary>
internal static class NumPyFile
{
    private const string Extension = ".npy";
    private const int LongestScalar = 256;

    public static bool Starts(ReadOnlySpan<byte> start) => start is [0x93, ..] && start[1..].StartsWith("NUMPY"u8);

    public static OpenedRecording Open(Stream stream, byte[] taken, RecordingRequest request)
    {
        // The header is longer than what was taken, so the stream itself stands at the array afterwards.
        NumPyHeader header = NumPyHeader.Read(new ResumedStream(taken, stream), request);
        return OpenArray(stream, header, request, () =>
        {
            request.RequireFile(stream, "an array with I and Q apart");
            return request.Reopen();
        });
    }

    public static OpenedRecording OpenZipped(Stream stream, RecordingRequest request)
    {
        request.RequireFile(stream, "a NumPy archive");
        stream.Dispose();
        string[] names =
        [
            .. ZipMembers
                .List(request)
                .Where(member => member.Name.EndsWith(Extension, StringComparison.Ordinal))
                .OrderByDescending(member => member.Length)
                .Select(member => member.Name[..^Extension.Length]),
        ];
        string[] arrays = Array.FindAll(names, each => !UsualNames.IsSetting(each));
        string name =
            arrays.Length > 0
                ? request.ChooseVariable(arrays)
                : throw request.Mistake("holds no NumPy array of samples.");
        (string, double?)[] settings = [.. names.Except(arrays).Select(each => (each, ReadScalar(request, each)))];
        Stream OpenMember() => ZipMembers.Open(request, name + Extension);
        Stream array = OpenMember();
        OpenedRecording opened = array.DisposedOnFailure(() =>
            OpenArray(array, NumPyHeader.Read(array, request), request, OpenMember)
        );
        return opened with { Layout = UsualNames.Describe(opened.Layout with { Variable = name }, settings) };
    }

    private static double? ReadScalar(RecordingRequest request, string name)
    {
        using Stream member = ZipMembers.Open(request, name + Extension);
        return NumPyHeader.ScalarOf(member.ReadUpTo(LongestScalar));
    }

    private static OpenedRecording OpenArray(
        Stream stream,
        NumPyHeader header,
        RecordingRequest request,
        Func<Stream> reopen
    )
    {
        ArrayShape shape = header.Shape;
        if (header.IsComplex)
        {
            int channel = request.ChooseChannel(shape.Lanes);
            long skipped = shape.Interleaved ? 0 : shape.First(channel) * header.Format.BytesPerSample;
            stream.SkipExactly(skipped);
            RecordingLayout layout = InPlace(shape.Samples * shape.Stride, skipped);
            return new(stream, layout with { Channels = shape.Stride, Channel = shape.Interleaved ? channel : 0 });
        }

        switch (shape)
        {
            case { Lanes: 1 }:
                request.Warn($"'{request.Path}' holds real numbers, which are read as I and Q in turn.");
                return new(stream, InPlace(shape.Samples / 2, 0));
            case { Lanes: 2, Interleaved: true }:
                return new(stream, InPlace(shape.Samples, 0));
            case { Lanes: 2 }:
                OpenedRecording joined = PlanarStream.Open(Lane(0), Lane(1), header.Format, shape.Samples);
                stream.Dispose();
                return joined;
            default:
                throw request.Mistake($"has {shape.Lanes} rows or columns of real numbers, where I and Q are two.");
        }

        NumberRun Lane(int lane) =>
            new(reopen, header.Format, header.Length / header.Format.BytesPerValue + shape.First(lane), Stride: 1);

        RecordingLayout InPlace(long samples, long skipped)
        {
            long bytes = samples * header.Format.BytesPerSample;
            return new RecordingLayout(header.Format)
            {
                LeadingBytes = header.Length + skipped,
                DataBytes = bytes,
            }.Within(stream, request.Path);
        }
    }
}
