namespace Radio.Phy;

/// <summary>What the signal fields say about a data field.</summary>
/// <param name="Mode">As signalled: for a compatible shaped frame, its carrier.</param>
/// <param name="Length">The PSDU's bytes as signalled: for a compatible shaped frame, the carrier's.</param>
/// <param name="Symbols">OFDM symbols in the data field.</param>
/// <param name="ScramblerState">1 to 127. In a receiver, 0 unless a signal field gives it.</param>
/// <param name="Aggregate">The PSDU is an A-MPDU, which has no FCS of its own.</param>
internal readonly record struct FieldHeader(
    Mode Mode,
    int Length,
    int Symbols,
    int ScramblerState,
    bool Aggregate = false
)
{
    /// <summary>The bytes of a VHT or HE frame's A-MPDU before its end is padded. Only a transmitter knows them.</summary>
    public int ContentLength { get; init; }

    /// <summary>The transmitter is given a whole A-MPDU, rather than one MAC frame.</summary>
    public bool Joined { get; init; }

    /// <summary>LDPC takes a symbol more than the PSDU fills, or in 802.11ax a part of one.</summary>
    public bool ExtraSegment { get; init; }

    /// <summary>A packet extension, in samples of a 20 MHz channel.</summary>
    public int Extension { get; init; }
}
