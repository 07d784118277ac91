namespace Radio.Streaming;

/// <summary>A stream of received samples. Calls block, and one thread uses the object at a time.</summary>
internal interface ISampleSource : IDisposable
{
    /// <summary>Reads up to a full span. A gap never falls inside one read. The count is 0 on a timeout.</summary>
    SampleRead Read(Span<Iq> samples, TimeSpan timeout);
}

/// <param name="Count">Samples read.</param>
/// <param name="LostBefore">Samples lost just before these; 0 if none were, or if the size of the gap is unknown.</param>
/// <param name="Gap">These samples do not follow on from the previous ones.</param>
/// <param name="EndOfStream">No more samples will come.</param>
internal readonly record struct SampleRead(int Count, long LostBefore = 0, bool Gap = false, bool EndOfStream = false)
{
    /// <summary>The time of the first sample on the radio's own clock, where the transport tells it.</summary>
    public long? TimeNs { get; init; }
}
