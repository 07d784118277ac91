using Radio.Streaming;

namespace Radio.Files;

/// <summary>MATLAB's level 5 files, from save -v6 and -v7. The libraries for them load a whole file into memory.</summary>
internal static class MatFile
{
    // A smaller rate or frequency is in some other unit, or means something else.
    private const double LowestHertz = 1e5;

    // Without case or underscores. InputCenter and XDelta are what Keysight's analysers write.
    private static readonly string[] RateNames = ["fs", "samplerate", "samprate", "samplingrate"];
    private static readonly string[] FrequencyNames = ["fc", "centerfrequency", "centerfreq", "inputcenter"];
    private static readonly string[] IntervalNames = ["xdelta"];

    public static bool Starts(ReadOnlySpan<byte> start) => start.StartsWith("MATLAB 5.0"u8);

    public static OpenedRecording Open(Stream stream, byte[] start, RecordingRequest request)
    {
        const int ByteOrderMark = 126;
        request.RequireFile(stream, "a MATLAB file");
        var elements = new MatElements(request, bigEndian: start.ElementAtOrDefault(ByteOrderMark) == 'M');
        List<MatVariable> variables = elements.List(stream);
        stream.Dispose();

        MatVariable samples = Choose(variables, request);
        int channel = request.ChooseChannel(samples.IsComplex ? samples.Shape.Lanes : 1);
        NumberRun i = elements.Run(samples, imaginary: false, channel);
        NumberRun q = i.Open()
            .DisposedOnFailure(() => elements.Run(samples, samples.IsComplex, samples.IsComplex ? channel : 1));
        OpenedRecording joined = PlanarStream.Open(i, q, new SampleFormat(samples.Class!.Value), samples.Shape.Samples);
        RecordingLayout layout = joined.Layout with
        {
            SampleRate = InHertz(Scalar(variables, RateNames)) ?? InHertz(1 / Scalar(variables, IntervalNames)),
            Captures = InHertz(Scalar(variables, FrequencyNames)) is double hertz ? [new(0) { Frequency = hertz }] : [],
            Variable = samples.Name,
            Channel = 0,
        };
        return joined with { Layout = layout };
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
                "holds no complex vector or matrix, and no matrix of I and Q. Structures and cells are not searched."
            );
        }

        string name = request.ChooseVariable(likely.ConvertAll(variable => variable.Name));
        return likely.First(variable => variable.Name == name);
    }

    private static double? Scalar(List<MatVariable> variables, string[] names) =>
        variables
            .Find(variable => names.Contains(variable.Name.Replace("_", ""), StringComparer.OrdinalIgnoreCase))
            ?.Scalar;

    private static double? InHertz(double? value) => value is >= LowestHertz and <= 1e12 ? value : null;
}
