using Radio.Coding;
using Radio.Phy;

namespace Radio.Adaptation.Turns;

/// <summary>One direction of a link.</summary>
/// <param name="RateMbps">Of the data field of the last data frame.</param>
/// <param name="GoodputMbps">The packets that got through in about the last second.</param>
/// <param name="Bits">The data bits that each data subcarrier carried in a symbol of that frame, lowest first.</param>
/// <param name="SnrDb">Of each data subcarrier, in the last report.</param>
internal sealed record Flow(
    double RateMbps,
    double GoodputMbps,
    IReadOnlyList<double> Bits,
    IReadOnlyList<double> SnrDb
);

/// <summary>Keeps what a <see cref="Flow"/> shows.</summary>
/// <param name="clockShare">The channel's width over its layout's: 1/4 at 5 MHz.</param>
internal sealed class FlowMeter(double clockShare)
{
    private const double MemorySeconds = 0.5;

    private double recentBits;
    private double countedAt;

    public Mode? Mode { get; set; }

    public ChannelReport? Report { get; set; }

    /// <summary>In bits a second; 0 before the first data frame.</summary>
    public double Rate => clockShare * (Mode?.DataRate ?? 0);

    public void Count(int bytes, double now) => (recentBits, countedAt) = (BitsLeft(now) + 8.0 * bytes, now);

    public Flow Read(double now)
    {
        double codeRate = Mode is null ? 0 : (double)Mode.CodeRate.Numerator() / Mode.CodeRate.Denominator();
        return new(
            Math.Round(Rate / 1e6, 3),
            Math.Round(BitsLeft(now) / MemorySeconds / 1e6, 3),
            [.. (Mode?.Load.Tones.ToArray() ?? []).Select(tone => Math.Round(tone.DataBits(codeRate), 2))],
            [.. Enumerable.Range(0, Report?.Levels.Length ?? 0).Select(tone => (double)Report!.SnrDb(tone))]
        );
    }

    private double BitsLeft(double now) => recentBits * Math.Exp(Math.Min(0, countedAt - now) / MemorySeconds);
}
