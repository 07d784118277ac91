namespace Radio.Adaptation.Turns;

/// <summary>
/// The packets that a station has taken and not yet settled. One is sent again only when the peer has answered a turn
/// without it, so a lost answer never costs a retransmission.
/// </summary>
internal sealed class SendWindow(TurnTotals totals)
{
    /// <summary>In packet numbers, from the oldest unsettled one on.</summary>
    public const int Capacity = 512;

    public const int MostAttempts = 8;

    private readonly List<Entry> unsettled = [];
    private bool peerIsBehind;

    public ushort Oldest => unsettled is [Entry first, ..] ? first.Packet.Number : End;

    public ushort End { get; private set; }

    public bool HasRoom => (ushort)(End - Oldest) < Capacity;

    /// <summary>Whether packets are unsettled, or the peer still waits for one that will not come.</summary>
    public bool NeedsTurn => unsettled.Count > 0 || peerIsBehind;

    public void Add(ReadOnlyMemory<byte> packet) => unsettled.Add(new(new(End++, packet)));

    /// <summary>The oldest packets that are due, as many as fit a frame's body of that length, but at least one.</summary>
    public List<Entry> Take(int bodyLength, long turn)
    {
        var taken = new List<Entry>();
        foreach (Entry entry in unsettled.Where(entry => entry.SentInTurn is null))
        {
            bodyLength -= DataFrame.PacketHeaderLength + entry.Packet.Bytes.Length;
            if (bodyLength < 0 && taken.Count > 0)
            {
                break;
            }

            totals.RetransmittedPackets += entry.Attempts > 0 ? 1 : 0;
            (entry.SentInTurn, entry.Attempts) = (turn, entry.Attempts + 1);
            taken.Add(entry);
        }

        return taken;
    }

    /// <summary>What it leaves out of the turns up to <paramref name="answeredTurn"/> is lost. Returns the new bytes.</summary>
    public int Settle(Acknowledgement acknowledgement, long? answeredTurn)
    {
        int bytes = 0;
        foreach (Entry entry in unsettled.Where(entry => entry.Attempts > 0))
        {
            if (acknowledgement.Covers(entry.Packet.Number))
            {
                entry.Acknowledged = true;
                bytes += entry.Packet.Bytes.Length;
            }
            else if (entry.SentInTurn <= answeredTurn)
            {
                entry.SentInTurn = null;
            }
        }

        totals.AcknowledgedBytes += bytes;
        totals.AcknowledgedPackets += unsettled.RemoveAll(entry => entry.Acknowledged);
        totals.AbandonedPackets += unsettled.RemoveAll(entry => entry is { SentInTurn: null, Attempts: MostAttempts });
        peerIsBehind = acknowledgement.Next != Oldest;
        return bytes;
    }

    public void Abandon()
    {
        totals.AbandonedPackets += unsettled.Count;
        unsettled.Clear();
        peerIsBehind = false;
    }

    internal sealed class Entry(NumberedPacket packet)
    {
        public NumberedPacket Packet => packet;

        public int Attempts { get; set; }

        /// <summary>Null while it is due to be sent.</summary>
        public long? SentInTurn { get; set; }

        public bool Acknowledged { get; set; }
    }
}
