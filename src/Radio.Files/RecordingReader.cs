using Radio.Streaming;

namespace Radio.Files;

/// <summary>Reads an IQ recording of any length in constant memory. Use it from one thread.</summary>
public sealed class RecordingReader : IDisposable
{
    private readonly List<string> warnings = [];
    private readonly IqFileReader reader;

    /// <summary>Opens a recording.</summary>
    /// <param name="path">
    /// Either file of a SigMF pair, a SigMF archive, a WAV, NumPy, MATLAB, CSV, SDRangel or GNU Radio metadata file, or
    /// raw samples whose extension names their format, such as cf32, cf64, cs16, cs8 or cu8. Raw samples under any other
    /// name are read as cf32. Of several channels the first is read, and of several arrays the largest.
    /// </param>
    /// <exception cref="BadInputException">The file is missing, or its header or metadata cannot be read.</exception>
    public RecordingReader(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        reader = new(path, format: null, warnings.Add);
    }

    /// <summary>Samples a second; null if the recording does not say.</summary>
    public double? SampleRate => reader.Layout.SampleRate;

    /// <summary>The centre frequency at the start, in hertz; null if the recording does not say.</summary>
    public double? Frequency => reader.Layout.Frequency;

    /// <summary>A line for each flaw met so far that did not stop the reading, such as a file that is cut short.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Reads the next samples, up to the next gap in the recording. Full scale is 1.</summary>
    /// <param name="samples">Room for at least one sample.</param>
    /// <param name="lostBefore">
    /// Null if these samples follow on from the last. After a gap or a change of frequency it is the number of samples
    /// lost, or 0 if that is unknown. Give it to a receiver's <c>Skip</c>.
    /// </param>
    /// <returns>The number of samples read, which is 0 only at the end.</returns>
    /// <exception cref="BadInputException">A line of text or compressed data is damaged.</exception>
    public int Read(Span<Iq> samples, out long? lostBefore)
    {
        ArgumentOutOfRangeException.ThrowIfZero(samples.Length);
        SampleRead read = reader.Read(samples, Timeout.InfiniteTimeSpan);
        lostBefore = read.Gap ? read.LostBefore : null;
        return read.Count;
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => reader.Dispose();
}
