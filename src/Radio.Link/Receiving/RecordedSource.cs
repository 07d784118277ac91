using Radio.Streaming;

namespace Radio.Link;

/// <summary>Numbers a transceiver's samples across everyone who reads them, and copies them to the recording, if there is one.</summary>
internal sealed class RecordedSource(ISampleSource source, Recorder? recorder) : ISampleSource
{
    /// <summary>The number of the next sample. Lost samples count.</summary>
    public long Position { get; private set; }

    public Tally Samples { get; } = new();

    public bool HasEnded { get; private set; }

    public SampleRead Read(Span<Iq> samples, TimeSpan timeout)
    {
        SampleRead read = source.Read(samples, timeout);
        recorder?.Add(samples[..read.Count], read);
        Position += read.LostBefore + read.Count;
        Samples.Add(read.Count);
        HasEnded = read.EndOfStream;
        return read;
    }

    // The source belongs to the endpoints.
    public void Dispose() { }
}
