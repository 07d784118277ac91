namespace Radio.Coding;

/// <summary>The rates that 802.11 defines for both its convolutional and its LDPC codes.</summary>
public enum CodeRate
{
    /// <summary>1/2.</summary>
    Half,

    /// <summary>2/3.</summary>
    TwoThirds,

    /// <summary>3/4.</summary>
    ThreeQuarters,

    /// <summary>5/6.</summary>
    FiveSixths,
}
