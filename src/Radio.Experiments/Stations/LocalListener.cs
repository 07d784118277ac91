using Radio.Link;
using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>The receiving end, in this process. It scores one announced block at a time.</summary>
internal sealed class LocalListener : IListeningStation, IScorer
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan MarkerWait = TimeSpan.FromMilliseconds(50);

    // Longer than a driver holds received samples back.
    private static readonly TimeSpan DriverDelay = TimeSpan.FromMilliseconds(250);

    // As JSON they stay well under the longest answer that a peer may give.
    private const int FramesAtOnce = 5000;

    private readonly int arms;
    private readonly StationRadio radio;
    private readonly Listener listener;
    private readonly FrameInspector inspector;
    private volatile BlockObserver? observer;
    private readonly Lock scoring = new();
    private readonly ManualResetEventSlim endHeard = new();
    private BlockOrder expected = new(-1, 0, 0);
    private BlockTally tally;
    private LinkFaults faults;

    public LocalListener(ExperimentPlan plan, ExperimentLink link, IReceiveMonitor? monitor)
    {
        arms = plan.Arms.Count;
        tally = new(arms, 0);
        radio = new(plan, link, ExperimentRole.Receive);
        inspector = new(plan, link.SourceRate);
        listener = new(plan, link, this, inspector, monitor);
    }

    /// <summary>
    /// On a link that loses nothing, the samples sent so far. Their count then says when all is in, even through a
    /// channel that no marker survives.
    /// </summary>
    public Func<long>? SamplesSent { get; init; }

    public StationRecord Record => radio.Record;

    public BlockObserver? Observer => observer;

    public long Heard => listener.Heard;

    public bool HasStopped => listener.HasStopped;

    public void SetGain(RadioGain gain, CancellationToken cancel)
    {
        radio.SetGain(gain);
        cancel.WaitHandle.WaitOne(DriverDelay / 2);
        CatchUp(listener.SamplesRead, cancel);
    }

    public void Expect(BlockOrder order, CancellationToken cancel)
    {
        lock (scoring)
        {
            (expected, tally, faults) = (order, new(arms, order.Turns), default);
            observer = new(inspector, order.Block, order.Turns, order.ListFrames);
            endHeard.Reset();
        }

        listener.Meter.Restart(watchInput: SamplesSent is null && order.Block >= FrameId.FirstProbe);
    }

    public HeardBlock Listen(bool thorough, CancellationToken cancel)
    {
        if (SamplesSent is not null)
        {
            while (listener.SamplesProcessed < SamplesSent() && !endHeard.Wait(Poll, cancel)) { }
        }
        else if (!endHeard.Wait(thorough ? DriverDelay : MarkerWait, cancel) && thorough)
        {
            CatchUp(listener.SamplesRead, cancel);
        }

        lock (scoring)
        {
            PointRecord point = tally.ToPoint(expected.LevelDb, [], SamplesSent is null ? faults : default);
            return new(SamplesSent is not null || endHeard.IsSet, point, listener.Meter.Read());
        }
    }

    public HeardBurst HearBurst(BurstQuery query, CancellationToken cancel)
    {
        listener.Meter.Restart(watchInput: false);
        if (!listener.Bursts.WaitForEnd(query.Block, DriverDelay))
        {
            CatchUp(listener.SamplesRead, cancel);
        }

        cancel.ThrowIfCancellationRequested();
        return listener.Bursts.Score(query);
    }

    public Observation Observe(CancellationToken cancel) => observer?.Read() ?? new(0, []);

    public IReadOnlyList<HeardFrame> ListFrames(int first, CancellationToken cancel) =>
        observer?.Frames(first, FramesAtOnce) ?? [];

    public void Drain(CancellationToken cancel) => listener.Drain(cancel);

    public void OnFrame(FrameId id, double snrDb)
    {
        lock (scoring)
        {
            _ = id.Block == expected.Block && tally.TryAdd(id, snrDb);
        }
    }

    public void OnMarker(Marker marker, LinkFaults faults)
    {
        lock (scoring)
        {
            this.faults += faults;
            if (marker.Block == expected.Block + 1)
            {
                endHeard.Set();
            }
        }
    }

    public void Dispose()
    {
        listener.Dispose();
        endHeard.Dispose();
    }

    private void CatchUp(long sample, CancellationToken cancel)
    {
        while (listener.SamplesProcessed < sample && !listener.HasStopped)
        {
            cancel.WaitHandle.WaitOne(Poll);
            cancel.ThrowIfCancellationRequested();
        }
    }
}
