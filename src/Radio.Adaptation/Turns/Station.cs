using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Adaptation.Turns;

/// <param name="Mode">With its layout.</param>
/// <param name="Width">Of the channel, in hertz.</param>
/// <param name="SampleRate">Of the receiver that the frames come from.</param>
/// <param name="Maps">That receiver's.</param>
internal sealed record StationSettings(AutoMode Mode, double Width, double SampleRate, MapMemory Maps)
{
    /// <summary>The silence after each frame.</summary>
    public double GapSeconds { get; init; }
}

internal sealed record OutgoingFrame(Mode Mode, byte[] Psdu, bool EndsTurn);

/// <summary>
/// One end of an adaptive link. Two of them take turns, each a burst of data frames and then a control frame. It has no
/// clock and does no I/O: times are seconds on any steady clock. For one thread. docs/auto.md describes the protocol.
/// </summary>
internal sealed partial class Station
{
    /// <summary>After so many missed replies in a row, the packets in hand are dropped.</summary>
    public const int MostSilences = 12;

    // A longer burst wastes less on turning round, but keeps the peer's packets waiting and is slow to meet a step.
    private const double LongestBurst = 0.05;

    // A dB of uncertainty costs about 11% of the rate, and it grows as the report's age to the power 1.5. That loss and
    // the loss to turning round are least together when airtime × uncertainty is 1 / (1.5 × 0.11) turn-rounds.
    private const double BalanceDb = 6;

    // At low rates, packets share a frame only up to this airtime.
    private const double LongestSharedFrame = 0.005;

    // With an older report, a turn only asks for a new one.
    private const double ReportLifetime = 0.25;
    private const int TurnsRemembered = 16;

    private readonly uint id;
    private readonly StationSettings settings;
    private readonly TurnTotals totals;
    private readonly LinkController controller;
    private readonly SendWindow outgoing;
    private readonly TurnTimer timer;
    private readonly FlowMeter sending;
    private readonly List<Turn> unanswered = [];
    private Turn? current;
    private long lastTurn;
    private double lastFrameTime = double.NegativeInfinity;

    /// <summary>The <paramref name="id"/> is not 0, and differs from the peer's and from that of any earlier start.</summary>
    public Station(uint id, StationSettings settings, TurnTotals totals)
    {
        (this.id, this.settings, this.totals) = (id, settings, totals);
        controller = new(settings.Mode.Arm, settings.Mode.Layout!, AdaptiveFormat.Default.CodeLength);
        (outgoing, timer, reporter) = (new(totals), new(id), new(settings.Maps));
        double clockShare = settings.Width / controller.Robust.Bandwidth;
        (sending, receiving) = (new(clockShare), new(clockShare));
    }

    /// <summary>For how long after a turn the radio cannot hear; 0 if it is full duplex.</summary>
    public double DeafSeconds { get; set; }

    public bool HasRoom => outgoing.HasRoom;

    /// <summary>Whether it has nothing to send and awaits nothing.</summary>
    public bool IsIdle => double.IsPositiveInfinity(DueAt);

    /// <summary>When to call <see cref="Next"/>, unless a packet or a frame comes first.</summary>
    public double DueAt => current is null ? timer.DueAt(outgoing.NeedsTurn) : double.NegativeInfinity;

    /// <inheritdoc cref="TurnTimer.AirFreeAt"/>
    public double AirFreeAt => timer.AirFreeAt;

    /// <inheritdoc cref="TurnTimer.Silences"/>
    public int Silences => timer.Silences;

    /// <summary>It needs <see cref="HasRoom"/>, and at most <see cref="DataFrame.MaxPacketLength"/> bytes.</summary>
    public void Offer(ReadOnlyMemory<byte> packet) => outgoing.Add(packet);

    /// <summary>Drops the packets in hand, and counts them.</summary>
    public void Abandon() => outgoing.Abandon();

    /// <summary>The frame to send now, if any. Until one ends the turn, ask for the next at once.</summary>
    public OutgoingFrame? Next(double now)
    {
        if (current is null && timer.Expire(now))
        {
            MissReply();
        }

        if (now < DueAt)
        {
            return null;
        }

        current ??= new(lastTurn + 1) { TakesData = KnowsChannel(now) };
        return NextData(current, now) ?? EndTurn(current, now);
    }

    public StationView View(double now) =>
        new(peer != 0 && timer.Silences < SilencesOfALostPeer, sending.Read(now), receiving.Read(now))
        {
            RoundTripMs = Math.Round(1e3 * timer.RoundTrip, 2),
            MarginDb = Math.Round(controller.MarginDb, 2),
        };

