namespace Radio.Files;

/// <summary>When, and on which frequency, each sample of a recording was taken.</summary>
internal sealed class RecordingTimeline
{
    private readonly List<long> starts = [0];
    private readonly List<RecordedMoment> moments;
    private readonly double sampleRate;

    /// <param name="captures">A capture without a frequency keeps the last, and one without a time follows on.</param>
    /// <param name="sampleRate">Samples a second.</param>
    /// <param name="origin">Stands in for the start's time if the recording does not give it.</param>
    /// <param name="countLost">Whether the caller's sample numbers count lost samples, or only those in the file.</param>
    public RecordingTimeline(
        IReadOnlyList<CaptureSegment> captures,
        double sampleRate,
        DateTimeOffset origin,
        bool countLost = false
    )
    {
        this.sampleRate = sampleRate;
        moments = [new(Nanoseconds(origin), IsDated: false, captures is [var first, ..] ? first.Frequency : null)];
        long allLost = 0;
        CaptureSegment? before = null;
        foreach (CaptureSegment capture in captures)
        {
            long lost = before is null ? 0 : Math.Max(capture.MissingSince(before), 0);
            allLost = long.CreateSaturating((Int128)allLost + lost);
            RecordedMoment followed = After(moments[^1], capture.SampleStart - (before?.SampleStart ?? 0) + lost);
            starts.Add(long.CreateSaturating((Int128)capture.SampleStart + (countLost ? allLost : 0)));
            moments.Add(
                new(
                    capture.Time is DateTimeOffset time ? Nanoseconds(time) : followed.TimeNs,
                    followed.IsDated || capture.Time is not null,
                    capture.Frequency ?? followed.Frequency
                )
            );
            before = capture;
        }
    }

    /// <summary>The start of a frame. Its middle decides the capture, since its start is only an estimate.</summary>
    public RecordedMoment At(long sample, int sampleCount)
    {
        long middle = sample + sampleCount / 2;
        (int low, int high) = (0, starts.Count - 1);
        while (low < high)
        {
            int tried = (low + high + 1) / 2;
            (low, high) = starts[tried] <= middle ? (tried, high) : (low, tried - 1);
        }

        return After(moments[low], sample - starts[low]);
    }

    private static long Nanoseconds(DateTimeOffset time) =>
        long.CreateSaturating((time - DateTimeOffset.UnixEpoch).Ticks * (Int128)TimeSpan.NanosecondsPerTick);

    private RecordedMoment After(RecordedMoment moment, long samples) =>
        moment with
        {
            TimeNs = long.CreateSaturating(moment.TimeNs + (Int128)Math.Round(samples * 1e9 / sampleRate)),
        };
}

/// <param name="TimeNs">Nanoseconds since 1970.</param>
/// <param name="IsDated">The time comes from the recording, and not from a stand-in for its start.</param>
/// <param name="Frequency">The recording's centre, in hertz.</param>
internal readonly record struct RecordedMoment(long TimeNs, bool IsDated, double? Frequency);
