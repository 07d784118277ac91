using System.Text.Json;
using Radio.Link;
using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>The end of the link that a peer runs, in either role. Its answers are checked before they can be stored.</summary>
internal sealed class RemoteStation(PeerClient peer, ExperimentPlan plan) : ISendingStation, IListeningStation
{
    private readonly int arms = plan.Arms.Count;
    private BlockOrder expected = new(-1, 0, 0);

    public StationRecord Record { get; private set; } = peer.Named(peer.Offer.Station);

    public long Heard => peer.Pulse.Heard;

    public bool HasStopped => peer.Pulse.Stopped;

    public void SetGain(RadioGain gain, CancellationToken cancel) =>
        Record = peer.Named(peer.Call<StationRecord>(PeerProtocol.Gain, new GainOrder(gain.ToString()), cancel));

    public void Settle(SweepRecord sweep, CancellationToken cancel) => Tell(PeerProtocol.Settle, sweep, cancel);

    public SentBlock Send(BlockOrder order, Action<double> progress, CancellationToken cancel)
    {
        SentBlock? sent = null;
        Task sending = Worker.Start("peer send", () => sent = peer.Call<SentBlock>(PeerProtocol.Send, order, cancel));
        while (!sending.Join(PeerProtocol.HeartbeatInterval))
        {
            progress(Math.Clamp(peer.Pulse.Progress, 0, 1));
        }

        sending.GetAwaiter().GetResult();
        bool sound =
            sent is { Underflows: >= 0 and < int.MaxValue }
            && sent.Powers.Count == (order.Turns == 0 ? 0 : arms)
            && sent.Powers.All(power => power?.IsSound() == true);
        return sound ? sent! : throw peer.Nonsense();
    }

    public SentBurst SendBurst(BurstOrder order, CancellationToken cancel)
    {
        SentBurst sent = peer.Call<SentBurst>(PeerProtocol.SendBurst, order, cancel);
        bool sound = sent.Powers.Count == order.Modes.Count && sent.Powers.All(power => power is > 1e-3 and < 1e3);
        return sound ? sent : throw peer.Nonsense();
    }

    public long TakeUnderflows(CancellationToken cancel) => peer.Call<long>(PeerProtocol.Underflows, null, cancel);

    public void RepeatBoundary(CancellationToken cancel) => Tell(PeerProtocol.Boundary, null, cancel);

    public void Flush(CancellationToken cancel) => Tell(PeerProtocol.Flush, null, cancel);

    public void Expect(BlockOrder order, CancellationToken cancel) =>
        Tell(PeerProtocol.Expect, expected = order, cancel);

    public HeardBlock Listen(bool thorough, CancellationToken cancel)
    {
        HeardBlock heard = peer.Call<HeardBlock>(PeerProtocol.Listen, new ListenOrder(thorough), cancel);
        bool sound =
            (heard.Point.LevelDb, heard.Point.Sent) == (expected.LevelDb, expected.Turns) && heard.Point.IsSound(arms);
        return sound ? heard : throw peer.Nonsense();
    }

    public HeardBurst HearBurst(BurstQuery query, CancellationToken cancel)
    {
        HeardBurst heard = peer.Call<HeardBurst>(PeerProtocol.HearBurst, query, cancel);
        bool sound =
            heard.Arms.Count == (heard.State == BurstState.Whole ? query.Arms : 0)
            && heard.Arms.All(arm => arm is not null && Math.Abs(arm.SnrDb ?? 0) < 300);
        return sound ? heard : throw peer.Nonsense();
    }

    public Observation Observe(CancellationToken cancel)
    {
        Observation seen = peer.Call<Observation>(PeerProtocol.Observe, null, cancel);
        return seen.IsSound(plan) ? seen : throw peer.Nonsense();
    }

    public IReadOnlyList<HeardFrame> ListFrames(int first, CancellationToken cancel)
    {
        HeardFrame[] frames = peer.Call<HeardFrame[]>(PeerProtocol.Frames, new FramesOrder(first), cancel);
        return first + frames.Length <= FrameLog.MostFramesOfPoint ? frames : throw peer.Nonsense();
    }

    public void Drain(CancellationToken cancel) => Tell(PeerProtocol.Drain, null, cancel);

    // The session is the client's.
    public void Dispose() { }

    private void Tell(string call, object? body, CancellationToken cancel) =>
        peer.Call<JsonElement>(call, body, cancel);
}
