using Radio.Phy;

namespace Radio.Adaptation.Turns;

// What a station makes of the frames that it hears. Nothing in them is trusted for longer than until the next turn.
internal sealed partial class Station
{
    private const int SilencesOfALostPeer = 4;

    // Another station takes the peer's place only after this much silence, so a third cannot break into an exchange.
    private const double PeerLifetime = 0.5;

    // The losses of one burst mostly share a cause, such as a collision or a false acknowledgement.
    private const int LossesThatTeach = 4;

    private readonly ReceiveWindow incoming = new();
    private readonly FlowMeter receiving;
    private ChannelReporter reporter;
    private uint peer;
    private ushort peerTurn;
    private double peerHeardAt = double.NegativeInfinity;
    private double reportedOnAt = double.NegativeInfinity;
    private bool justAnswered;
    private bool peerSentData;

    /// <summary>Takes a frame that <see cref="LinkFrame.IsMarked"/>, and returns the packets that are now in order.</summary>
    public List<ArrivedPacket> Hear(ReceivedFrame frame, double now)
    {
        var released = new List<ArrivedPacket>();
        switch (LinkFrame.Read(frame.Psdu))
        {
            // A full-duplex radio hears itself.
            case LinkFrame own when own.Sender == id:
                break;
            case DataFrame data when data.Sender == peer && data.Peer == id:
                HearData(data, frame, now, released);
                break;
            case ControlFrame control when control.Sender == peer:
                HearControl(control, frame, now, released);
                break;
            case ControlFrame control when now >= peerHeardAt + PeerLifetime:
                Adopt(control, released);
                HearControl(control, frame, now, released);
                break;
            default:
                totals.IgnoredFrames++;
                break;
        }

        int bytes = released.Sum(packet => packet.Bytes.Length);
        totals.ReceivedPackets += released.Count;
        totals.ReceivedBytes += bytes;
        receiving.Count(bytes, now);
        return released;
    }

    private void Adopt(ControlFrame first, List<ArrivedPacket> released)
    {
        (peer, reporter, reportedOnAt) = (first.Sender, new(settings.Maps), double.NegativeInfinity);
        incoming.Restart(first.Oldest, released);

        // It ignored what was sent to the former peer, which says nothing of the channel.
        unanswered.ForEach(turn => turn.Frames.Clear());
        totals.Peers++;
    }

    private void HearData(DataFrame data, ReceivedFrame frame, double now, List<ArrivedPacket> released)
    {
        reporter.Observe(frame);
        (peerHeardAt, peerSentData, receiving.Mode) = (now, true, frame.Mode);
        timer.HeardData(now, frame.SampleCount / settings.SampleRate + settings.GapSeconds);
        foreach ((ushort number, ReadOnlyMemory<byte> bytes) in data.Packets)
        {
            incoming.Add(number, new(bytes, frame), released);
        }
    }

    private void HearControl(ControlFrame control, ReceivedFrame frame, double now, List<ArrivedPacket> released)
    {
        (peerHeardAt, peerTurn, receiving.Report) = (now, control.Turn, reporter.Observe(frame));
        incoming.Follow(control.Oldest, control.End, released);
        if (control.Peer == id)
        {
            TakeFeedback(control, now);
        }

        bool answersLatest = control.Peer == id && control.Answers == (ushort)lastTurn && current is null;
        timer.HeardControl(control, now, answersLatest, hasPrecedence: id > peer);
    }

    private void TakeFeedback(ControlFrame control, double now)
    {
        Turn? answered = unanswered.Find(turn => (ushort)turn.Number == control.Answers);
        sending.Count(outgoing.Settle(control.Acknowledgement, answered?.Number), now);
        if (answered is null)
        {
            return;
        }

        // Earlier turns that got no answer of their own may have met a collision, so they teach nothing.
        unanswered.RemoveAll(turn => turn.Number <= answered.Number);
        if (answered.ReplyFrom is double from)
        {
            timer.Measure(now - from);
            justAnswered = true;
        }

        if (control.Report is ChannelReport report && report.Levels.Length == controller.Robust.DataSubcarriers)
        {
            controller.Observe(answered.Probe!, report);
            LearnFrom(answered);
            (sending.Report, reportedOnAt) = (report, answered.Probe!.Time);
        }
    }

    private void LearnFrom(Turn turn)
    {
        int losses = 0;
        foreach ((Choice choice, SendWindow.Entry witness) in turn.Frames.TakeWhile(_ => losses < LossesThatTeach))
        {
            controller.Learn(choice, witness.Acknowledged);
            losses += witness.Acknowledged ? 0 : 1;
        }
    }
}
