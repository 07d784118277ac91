namespace Radio.Phy.Search;

/// <summary>The names of a kind of frame that is not decoded.</summary>
/// <param name="Outcome">What its header reads as.</param>
/// <param name="Key">For programs. Those of 802.11ac and 802.11ax start with "vht_" and "he_".</param>
/// <param name="Label">For people.</param>
internal sealed record SkippedKind(HeaderOutcome Outcome, string Key, string Label)
{
    public static IReadOnlyList<SkippedKind> All { get; } =
    [
        new(HeaderOutcome.MultiStream, "multi_stream", "several streams"),
        new(HeaderOutcome.Greenfield, "greenfield", "greenfield"),
        new(HeaderOutcome.VhtMultiStream, "vht_multi_stream", "VHT with several streams"),
        new(HeaderOutcome.VhtMultiUser, "vht_multi_user", "VHT MU"),
        new(HeaderOutcome.VhtOtherWidth, "vht_other_width", "VHT of another width"),
        new(HeaderOutcome.VhtOther, "vht_other", "other VHT"),
        new(HeaderOutcome.HeMultiStream, "he_multi_stream", "HE with several streams"),
        new(HeaderOutcome.HeMultiUser, "he_multi_user", "HE MU"),
        new(HeaderOutcome.HeTriggerBased, "he_trigger_based", "HE TB"),
        new(HeaderOutcome.HeExtendedRange, "he_extended_range", "HE ER SU"),
        new(HeaderOutcome.HeOtherWidth, "he_other_width", "HE of another width"),
        new(HeaderOutcome.HeDualCarrier, "he_dcm", "HE with DCM"),
        new(HeaderOutcome.HeMidambles, "he_midambles", "HE with midambles"),
        new(HeaderOutcome.HeOther, "he_other", "other HE"),
        new(HeaderOutcome.OtherUnsupported, "other_unsupported", "other unsupported"),
    ];
}
