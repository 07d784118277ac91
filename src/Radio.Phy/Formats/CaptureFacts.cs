namespace Radio.Phy.Formats;

/// <summary>What radiotap can say of a mode. A format that it has no field for leaves all null.</summary>
/// <param name="RateMbps">For its Rate field, at the mode's own bandwidth.</param>
/// <param name="Mcs">For its MCS field.</param>
internal readonly record struct CaptureFacts(double? RateMbps, int? Mcs)
{
    public int? VhtMcs { get; init; }

    /// <summary>The MCS, and the training's size: 1, 2 or 4.</summary>
    public (int Mcs, int TrainingSize)? He { get; init; }
}
