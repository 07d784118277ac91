using System.Diagnostics;
using Radio.Adaptation.Turns;
using Radio.Phy;

namespace Radio.Link;

/// <summary>Gives a <see cref="Station"/> its clock, and shares it between the threads that read, send and receive.</summary>
internal sealed class AutoLink
{
    // Time for the receive stream to start again, and for the frame search to settle.
    private const double RestartSeconds = 0.003;

    private readonly object gate = new();
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Station own;
    private readonly Station[] stations;

    /// <param name="settings">The station's.</param>
    /// <param name="totals">To add to.</param>
    /// <param name="playsPeer">On a channel that leads back to this link, a second station answers the first.</param>
    public AutoLink(StationSettings settings, TurnTotals totals, bool playsPeer)
    {
        own = new(NewId(), settings, totals);
        stations = playsPeer ? [own, new(NewId(), settings, new())] : [own];
    }

    public bool IsIdle
    {
        get
        {
            lock (gate)
            {
                return own.IsIdle;
            }
        }
    }

    /// <summary>Whether the peer has been silent for so long that packets were dropped.</summary>
    public bool HasGivenUp => own.Silences >= Station.MostSilences;

    private double Now => Stopwatch.GetElapsedTime(started).TotalSeconds;

    public StationView View()
    {
        lock (gate)
        {
            return own.View(Now);
        }
    }

    /// <summary>True if <see cref="Offer"/> may be called.</summary>
    public bool AwaitRoom(TimeSpan timeout)
    {
        lock (gate)
        {
            return own.HasRoom || (Monitor.Wait(gate, timeout) && own.HasRoom);
        }
    }

    public void Offer(ReadOnlyMemory<byte> packet)
    {
        lock (gate)
        {
            own.Offer(packet);
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Drops the packets in hand, and counts them.</summary>
    public void Abandon()
    {
        lock (gate)
        {
            own.Abandon();
        }
    }

    /// <inheritdoc cref="Station.Hear"/>
    public List<ArrivedPacket> Hear(ReceivedFrame frame)
    {
        lock (gate)
        {
            Monitor.PulseAll(gate);
            return [.. stations.SelectMany(station => station.Hear(frame, Now))];
        }
    }

    /// <summary>The frame that is due. If there is none, it waits until there may be, at most so long, and returns null.</summary>
    public OutgoingFrame? AwaitFrame(TimeSpan timeout)
    {
        lock (gate)
        {
            Station first = stations.MinBy(station => station.DueAt)!;
            double wait = Math.Min(first.DueAt - Now, timeout.TotalSeconds);
            if (wait <= 0)
            {
                return first.Next(Now);
            }

            Monitor.Wait(gate, (int)Math.Ceiling(1e3 * wait));
            return null;
        }
    }

    /// <summary>A half-duplex radio has just turned back to receiving. The peer will be asked to wait about as long.</summary>
    public void TurnedRound()
    {
        lock (gate)
        {
            double deaf = Math.Max(0, Now - own.AirFreeAt) + RestartSeconds;
            own.DeafSeconds += (deaf - own.DeafSeconds) / (deaf > own.DeafSeconds ? 2 : 8);
        }
    }

    // Not from a seed: a restarted station must not be taken for its former self.
    private static uint NewId() => (uint)Random.Shared.NextInt64(1, 1L << 32);
}
