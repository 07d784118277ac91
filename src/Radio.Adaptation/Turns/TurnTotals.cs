namespace Radio.Adaptation.Turns;

/// <summary>What stations have counted. One thread raises the counts at a time; others read a copy.</summary>
internal sealed record TurnTotals
{
    public long Turns { get; set; }

    /// <summary>Turns whose reply did not come in time.</summary>
    public long Timeouts { get; set; }

    public long AcknowledgedPackets { get; set; }

    public long AcknowledgedBytes { get; set; }

    public long RetransmittedPackets { get; set; }

    /// <summary>Given up after the last attempt, because the peer fell silent, or because the mode changed.</summary>
    public long AbandonedPackets { get; set; }

    public long ReceivedPackets { get; set; }

    public long ReceivedBytes { get; set; }

    /// <summary>Malformed, of another version, or from a third station.</summary>
    public long IgnoredFrames { get; set; }

    /// <summary>How often a station was taken as the peer: once at first, and again whenever it restarts.</summary>
    public long Peers { get; set; }
}