    private void MissReply()
    {
        totals.Timeouts++;
        controller.Missed();
        if (timer.Silences % MostSilences == 0)
        {
            outgoing.Abandon();
        }
    }

    private bool KnowsChannel(double now) =>
        timer.Silences == 0 && (justAnswered || now < reportedOnAt + ReportLifetime);

    private OutgoingFrame? NextData(Turn turn, double now)
    {
        int bodyLength = (int)Math.Min(DataFrame.MaxBodyLength, sending.Rate * LongestSharedFrame / 8);
        if (!turn.TakesData || outgoing.Take(bodyLength, turn.Number) is not [_, ..] entries)
        {
            return null;
        }

        byte[] psdu = new DataFrame(id, peer, entries.ConvertAll(entry => entry.Packet)).ToPsdu();
        Choice choice = controller.Choose(psdu.Length, NextFrameTime(now));
        turn.Frames.Add((choice, entries[0]));
        turn.DataAirtime += Occupy(choice.Mode, psdu, now);
        turn.TakesData = IsWorthGoingOn(turn.DataAirtime, choice);
        sending.Mode = choice.Mode;
        return new(choice.Mode, psdu, EndsTurn: false);
    }

    private bool IsWorthGoingOn(double airtime, Choice last) =>
        last.Expected is Prediction expected
        && airtime < LongestBurst
        && airtime * expected.UncertaintyDb < BalanceDb * (timer.RoundTrip + DeafSeconds);

    private OutgoingFrame EndTurn(Turn turn, double now)
    {
        // A reply may have been missed because the pause was too short.
        double pause = Math.Min(byte.MaxValue, Math.Ceiling(1e3 * DeafSeconds * (1 + timer.Silences))) / 1e3;

        // Packets tend to draw packets in return. Keeping the turns going for one more saves both ends opening at once.
        bool wantsReply = outgoing.NeedsTurn || peerSentData;
        byte[] psdu = new ControlFrame(id, peer)
        {
            Turn = (ushort)turn.Number,
            Answers = peerTurn,
            WantsReply = wantsReply,
            PauseMilliseconds = (byte)Math.Round(1e3 * pause),
            Oldest = outgoing.Oldest,
            End = outgoing.End,
            Acknowledgement = incoming.Acknowledge(),
            Report = receiving.Report,
        }.ToPsdu();
        turn.Probe = controller.Probe(NextFrameTime(now));
        Occupy(controller.Robust, psdu, now);
        timer.EndTurn(wantsReply, pause);
        turn.ReplyFrom = wantsReply ? timer.AirFreeAt + pause : null;

        unanswered.Add(turn);
        unanswered.RemoveAll(old => old.Number <= turn.Number - TurnsRemembered);
        (current, lastTurn, justAnswered, peerSentData) = (null, turn.Number, false, false);
        totals.Turns++;
        return new(controller.Robust, psdu, EndsTurn: true);
    }

    // The controller needs rising times, even from a transport that is faster than its sample rate.
    private double NextFrameTime(double now) =>
        lastFrameTime = Math.Max(Math.Max(now, timer.AirFreeAt), lastFrameTime + 1e-5);

    private double Occupy(Mode mode, byte[] psdu, double now)
    {
        double airtime = Transmitter.SampleCount(mode, psdu.Length) / settings.Width + settings.GapSeconds;
        timer.Sending(now, airtime);
        return airtime;
    }

    private sealed class Turn(long number)
    {
        public long Number => number;

        public bool TakesData { get; set; }

        public double DataAirtime { get; set; }

        /// <summary>Each data frame with one of its packets, whose fate is the frame's.</summary>
        public List<(Choice Choice, SendWindow.Entry Witness)> Frames { get; } = [];

        public Choice? Probe { get; set; }

        /// <summary>The earliest time for the reply, if one is wanted.</summary>
        public double? ReplyFrom { get; set; }
    }
}

/// <param name="Connected">Whether there is a peer, and it answered when last asked.</param>
/// <param name="Sending">Towards the peer.</param>
/// <param name="Receiving">From the peer.</param>
internal sealed record StationView(bool Connected, Flow Sending, Flow Receiving)
{
    public double RoundTripMs { get; init; }

    /// <inheritdoc cref="LinkController.MarginDb"/>
    public double MarginDb { get; init; }
}
