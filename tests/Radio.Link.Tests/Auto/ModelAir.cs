using System.Buffers.Binary;
using Radio.Adaptation;
using Radio.Adaptation.Turns;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Link.Tests.Auto;

/// <summary>A station, the numbered packets that it has yet to take, and those that it has passed on.</summary>
internal sealed class End(uint id, AdaptiveArm arm)
{
    public const double Width = 5e6;

    public MapMemory Maps { get; } = new();

    public TurnTotals Totals { get; } = new();

    public Station Station => field ??= new(id, new(new AutoMode(arm, null).In(Width), Width, Width, Maps), Totals);

    public uint Id => id;

    public int PacketLength { get; set; } = 1500;

    public int Wanted { get; set; }

    public int Offered { get; private set; }

    public List<int> Received { get; } = [];

    public void Feed()
    {
        while (Offered < Wanted && Station.HasRoom)
        {
            var packet = new byte[PacketLength];
            BinaryPrimitives.WriteInt32LittleEndian(packet, Offered++);
            Station.Offer(packet);
        }
    }

    public void Hear(ReceivedFrame frame, double now) =>
        Received.AddRange(
            Station.Hear(frame, now).Select(packet => BinaryPrimitives.ReadInt32LittleEndian(packet.Bytes.Span))
        );
}

internal sealed record Transmission(End From, OutgoingFrame Frame, double Start, double Stop)
{
    public bool IsData => !Frame.EndsTurn;
}

/// <summary>
/// Two stations on a flat channel, in simulated time. A frame arrives if its rate is within the capacity at 1 dB less,
/// and its receiver was not deaf from transmitting.
/// </summary>
internal sealed class ModelAir
{
    private readonly PriorityQueue<Transmission, double> underWay = new();

    public End A { get; set; } = new(1, AdaptiveArm.Standard);

    public End B { get; set; } = new(2, AdaptiveArm.Standard);

    public double Now { get; private set; }

    public double SnrDb { get; set; } = 20;

    public double Latency { get; set; } = 0.002;

    /// <summary>After each frame sent; null for radios that hear while they send, themselves included.</summary>
    public double? DeafSeconds { get; init; } = 0;

    public Func<Transmission, bool> Loses { get; set; } = _ => false;

    /// <summary>If set, takes the place of the model: what that end's receiver makes of a frame.</summary>
    public Func<End, Transmission, ReceivedFrame?>? Phy { get; init; }

    public List<Transmission> Log { get; } = [];

    /// <summary>Until both are idle, which must take no longer than that.</summary>
    public void Settle(double seconds = 30)
    {
        Run(Now + seconds);
        Assert.True(A.Station.IsIdle && B.Station.IsIdle && underWay.Count == 0, "The stations never came to rest.");
    }

    public void RunFor(double seconds)
    {
        double until = Now + seconds;
        Run(until);
        Now = until;
    }

    public ReceivedFrame Frame(Mode mode, byte[] psdu) =>
        new(mode)
        {
            Psdu = psdu,
            FcsOk = true,
            SampleCount = Transmitter.SampleCount(mode, psdu.Length),
            Quality = new([.. Enumerable.Repeat((float)Decibels.ToPower(SnrDb), mode.DataSubcarriers)], Noise: 1),
        };

    private void Run(double until)
    {
        while (true)
        {
            Step(A);
            Step(B);
            double arrival = underWay.TryPeek(out _, out double time) ? time : double.PositiveInfinity;
            double next = Math.Min(arrival, Math.Min(A.Station.DueAt, B.Station.DueAt));
            if (next > until)
            {
                return;
            }

            Now = Math.Max(Now, next);
            if (next == arrival)
            {
                Arrive(underWay.Dequeue());
            }
        }
    }

    private void Step(End end)
    {
        end.Feed();
        end.Station.DeafSeconds = DeafSeconds ?? 0;
        while (end.Station.Next(Now) is OutgoingFrame frame)
        {
            double start = Math.Max(Now, Log.FindLast(sent => sent.From == end)?.Stop ?? 0);
            double airtime = Transmitter.SampleCount(frame.Mode, frame.Psdu.Length) / End.Width;
            Log.Add(new(end, frame, start, start + airtime));
            underWay.Enqueue(Log[^1], start + airtime + Latency);
        }
    }

    private void Arrive(Transmission sent)
    {
        End to = sent.From == A ? B : A;
        if (DeafSeconds is null)
        {
            sent.From.Hear(Frame(sent.Frame.Mode, sent.Frame.Psdu), Now);
        }

        bool deaf = Log.Exists(own => own.From == to && own.Start < sent.Stop && own.Stop + DeafSeconds > sent.Start);
        if (!deaf && !Loses(sent) && (Phy is null ? Model(sent.Frame) : Phy(to, sent)) is ReceivedFrame frame)
        {
            to.Hear(frame, Now);
        }
    }

    private ReceivedFrame? Model(OutgoingFrame frame)
    {
        const double SymbolSeconds = 4e-6;
        double bits = frame.Mode.DataRate * SymbolSeconds / frame.Mode.DataSubcarriers;
        return bits < Math.Log2(1 + Decibels.ToPower(SnrDb - 1)) ? Frame(frame.Mode, frame.Psdu) : null;
    }
}
