namespace Radio.Phy.Search;

internal static class Hann
{
    /// <summary>The variance of a tapered mean over that of a plain one.</summary>
    public const float NoiseBandwidth = 1.5f;

    /// <summary>Weights that add up to 1.</summary>
    public static Iq[] Taper(int length) =>
        [
            .. Enumerable
                .Range(0, length)
                .Select(n => new Iq((1 - MathF.Cos(MathF.Tau * (n + 0.5f) / length)) / length, 0)),
        ];
}
