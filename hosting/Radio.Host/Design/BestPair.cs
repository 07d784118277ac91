using Radio.Host.Cli;
using Radio.Pas;
using Radio.Simulation.Advice;

namespace Radio.Host.Design;

/// <summary>The best uniform and the best shaped mode for a rate. Either is null if no such mode works.</summary>
internal sealed record BestPair(BestPair.Choice? Uniform, BestPair.Choice? Shaped, int Payload, double TargetFer)
{
    /// <summary>It includes the difference in rate, where no uniform mode has the rate exactly.</summary>
    public double? GainDb => Uniform?.SnrDb - Shaped?.SnrDb;

    /// <summary>Only the shaped mode is held to the ranking's constellation.</summary>
    public static BestPair For(ModeRanking ranking, Fraction rate)
    {
        ModeRanking anyQam = ranking with { BitsPerDimension = null };
        return new(
            Choice.Of(anyQam.Best(anyQam.Uniform(rate))),
            Choice.Of(ranking.BestShaped(rate)),
            ranking.Payload,
            ranking.ErrorRate
        );
    }

    public void Show(Terminal terminal)
    {
        static string[] Row(string label, Choice? choice) =>
            [label, choice?.Mode ?? "none", $"{choice?.Rate:0.###}", $"{choice?.SnrDb:F2}"];
        terminal.WriteTable(
            [$"{Payload} bytes, error rate {TargetFer}", "Mode", "Rate", "SNR, dB"],
            [Row("Best uniform", Uniform), Row("Best shaped", Shaped)]
        );
        if (GainDb is double gainDb)
        {
            string caveat =
                Uniform!.Rate == Shaped!.Rate ? "" : " No uniform mode of this rate does better than that faster one.";
            terminal.WriteLine($"Shaping is expected to save {gainDb:F2} dB, with an ideal receiver.{caveat}");
        }
    }

    internal sealed record Choice(string Mode, double Rate, double SnrDb)
    {
        public static Choice? Of(RankedMode? ranked) =>
            ranked is null ? null : new($"{ranked.Mode}", ModeRanking.DataRate(ranked.Mode.Spec), ranked.SnrDb);
    }
}
