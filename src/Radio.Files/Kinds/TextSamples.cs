using System.Runtime.InteropServices;
using Radio.Streaming;

namespace Radio.Files;

/// <summary>CSV and its like, one sample a line, as a stream of cf32.</summary>
internal sealed class TextSamples : ForwardStream
{
    private const int MostHeadingLines = 200;
    private const int FewestBytesToJudge = 64;

    private readonly TextLines lines;
    private readonly RecordingRequest request;
    private readonly Range[] room = new Range[TextRow.MostFields];
    private Columns columns;
    private Iq? firstSample;
    private BadInputException? failure;

    private TextSamples(TextLines lines, RecordingRequest request)
        : base(lines) => (this.lines, this.request) = (lines, request);

    /// <summary>Whether the name says text, or the start is plainly text.</summary>
    public static bool Holds(byte[] start, RecordingRequest request) =>
        request.HasExtension(".csv", ".tsv")
        || (request.HasExtension(".txt") && start is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0xEF, 0xBB, 0xBF, ..])
        || (
            (request.HasExtension(".txt") || start.Length >= FewestBytesToJudge)
            && start.All(letter => letter is (>= 0x20 and < 0x7F) or 9 or 10 or 13)
        );

    public static OpenedRecording Open(Stream stream, byte[] taken, RecordingRequest request)
    {
        var samples = new TextSamples(new(new ResumedStream(taken, stream), taken, request), request);
        samples.ReadFirst();
        return new(samples, new(SampleFormat.Cf32) { IsConverted = true, Channel = 0 });
    }

    public override int Read(Span<byte> buffer)
    {
        Span<Iq> samples = MemoryMarshal.Cast<byte, Iq>(buffer);
        int count = 0;
        try
        {
            while (failure is null && count < samples.Length && Next() is Iq sample)
            {
                samples[count++] = sample;
            }
        }
        catch (BadInputException error)
        {
            failure = error;
        }

        // The samples before a bad line are delivered first.
        return count == 0 && failure is not null ? throw failure : count * SampleFormat.Cf32.BytesPerSample;
    }

    private void ReadFirst()
    {
        List<string> names = [];
        for (int headings = 0; headings <= MostHeadingLines && lines.TryRead(out Span<char> line); )
        {
            var row = new TextRow(line, room);

            // Under a heading of I and Q, a line that ends in a number is a sample, even if it starts with something else.
            bool announced = names.Exists(UsualNames.IsInPhase) && names.Count == row.Count;
            if (row.Count > 0 && (!row.IsHeading || (announced && row.TryReal(row.Count - 1, out _))))
            {
                columns = ColumnsOf(row, names.Count == row.Count ? names : []);
                firstSample = Parse(row) ?? throw BadLine();
                return;
            }

            if (row.Count > 0)
            {
                headings++;
                names.Clear();
                for (int column = 0; column < row.Count; column++)
                {
                    names.Add(row[column].ToString());
                }
            }
        }

        throw request.Mistake("is text without samples. Write one a line, as 0.5,-0.25 or 0.5-0.25j.");
    }

    private Columns ColumnsOf(TextRow row, List<string> names)
    {
        List<int> complex = [];
        for (int column = 0; column < row.Count; column++)
        {
            if (row.IsComplex(column))
            {
                complex.Add(column);
            }
        }

        if (row.Count == TextRow.MostFields)
        {
            throw request.Mistake($"has over {row.Count - 1} numbers in line {lines.Number}. Write one sample a line.");
        }

        int channel = request.ChooseChannel(Math.Max(complex.Count, 1));
        (int i, int q) = (names.FindIndex(UsualNames.IsInPhase), names.FindIndex(UsualNames.IsQuadrature));
        return row.Count switch
        {
            _ when complex.Count > 0 => new(row.Count, complex[channel], null),
            _ when i >= 0 && q >= 0 => new(row.Count, i, q),
            2 when names is not ["", _] => new(2, 0, 1),

            // pandas leaves the heading of its index empty.
            3 when names is ["", _, _] => new(3, 1, 2),
            _ => throw request.Mistake(
                $"does not show which numbers of line {lines.Number} are I and Q. Give two columns, or head them I and Q."
            ),
        };
    }

    private Iq? Next()
    {
        if (firstSample is Iq first)
        {
            firstSample = null;
            return first;
        }

        while (lines.TryRead(out Span<char> line))
        {
            var row = new TextRow(line, room);
            if (row.Count == 0)
            {
                continue;
            }

            if (Parse(row) is Iq sample)
            {
                return sample;
            }

            request.Warn(
                lines.Unfinished ? $"'{request.Path}' is truncated inside line {lines.Number}." : throw BadLine()
            );
        }

        return null;
    }

    private Iq? Parse(TextRow row)
    {
        if (row.Count != columns.Count)
        {
            return null;
        }

        if (columns.Q is not int quadrature)
        {
            return row.TryComplex(columns.I, out Iq sample) ? sample : null;
        }

        return row.TryReal(columns.I, out float i) && row.TryReal(quadrature, out float q) ? new Iq(i, q) : null;
    }

    private BadInputException BadLine() =>
        request.Mistake($"has no sample in line {lines.Number}, which should hold {columns.Count} number(s).");

    /// <summary>Without <paramref name="Q"/>, column <paramref name="I"/> is complex.</summary>
    private readonly record struct Columns(int Count, int I, int? Q);
}
