namespace Radio.Phy.Ofdm;

/// <summary>The pilots of a <see cref="ToneMap"/>.</summary>
/// <param name="Subcarriers">Ascending.</param>
/// <param name="Pattern">Their signs in the first data symbol, before its polarity.</param>
/// <param name="Rotate">Whether the pattern moves one pilot down with each symbol.</param>
internal sealed record Pilots(int[] Subcarriers, float[] Pattern, bool Rotate)
{
    /// <summary>The signs of each symbol, until they repeat.</summary>
    public float[][] Patterns() => [.. Enumerable.Range(0, Rotate ? Pattern.Length : 1).Select(Shifted)];

    private float[] Shifted(int places) => [.. Pattern[places..], .. Pattern[..places]];
}
