namespace Radio.Phy.Search;

/// <summary>After <see cref="Bad"/>, each is a kind of frame that is counted and skipped.</summary>
internal enum HeaderOutcome
{
    /// <summary>The frame is one to decode.</summary>
    Good,

    /// <summary>More of the signal fields must arrive first.</summary>
    Incomplete,

    /// <summary>The header names a narrower channel, whose own search decodes the frame.</summary>
    Narrower,
    Bad,
    MultiStream,
    Greenfield,
    VhtMultiStream,
    VhtMultiUser,
    VhtOtherWidth,

    /// <summary>No data, or no MCS of the standard.</summary>
    VhtOther,
    HeMultiStream,
    HeMultiUser,
    HeTriggerBased,
    HeExtendedRange,
    HeOtherWidth,
    HeDualCarrier,
    HeMidambles,

    /// <summary>No data, or no MCS of the standard.</summary>
    HeOther,
    OtherUnsupported,
}
