using Radio.Streaming;

namespace Radio.Files;

/// <summary>MATLAB's level 5 files, from save -v6 and -v7. The libraries for them load a whole file into memory.</summary>
internal static class MatFile
{
    public static bool Starts(ReadOnlySpan<byte> start) => start.StartsWith("MATLAB 5.0"u8);

    public static OpenedRecording Open(Stream stream, byte[] start, RecordingRequest request)
    {
        const int ByteOrderMark = 126;
        request.RequireFile(stream, "a MATLAB file");
        var elements = new MatElements(request, bigEndian: start.ElementAtOrDefault(ByteOrderMark) == 'M');
        List<MatVariable> variables = elements.List(stream);
        stream.Dispose();

        (MatVariable samples, MatVariable? apart) = FindParts(variables, request) ?? (Choose(variables, request), null);
        int channel = request.ChooseChannel(samples.IsComplex ? samples.Shape.Lanes : 1);
        int quadratureLane = samples.IsComplex || apart is not null ? channel : 1;
        NumberRun i = elements.Run(samples, imaginary: false, channel);
        NumberRun q = i.Open()
            .DisposedOnFailure(() => elements.Run(apart ?? samples, samples.IsComplex, quadratureLane));
        OpenedRecording joined = PlanarStream.Open(i, q, new SampleFormat(samples.Class!.Value), samples.Shape.Samples);
        RecordingLayout layout = joined.Layout with { Variable = samples.Name, Channel = 0 };
        return joined with { Layout = UsualNames.Describe(layout, variables.Select(each => (each.Name, each.Scalar))) };
    }

    // I and Q as two real vectors, in a file that holds no samples in another form.
    private static (MatVariable I, MatVariable? Q)? FindParts(List<MatVariable> variables, RecordingRequest request)
    {
        List<MatVariable> vectors = variables.FindAll(each =>
            each is { Class: not null, Shape: { Lanes: 1, Samples: > 1 } }
        );
        MatVariable? i = vectors.Find(vector => UsualNames.IsInPhase(vector.Name));
        MatVariable? q = vectors.Find(vector => UsualNames.IsQuadrature(vector.Name));
        bool match = i is not null && (i.Class, i.Shape) == (q?.Class, q?.Shape);
        return match && request.Options.Variable is null && !variables.Exists(each => each.HoldsSamples)
            ? (i!, q)
            : null;
    }

    private static MatVariable Choose(List<MatVariable> variables, RecordingRequest request)
    {
        List<MatVariable> likely =
        [
            .. variables
                .Where(variable => variable.HoldsSamples)
                .OrderByDescending(variable => (variable.IsComplex, variable.Shape.Samples)),
        ];
        if (likely.Count == 0)
        {
            throw request.Mistake(
                "holds no complex vector or matrix, no matrix of I and Q, and no vectors named I and Q. "
                    + "Structures and cells are not searched."
            );
        }

        string name = request.ChooseVariable(likely.ConvertAll(variable => variable.Name));
        return likely.First(variable => variable.Name == name);
    }
}
