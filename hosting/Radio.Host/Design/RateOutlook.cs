using Radio.Pas.Design;
using Radio.Phy;
using Radio.Simulation.Advice;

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
    public static RateOutlook At(double snrDb, IReadOnlyList<int> asks, DesignChannel channel, int? length) =>
        Of(ModeAdvice.Fastest(asks, channel, snrDb), snrDb, asks[0], channel, length);

    /// <summary>For a mode that is already chosen. Without one, the codeword is that of <paramref name="ask"/>.</summary>
    public static RateOutlook Of(Mode? mode, double snrDb, int ask, DesignChannel channel, int? length)
    {
        int block = length ?? LdpcForecast.CodeLength / (mode?.Scheme.BitsPerDimension ?? int.Log2(ask));
        return new(
            snrDb,
            channel.Capacity(snrDb),
            block,
            channel.NormalApproximation(snrDb, block, LdpcForecast.ErrorRate),
            mode is null ? 0 : ModeRanking.DataRate(mode.Spec),
            mode?.ToString()
        );
    }
}
