namespace Radio.Phy.Search;

internal enum HeaderOutcome
{
    /// <summary>The frame is one to decode.</summary>
    Good,

    /// <summary>More of the signal fields must arrive first.</summary>
    Incomplete,
    Bad,
    MultiStream,
    Vht,
    OtherUnsupported,
}
