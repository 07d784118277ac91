using System.Runtime.InteropServices;
using Radio.Streaming;

namespace Radio.Files;

/// <summary>Where the values of I, or those of Q, lie in an array.</summary>
/// <param name="Open">Opens a stream of its own at the array's first number.</param>
/// <param name="Stored">The type of the numbers in the file.</param>
/// <param name="First">Numbers before the first value.</param>
/// <param name="Stride">Numbers from one value to the next.</param>
internal sealed record NumberRun(Func<Stream> Open, SampleFormat Stored, long First, int Stride);

/// <summary>Joins I and Q that are stored apart into cf32, by reading the file at two places.</summary>
internal sealed class PlanarStream : ForwardStream
{
    private const int PieceSamples = 4096;

    private readonly (NumberRun Run, Stream Stream)[] parts;
    private readonly SampleFormat scale;
    private readonly byte[] piece;
    private long left;

    private PlanarStream((NumberRun Run, Stream Stream)[] parts, SampleFormat scale, long samples)
        : base(parts[0].Stream, parts[1].Stream)
    {
        (this.parts, this.scale, left) = (parts, scale, samples);
        piece = new byte[PieceSamples * parts.Max(part => part.Run.Stride * part.Run.Stored.BytesPerValue)];
    }

    /// <summary>The values have the full scale of <paramref name="scale"/>, however they are stored.</summary>
    public static OpenedRecording Open(NumberRun i, NumberRun q, SampleFormat scale, long samples)
    {
        Stream inPhase = AtFirst(i);
        Stream quadrature = inPhase.DisposedOnFailure(() => AtFirst(q));
        var layout = new RecordingLayout(SampleFormat.Cf32)
        {
            DataBytes = samples * SampleFormat.Cf32.BytesPerSample,
            IsConverted = true,
        };
        return new(new PlanarStream([(i, inPhase), (q, quadrature)], scale, samples), layout);
    }

    public override int Read(Span<byte> buffer)
    {
        Span<float> values = MemoryMarshal.Cast<byte, float>(buffer);
        int count = (int)Math.Min(Math.Min(values.Length / 2, PieceSamples), left);
        (double zero, double fullScale) = (scale.Zero, scale.FullScale);
        for (int part = 0; part < parts.Length; part++)
        {
            (NumberRun run, Stream stream) = parts[part];
            int size = run.Stored.BytesPerValue;
            int step = run.Stride * size;
            int read = stream.ReadAtLeast(piece.AsSpan(0, count * step), count * step, throwOnEndOfStream: false);

            // The last value need not be followed by a whole stride.
            count = (read + step - size) / step;
            for (int n = 0; n < count; n++)
            {
                values[2 * n + part] = (float)((run.Stored.ValueAt(piece.AsSpan(n * step)) - zero) / fullScale);
            }
        }

        left -= count;
        return count * SampleFormat.Cf32.BytesPerSample;
    }

    private static Stream AtFirst(NumberRun run)
    {
        Stream stream = run.Open();
        return stream.DisposedOnFailure(() =>
        {
            stream.SkipExactly(run.First * run.Stored.BytesPerValue);
            return stream;
        });
    }
}
