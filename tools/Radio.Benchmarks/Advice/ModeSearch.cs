using Radio.Channels;
using Radio.Pas;
using Radio.Phy;
using Radio.Simulation.Advice;

namespace Radio.Benchmarks;

/// <summary>
/// Checks the advice of <c>radio design</c> by simulating every mode that could be the best, on other draws than the
/// advice saw. All modes meet the same ones.
/// </summary>
internal static class ModeSearch
{
    private const int Frames = 20000;
    private const double ResolutionDb = 0.04;

    // In fading, the frames that LDPC loses at 0.01 all meet the worst twentieth of the draws. Only those are sent.
    private const int WorstFrames = Frames / 20;

    // Twice the forecast's error between modes.
    private const double PlausibleDb = 0.5;

    public static void Print(string channel, Fraction rate, string like, int payload)
    {
        ModeSpec spec = Mode.Parse(like).Spec;
        FadingModel? fading = FadingModel.Parse(channel);
        ModeRanking ranking = ModeRanking.For(spec, fading, payload, ModeRanking.DefaultErrorRate);
        var draws = new ChannelDraws(fading, spec.Layout.Tones, Frames, seed: 2);
        int[] sent = fading is null || !spec.Ldpc ? [.. Enumerable.Range(0, Frames)] : Worst(draws, rate);
        Console.WriteLine($"{channel}, {rate} bits: forecast dB, simulated dB, mode; * is what design names");
        Show(ranking.Uniform(rate), ranking.Best(ranking.Uniform(rate)));
        Show(ranking.Shaped(rate).Select(ModeRanking.Lengthened), ranking.BestShaped(rate));

        void Show(IEnumerable<Mode> modes, RankedMode? named)
        {
            IEnumerable<RankedMode> ranked = named is null
                ? []
                : modes.Append(named.Mode).Distinct().Select(ranking.Rank);
            foreach ((Mode mode, double forecastDb) in ranked.Where(other => other.SnrDb < named!.SnrDb + PlausibleDb))
            {
                double simulatedDb = Crossing(new(mode, payload), draws, sent, forecastDb);
                Console.WriteLine(
                    $"{forecastDb, 7:F2}{simulatedDb, 7:F2}  {mode}{(mode.Equals(named!.Mode) ? " *" : "")}"
                );
            }
        }
    }

    // By capacity, at an SNR that the rate roughly needs, so that the forecast has no say in which frames are sent.
    private static int[] Worst(ChannelDraws draws, Fraction rate)
    {
        double snr = Decibels.ToPower(6 * rate.Value + 12);
        double Capacity(int draw) => draws.Response(draw).ToArray().Sum(gain => Math.Log2(1 + snr * gain.Power));
        return [.. Enumerable.Range(0, draws.Count).OrderBy(Capacity).Take(WorstFrames)];
    }

    // Bisects for the SNR at which the target share of the frames is lost. A frame that arrives is taken to arrive at
    // any higher SNR too, so after the first pass only the few that were lost are sent again.
    private static double Crossing(FadedLink link, ChannelDraws draws, int[] sent, double guessDb)
    {
        const double AllowedLosses = Frames * ModeRanking.DefaultErrorRate;
        int[] LostOf(IEnumerable<int> frames, double snrDb) =>
            [.. frames.Where(frame => !link.Delivers(draws.Response(frame % draws.Count), snrDb, frame))];
        double low = guessDb;
        int[] lost;
        do
        {
            low -= PlausibleDb;
            lost = LostOf(sent, low);
        } while (lost.Length <= AllowedLosses);

        double high = guessDb + 2 * PlausibleDb;
        while (high - low > ResolutionDb)
        {
            double middle = (low + high) / 2;
            int[] still = LostOf(lost, middle);
            (low, high, lost) = still.Length > AllowedLosses ? (middle, high, still) : (low, middle, lost);
        }

        return (low + high) / 2;
    }
}
