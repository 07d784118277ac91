using Radio.Phy.Ofdm;

namespace Radio.Phy.Measuring;

/// <summary>
/// The mean power of each data subcarrier over that of the inner ones, against the limits of 802.11a and 802.11n-2009.
/// </summary>
internal sealed class Flatness(ToneMap map)
{
    public const double UpperDb = 2;

    private const double InnerLowerDb = -2;
    private const double OuterLowerDb = -4;

    private readonly double[] powers = new double[map.DataTones];

    // 16 of 64 subcarriers, 42 of 128, and the same share of more.
    private readonly int lastInner = map.FftSize == Timing.FftSize ? 16 : 42 * map.FftSize / 128;

    /// <summary>The least distance to a limit; negative where one is broken.</summary>
    public double MarginDb => BySubcarrier().Min(tone => Math.Min(UpperDb - tone.Db, tone.Db - tone.LowerDb));

    /// <summary>Every frame counts alike, whatever its level.</summary>
    public void Add(ReadOnlySpan<Iq> channel, double channelEnergy)
    {
        for (int tone = 0; tone < powers.Length; tone++)
        {
            powers[tone] += channel[tone].Power / channelEnergy;
        }
    }

    public IEnumerable<(int Subcarrier, double Db, double LowerDb)> BySubcarrier()
    {
        double reference = powers.Where((_, tone) => IsInner(tone)).Average();
        return powers.Select(
            (power, tone) =>
                (
                    map.Subcarriers[tone],
                    Decibels.FromPower(power / reference),
                    IsInner(tone) ? InnerLowerDb : OuterLowerDb
                )
        );
    }

    private bool IsInner(int tone) => Math.Abs(map.Subcarriers[tone]) <= lastInner;
}
