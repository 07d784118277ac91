using Radio.Pas.Design;
using Radio.Phy;

namespace Radio.Host.Design;

/// <summary>What one SNR allows, in bits a real dimension. If no mode is expected to work, the rate is 0 and the mode null.</summary>
internal sealed record RateOutlook(
    double SnrDb,
    double Capacity,
    int N,
    double NormalApproximation,
    double MaxRate,
    string? Mode
)
{
    /// <summary><paramref name="length"/> is the block of the normal approximation; null takes the chosen mode's codeword.</summary>
    public static RateOutlook At(double snrDb, IReadOnlyList<int> asks, DesignChannel channel, int? length)
    {
        Mode? mode = ModeAdvice.Fastest(asks, channel, snrDb);
        int block = length ?? LdpcForecast.CodeLength / (mode?.Scheme.BitsPerDimension ?? int.Log2(asks[0]));
        return new(
            snrDb,
            channel.Capacity(snrDb),
            block,
            channel.NormalApproximation(snrDb, block, LdpcForecast.ErrorRate),
            mode?.Spec.Rate.Value ?? 0,
            mode?.ToString()
        );
    }
}
