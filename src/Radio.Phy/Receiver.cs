namespace Radio.Phy;

/// <summary>
/// A streaming receiver for 802.11a/g/p, one-stream 802.11n/ac/ax, <c>pas</c> and <c>adaptive</c> frames. It takes blocks
/// of any size and delivers each frame from within the call that brings its last sample. An instance serves one thread at
/// a time.
/// </summary>
public sealed class Receiver
{
    private readonly FrameSearch search;

    /// <summary>Creates a receiver that passes each frame to <paramref name="deliver"/>.</summary>
    /// <exception cref="BadInputException">The sample rate and bandwidth do not fit together.</exception>
    public Receiver(ReceiverOptions options, Action<ReceivedFrame> deliver)
    {
        var decoder = new FrameDecoder(Counters) { RawChannel = options.RawChannel };
        search = new FrameSearch(options, Counters, job =>
        {
            using (job)
            {
                ReceiveChain.Decode(decoder, job, options.IncludeBadFcs, options.MeasureDetail, deliver);
            }
        });
    }

    /// <summary>What was seen so far.</summary>
    public ReceiverCounters Counters { get; } = new();

    /// <summary>Takes the next samples, at any scale.</summary>
    public void Push(ReadOnlySpan<Iq> samples) => search.Push(samples);

    /// <summary>
    /// Reports a gap before the next samples; <paramref name="lostSamples"/> is 0 if its size is unknown.
    /// </summary>
    public void Skip(long lostSamples) => search.Skip(lostSamples);

    /// <summary>Ends the stream, so that a frame short of only its last few samples is tried too.</summary>
    public void Flush() => search.Flush();
}
