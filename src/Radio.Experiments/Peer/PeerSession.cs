using System.Security.Cryptography;
using System.Text.Json;
using Radio.Input;
using Radio.Results;
using Radio.Soapy;

namespace Radio.Experiments;

/// <summary>
/// A daemon's side of a run that another PC conducts. It sends only what it is asked to, within the plan's back-off
/// and the gain limit, and ends by itself when the heartbeats stop.
/// </summary>
internal sealed class PeerSession : IDisposable
{
    private readonly ExperimentPlan plan;
    private readonly ExperimentLink link;
    private readonly IStation station;
    private readonly CancellationTokenSource stop = new();
    private readonly Watchdog lease;
    private readonly Lock turn = new();
    private long heartbeats;
    private double progress;
    private bool closed;

    /// <summary>Takes a role on the streams that <paramref name="options"/> lends.</summary>
    public PeerSession(ExperimentPlan plan, ExperimentRole role, ExperimentOptions options)
    {
        this.plan = plan;
        link = new(plan, options, role);
        station =
            role == ExperimentRole.Transmit
                ? new LocalSender(plan, ArmCalibration.Measure(plan, CancellationToken.None), link)
                : new LocalListener(plan, link, options.Monitor);
        Offer = new(RandomNumberGenerator.GetHexString(32, lowercase: true), station.Record, plan.BackOffDb)
        {
            Bursts = true,
        };
        lease = new(() => Interlocked.Read(ref heartbeats), () => PeerProtocol.LeaseSeconds, stop.Token);
        Ended = lease.Token;
    }

    public PeerOffer Offer { get; }

    /// <summary>Fires when the session has been stopped or its lease has run out. Its owner then disposes it.</summary>
    public CancellationToken Ended { get; }

    public bool LeaseRanOut => Ended.IsCancellationRequested && !stop.IsCancellationRequested;

    private ISendingStation Sender =>
        station as ISendingStation ?? throw new BadInputException("This session only receives.");

    private IListeningStation Listener =>
        station as IListeningStation ?? throw new BadInputException("This session only transmits.");

    public PeerPulse Heartbeat()
    {
        Interlocked.Increment(ref heartbeats);
        var listener = station as IListeningStation;
        return new(Volatile.Read(ref progress), listener?.Heard ?? 0, listener?.HasStopped ?? false);
    }

    /// <summary>Carries out one call, and returns its answer if it has one. Calls take turns.</summary>
    public object? Call(string name, JsonElement body)
    {
        lock (turn)
        {
            Ended.ThrowIfCancellationRequested();
            return name switch
            {
                PeerProtocol.Gain => SetGain(Read<GainOrder>(body)),
                PeerProtocol.Send => Sender.Send(
                    Checked(Read<BlockOrder>(body)),
                    done => Volatile.Write(ref progress, done),
                    Ended
                ),
                PeerProtocol.SendBurst => Sender.SendBurst(Checked(Read<BurstOrder>(body)), Ended),
                PeerProtocol.Underflows => Sender.TakeUnderflows(Ended),
                PeerProtocol.HearBurst => Listener.HearBurst(Checked(Read<BurstQuery>(body)), Ended),
                PeerProtocol.Listen => Listener.Listen(Read<ListenOrder>(body).Thorough, Ended),
                PeerProtocol.Observe => Listener.Observe(Ended),
                PeerProtocol.Frames => Listener.ListFrames(Read<FramesOrder>(body).First, Ended),
                PeerProtocol.Settle => Do(() => Sender.Settle(Checked(Read<SweepRecord>(body)), Ended)),
                PeerProtocol.Boundary => Do(() => Sender.RepeatBoundary(Ended)),
                PeerProtocol.Flush => Do(() => Sender.Flush(Ended)),
                PeerProtocol.Expect => Do(() => Listener.Expect(Checked(Read<BlockOrder>(body)), Ended)),
                PeerProtocol.Drain => Do(() => Listener.Drain(Ended)),
                _ => throw new BadInputException($"A session has no call '{name}'."),
            };
        }
    }

    public static T Read<T>(JsonElement body)
    {
        try
        {
            return body.Deserialize<T>(Journal.JsonFormat)!;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new BadInputException($"The request is malformed: {error.Message}", error);
        }
    }

    public void Stop()
    {
        lock (stop)
        {
            if (!closed)
            {
                stop.Cancel();
            }
        }
    }

    /// <summary>Stops, and waits for the call in hand to give up.</summary>
    public void Dispose()
    {
        Stop();
        lock (turn)
        {
            lock (stop)
            {
                closed = true;
            }

            lease.Dispose();
            station.Dispose();
            link.Dispose();
            stop.Dispose();
        }
    }

    private static object? Do(Action call)
    {
        call();
        return null;
    }

    private static SweepRecord Checked(SweepRecord sweep) =>
        sweep.IsSound()
            ? sweep
            : throw new BadInputException($"A sweep has 1 to {Quantity.MaxListLength} levels in dBFS.");

    private static BurstQuery Checked(BurstQuery query) =>
        BurstOrder.IsPossible(query.Block, query.Length, query.Arms) ? query : throw ImpossibleBurst();

    private static BadInputException ImpossibleBurst() => new("The burst's number, length or arms are impossible.");

    private BurstOrder Checked(BurstOrder order)
    {
        Checked(order.AsBlock());
        return BurstOrder.IsPossible(order.Block, order.Length, order.Modes.Count) && !order.Modes.Contains(null)
            ? order
            : throw ImpossibleBurst();
    }

    private StationRecord SetGain(GainOrder order)
    {
        station.SetGain(RadioGain.Parse(order.Gain, "gain"), Ended);
        return station.Record;
    }

    private BlockOrder Checked(BlockOrder order)
    {
        if (order.LevelDb > -plan.BackOffDb || order.LevelDb < ExperimentPlan.LowestLevelDb)
        {
            throw new BadInputException(
                $"A level of {order.LevelDb} dBFS is outside {ExperimentPlan.LowestLevelDb} to {-plan.BackOffDb}."
            );
        }

        return order is { Block: >= 0 and < 2 * FrameId.FirstProbe - 1, Turns: >= 0 and <= ExperimentPlan.MaxFrames }
            ? order
            : throw new BadInputException("The block's number or length is impossible.");
    }
}
