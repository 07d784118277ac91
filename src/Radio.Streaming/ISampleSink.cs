namespace Radio.Streaming;

/// <summary>A stream of samples to send. Calls block, and one thread uses the object at a time.</summary>
internal interface ISampleSink : IDisposable
{
    /// <summary>Waits until the transport has taken all the samples. <paramref name="endOfBurst"/> allows silence after them.</summary>
    void Write(ReadOnlySpan<Iq> samples, bool endOfBurst, CancellationToken cancel);

    /// <summary>Waits until disposing can no longer lose anything written.</summary>
    void Flush(CancellationToken cancel);
}
