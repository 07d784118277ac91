using Radio.Phy;
using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>The transmitting end, in this process.</summary>
internal sealed class LocalSender : ISendingStation
{
    private readonly ExperimentPlan plan;
    private readonly ExperimentLink link;
    private readonly StationRadio radio;
    private readonly ScheduleSender sender;
    private Action<double>? progress;
    private (BlockOrder Order, SentPower[] Powers)? last;

    public LocalSender(ExperimentPlan plan, IReadOnlyList<ArmRecord> arms, ExperimentLink link)
    {
        this.plan = plan;
        this.link = link;
        radio = new(plan, link, ExperimentRole.Transmit);
        sender = new(plan, arms, link.Sink!) { Totals = link.Sent, Sent = done => progress?.Invoke(done) };
    }

    public StationRecord Record => radio.Record;

    public long SamplesWritten => sender.SamplesWritten;

    public void SetGain(RadioGain gain, CancellationToken cancel) => radio.SetGain(gain);

    public void Settle(SweepRecord sweep, CancellationToken cancel) => sender.Settle(plan.WithSweep(sweep));

    public SentBlock Send(BlockOrder order, Action<double> progress, CancellationToken cancel)
    {
        this.progress = progress;
        SentPower[] powers =
            order.Turns == 0 ? [] : sender.SendBlock(order.Block, order.LevelDb, order.Turns, [], cancel);
        last = (order, powers);
        RepeatBoundary(cancel);
        return new(powers, link.TakeUnderflows());
    }

    public SentBurst SendBurst(BurstOrder order, CancellationToken cancel)
    {
        double[] powers = sender.SendTurn(order, [.. order.Modes.Select(AdaptiveMode)], cancel);
        last = (order.AsBlock(), []);
        RepeatBoundary(cancel);
        return new(powers);
    }

    public long TakeUnderflows(CancellationToken cancel) => link.TakeUnderflows();

    public void RepeatBoundary(CancellationToken cancel)
    {
        if (last is var (order, powers))
        {
            sender.SendBoundary(order.Block + 1, powers, order.Final, cancel);
        }
    }

    public void Flush(CancellationToken cancel) => link.Sink!.Flush(cancel);

    // The sink is the link's.
    public void Dispose() { }

    private Mode AdaptiveMode(string text) =>
        Mode.Parse(text) is { Spec.Load: not null } mode && mode.Bandwidth == plan.Bandwidth
            ? mode
            : throw new BadInputException($"'{text}' is not an adaptive mode of this link's bandwidth.");
}
