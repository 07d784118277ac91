using Radio.Link;
using Radio.Phy;

namespace Radio.Experiments;

/// <summary>
/// The receiving side: source → recording → receiver → frames of this plan. The receiver is told the sample rate and
/// nothing else.
/// </summary>
internal sealed class Listener : IDisposable
{
    // A choice: fading or interference may take a marker or two, and this many in a row mean a cut link.
    private const int HeartbeatsInAnOutage = 4;

    private readonly FrameSchedule schedule;
    private readonly double oversampling;
    private readonly IScorer scorer;
    private readonly RecordingGate? recording;
    private readonly ReceivePipeline pipeline;
    private readonly RecentSamples recent;
    private (long Sent, long Received)? lastMarker;
    private long lostSamples;
    private long gaps;
    private long heard;

    public Listener(
        ExperimentPlan plan,
        ExperimentLink link,
        IScorer scorer,
        FrameInspector inspector,
        IReceiveMonitor? monitor
    )
    {
        recent = inspector.Samples;
        oversampling = link.SourceRate / plan.Width;
        this.scorer = scorer;
        schedule = new(plan);
        Bursts = new(schedule, oversampling);
        recording = link.Recording is null ? null : new(link.Recording);

        ReceiverOptions options = inspector.Receiver with
        {
            IncludeBadFcs = true,
            MeasureDetail = true,
            Maps = Bursts.Maps,
        };
        ReceiverWarmUp.Run(options, plan.Arms.Select(arm => arm.Mode));
        ReceiveTotals totals = link.Received;
        var input = new InputMeter(link.SourceRate, plan.Offset, hasFullScale: link.Radio is not null);
        Meter = new(input, totals.Receiver, plan.Width / plan.Bandwidth);
        pipeline = new(
            link.Source!,
            options,
            Deliver,
            new()
            {
                Tap = Tap,
                Monitor = monitor is null ? null : new GoodFramesOnly(monitor),
                Totals = totals,
            }
        );
    }

    public LinkMeter Meter { get; }

    public BurstScorer Bursts { get; }

    public long SamplesRead => pipeline.SamplesQueued;

    /// <summary>Frames and markers recognised so far.</summary>
    public long Heard => Volatile.Read(ref heard);

    public long SamplesProcessed => pipeline.SamplesProcessed;

    /// <summary>Whether the stream has ended or the receiver has failed.</summary>
    public bool HasStopped => pipeline.Completion.IsCompleted;

    /// <summary>Stops reading, and scores what has been read. Throws what stopped the receiver, if anything did.</summary>
    public void Drain(CancellationToken cancel)
    {
        pipeline.Stop();
        pipeline.Completion.WaitAsync(cancel).GetAwaiter().GetResult();

        // A short run may be heard only after its last sample has passed.
        recording?.Write([], null, quietUntil: null);
    }

    public void Dispose() => pipeline.Dispose();

    private void Tap(ReadOnlySpan<Iq> samples, long lostBefore, bool gap)
    {
        if (gap)
        {
            Interlocked.Add(ref lostSamples, lostBefore);
            Interlocked.Increment(ref gaps);
        }

        Meter.OnSamples(samples);
        recent.Add(samples, gap ? lostBefore : null);
        Bursts.OnSamples(samples.Length, gap ? lostBefore : null);

        // In this order, because a frame is delivered before the count of samples passes it. The first block may come
        // before the pipeline is stored.
        long processed = pipeline?.SamplesProcessed ?? 0;
        recording?.Write(samples, gap ? lostBefore : null, Heard == 0 ? processed : null);
    }

    private void Deliver(ReceivedFrame frame)
    {
        Bursts.OnFrame(frame);
        if (!frame.FcsOk)
        {
            scorer.Observer?.OnFrame(frame, delivered: null);
        }
        else if (Marker.Read(frame.Psdu.Span) is Marker marker)
        {
            Interlocked.Increment(ref heard);
            Meter.OnMarker(frame);
            Bursts.OnMarker(marker, frame.Sample);
            scorer.OnMarker(marker, FaultsBefore(marker, frame.Sample));
            scorer.Observer?.OnMarker(marker, frame.Sample);
        }
        else if (schedule.Identify(frame.Psdu.Span) is FrameId id)
        {
            Interlocked.Increment(ref heard);
            scorer.OnFrame(id, frame.SnrDb);
            scorer.Observer?.OnFrame(frame, id);
        }
    }

    // Some transports lose samples without a word. The markers then arrive closer together than they were sent.
    private LinkFaults FaultsBefore(Marker marker, long sample)
    {
        (long sentBefore, long receivedBefore) = lastMarker ?? (marker.Sample, sample);
        lastMarker = (marker.Sample, sample);
        long sent = marker.Sample - sentBefore;
        long shortfall = sent - (long)((sample - receivedBefore) / oversampling);
        long unreported = shortfall > Marker.SpacingTolerance(sent) ? shortfall : 0;
        long reportedGaps = Interlocked.Exchange(ref gaps, 0);
        return new(
            Interlocked.Exchange(ref lostSamples, 0) + unreported,
            Math.Max(reportedGaps, Math.Sign(unreported)),
            Outage: sent > (HeartbeatsInAnOutage + 0.5) * Marker.Interval
        );
    }

    private sealed class GoodFramesOnly(IReceiveMonitor monitor) : IReceiveMonitor
    {
        public void OnSamples(ReadOnlySpan<Iq> samples) => monitor.OnSamples(samples);

        public bool WantsDetail(int sampleCount) => monitor.WantsDetail(sampleCount);

        public void OnFrame(ReceivedFrame frame)
        {
            if (frame.FcsOk)
            {
                monitor.OnFrame(frame);
            }
        }
    }
}
