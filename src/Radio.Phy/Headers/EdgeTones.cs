namespace Radio.Phy.Headers;

/// <summary>Subcarriers -28, -27, 27 and 28, which the signal fields of 802.11ax add to the legacy ones.</summary>
internal static class EdgeTones
{
    public const int EachSide = 2;

    /// <summary>Where they lie among the 52 data tones.</summary>
    public static ReadOnlySpan<int> Places => [0, 1, 50, 51];

    /// <summary>What they hold in L-SIG and its repeat.</summary>
    public static ReadOnlySpan<float> Training => [-1, -1, -1, 1];
}
