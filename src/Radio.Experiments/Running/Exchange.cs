using Radio.Streaming;

namespace Radio.Experiments;

/// <summary>Sends from one station, waits until the other has heard it, and says why if it never does.</summary>
internal sealed class Exchange : IDisposable
{
    private const string Waiting = "waiting for the link";

    // The other side may still be starting: a minute, at the default timeout.
    private const int FirstContactTimeouts = 6;

    private readonly ExperimentPlan plan;
    private readonly ISendingStation sender;
    private readonly IListeningStation listener;
    private readonly Action<string, double> report;
    private readonly Watchdog watchdog;
    private readonly CancellationToken cancel;
    private BlockOrder? current;
    private string stage = Waiting;

    // Numbers of their own, so that a recording's scorer passes these blocks over like any probe's.
    private long trial = FrameId.FirstProbe + int.MaxValue / 2;

    // Seconds of silence that end the run; only some stages expect to hear anything.
    private double patience = double.PositiveInfinity;

    /// <summary><paramref name="report"/> takes the stage, and the share of the block in hand that has been sent.</summary>
    public Exchange(ExperimentPlan plan, StationPair stations, Action<string, double> report, CancellationToken cancel)
    {
        (this.plan, this.report, this.cancel) = (plan, report, cancel);
        (sender, listener) = (stations.Sender, stations.Listener);
        watchdog = new(() => listener.Heard, () => listener.HasStopped ? -1 : Volatile.Read(ref patience), cancel);
    }

    /// <summary>Takes the block in hand when the link fails, and what had arrived of it.</summary>
    public Action<BlockOrder, PointRecord>? Cut { get; init; }

    /// <summary>Fires when the run is stopped or the link fails.</summary>
    public CancellationToken Linked => watchdog.Token;

    public void Begin(string newStage) => report(stage = newStage, 0);

    /// <summary>Everything that uses the link runs inside this, which turns its silence into an error.</summary>
    public T WhileLinked<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw LinkFailure();
        }
    }

    public void WhileLinked(Action work) =>
        WhileLinked(() =>
        {
            work();
            return true;
        });

    /// <summary>Nothing is on the air meanwhile, so silence is no cut link.</summary>
    public void WhileSilent(Action work)
    {
        double usual = Interlocked.Exchange(ref patience, double.PositiveInfinity);
        work();
        Volatile.Write(ref patience, usual);
    }

    /// <summary>Finds the gains that put the measurement well inside both converters' ranges.</summary>
    public void FindGains(WarningLog warnings, SnrGoal? goal = null)
    {
        Begin("finding the gains");
        var transmit = new GainKnob(sender, searched: !plan.KeepsTxGain, Linked);
        var receive = new GainKnob(listener, searched: plan.Radio.GivenRxGain is null, Linked);
        new GainSearch(plan, transmit, receive, Try) { Goal = goal }.Run(warnings);
    }

    /// <summary>Waits until something gets through. From then on, silence is a cut link.</summary>
    public void MakeContact()
    {
        // A number of our own, so that nothing left in a queue by an earlier run can pass for the answer.
        var call = new BlockOrder(FrameId.FirstProbe + int.MaxValue + Random.Shared.Next(), -plan.BackOffDb, 0);
        var notice = new WaitNotice(Waiting, plan);
        Volatile.Write(ref patience, plan.Timeout * FirstContactTimeouts);
        Begin(notice.Text);
        Send(call);
        while (listener.Listen(thorough: false, Linked) is { Ended: false } heard)
        {
            Begin(notice.Update(() => heard.Reading));
            sender.RepeatBoundary(Linked);
        }

        Volatile.Write(ref patience, plan.Timeout);
    }

    public PointRecord Measure(BlockOrder order)
    {
        SentBlock sent = Send(order);
        HeardBlock heard;
        while (!(heard = listener.Listen(thorough: false, Linked)).Ended)
        {
            report(stage, 1);
            sender.RepeatBoundary(Linked);
        }

        return heard.Point with
        {
            Arms = [.. heard.Point.Arms.Zip(sent.Powers, (arm, power) => arm with { Power = power })],
            Underflows = sent.Underflows,
        };
    }

    /// <summary>Unlike a measurement, this may well hear nothing.</summary>
    public HeardBlock Try(double levelDb, int turns)
    {
        Send(new(trial += 2, levelDb, turns));
        sender.Flush(Linked);
        return listener.Listen(thorough: true, Linked);
    }

    /// <summary>Null if the radios or the transport spoiled the burst.</summary>
    public (SentBurst Sent, HeardBurst Heard)? Measure(BurstOrder order, int stretch)
    {
        current = order.AsBlock();
        SentBurst sent = sender.SendBurst(order, Linked);
        var query = new BurstQuery(order.Block, order.Length, order.Modes.Count, stretch);
        HeardBurst heard;
        while ((heard = listener.HearBurst(query, Linked)).State == BurstState.UnderWay)
        {
            sender.RepeatBoundary(Linked);
        }

        // Only now is it sure to have left the radio.
        long underflows = sender.TakeUnderflows(Linked);
        return heard.State == BurstState.Whole && underflows == 0 ? (sent, heard) : null;
    }

    /// <summary>Lets everything sent leave, and stops the receiver.</summary>
    public void Finish()
    {
        sender.Flush(Linked);
        listener.Drain(cancel);
    }

    public void Dispose() => watchdog.Dispose();

    private SentBlock Send(BlockOrder order)
    {
        listener.Expect(current = order, Linked);
        return sender.Send(order, done => report(stage, done), Linked);
    }

    private RunFailedException LinkFailure()
    {
        listener.Drain(CancellationToken.None);
        HeardBlock last = listener.Listen(thorough: false, CancellationToken.None);
        if (current is not null)
        {
            Cut?.Invoke(current, last.Point);
        }

        return new(
            current is { Turns: > 0 }
                ? "The link went silent. Mend it, and resume."
                : $"Nothing sent came back within {plan.Timeout * FirstContactTimeouts} s. {LinkDiagnosis.Of(last.Reading, plan)}"
        );
    }
}
