using Radio.Pas;
using Radio.Phy;
using Radio.Simulation.Advice;

namespace Radio.Host.Design;

/// <summary>The fastest mode that works at an SNR, on any channel. Each rate is ranked once, however many SNRs ask.</summary>
internal sealed class RateLadder(ModeRanking ranking)
{
    private const int HighestRate = 5;

    private readonly Dictionary<int, RankedMode?> best = [];

    public Mode? Fastest(double snrDb)
    {
        // The best mode of a higher rate needs more SNR, so bisect.
        Mode? fastest = null;
        int most = (int)(ModeAdvice.RateSteps * (ranking.BitsPerDimension * 5 / 6.0 ?? HighestRate));
        (int low, int high) = (0, most + 1);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            RankedMode? ranked = BestAt(middle);
            (fastest, low, high) = ranked?.SnrDb <= snrDb ? (ranked.Mode, middle, high) : (fastest, low, middle);
        }

        return fastest;
    }

    private RankedMode? BestAt(int steps)
    {
        if (!best.TryGetValue(steps, out RankedMode? ranked))
        {
            var rate = new Fraction(steps, ModeAdvice.RateSteps);
            best[steps] = ranked = ranking.Best(ranking.Uniform(rate).Concat(ranking.Shaped(rate)));
        }

        return ranked;
    }
}
