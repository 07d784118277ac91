using Radio.Link;

namespace Radio.Experiments;

/// <summary>Both ends of a link that this side conducts. The role that it does not take itself is the peer's.</summary>
internal sealed class StationPair : IDisposable
{
    public StationPair(ExperimentPlan plan, IReadOnlyList<ArmRecord> arms, RunLink link, IReceiveMonitor? monitor)
    {
        LocalSender? ownSender = link.Role == ExperimentRole.Receive ? null : new(plan, arms, link.Own);
        Sender = ownSender is null ? new RemoteStation(link.Peer!, plan) : ownSender;
        Listener =
            link.Role == ExperimentRole.Transmit
                ? new RemoteStation(link.Peer!, plan)
                : new LocalListener(plan, link.Own, monitor)
                {
                    SamplesSent = link.Own.Lossless ? () => ownSender!.SamplesWritten : null,
                };
    }

    public ISendingStation Sender { get; }

    public IListeningStation Listener { get; }

    /// <summary>The transmitter's first.</summary>
    public StationRecord[] Records => [Sender.Record, Listener.Record];

    public bool HasRadio => Records.Any(station => station.Settings is not null);

    public void SetGivenGains(ExperimentPlan plan, CancellationToken cancel)
    {
        if (plan.Radio.GivenTxGain is { } transmit)
        {
            Sender.SetGain(transmit, cancel);
        }

        if (plan.Radio.GivenRxGain is { } receive)
        {
            Listener.SetGain(receive, cancel);
        }
    }

    public void Dispose()
    {
        Listener.Dispose();
        Sender.Dispose();
    }
}
