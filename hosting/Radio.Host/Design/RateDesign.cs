using Radio.Host.Cli;
using Radio.Pas.Design;
using Radio.Phy;

namespace Radio.Host.Design;

/// <summary>What <c>radio design --rate</c> prints.</summary>
/// <param name="curve">The split between shaping and coding, for ideal codes.</param>
/// <param name="pair">The best modes, for real ones.</param>
/// <param name="block">Dimensions for the normal approximation.</param>
/// <param name="followsCurve">Whether the mode to name is the one nearest to the best split, or the best of the pair.</param>
internal sealed class RateDesign(GapCurve curve, BestPair pair, int block, bool followsCurve)
{
    private readonly double approximationDb = curve.Channel.NormalApproximationSnrDb(
        curve.Rate,
        block,
        LdpcForecast.ErrorRate
    );

    public void Show(Terminal terminal, List<RateOutlook> outlooks)
    {
        (Mode? nearest, Split? ofNearest) = followsCurve ? ModeAdvice.Nearest(curve) : default;
        string? mode = nearest?.ToString() ?? pair.Shaped?.Mode ?? pair.Uniform?.Mode;
        WriteJson(terminal, mode, followsCurve ? curve.Uniform.GapDb - ofNearest?.GapDb : pair.GainDb, outlooks);
        ShowSplits(terminal, ofNearest);
        if (nearest is not null)
        {
            terminal.WriteLine($"Nearest mode: {nearest}");
        }

        pair.Show(terminal);
        if (nearest is not null && ofNearest is null)
        {
            terminal.Warn(
                $"No {curve.Ask}-ASK mode carries {curve.Rate:0.###} bits a dimension. The nearest carries {nearest.Spec.Rate}."
            );
        }
    }

    private void WriteJson(Terminal terminal, string? mode, double? modeGainDb, List<RateOutlook> outlooks) =>
        terminal.WriteJson(
            new
            {
                curve.Ask,
                curve.Rate,
                Channel = curve.Channel.Name,
                curve.Best.Entropy,
                curve.Best.CodeRate,
                curve.GainDb,
                curve.Best.GapDb,
                curve.Best.Distribution.Lambda,
                curve.Best.Distribution.Pmf,
                Mode = mode,
                ModeGainDb = modeGainDb,
                curve.CapacitySnrDb,
                N = block,
                NormalApproximationSnrDb = double.IsFinite(approximationDb) ? approximationDb : (double?)null,
                Curve = curve.Points.Select(point => new
                {
                    point.Entropy,
                    point.CodeRate,
                    point.SnrDb,
                    point.GapDb,
                }),
                AtSnr = outlooks,
                Best = pair,
            }
        );

    private void ShowSplits(Terminal terminal, Split? ofNearest)
    {
        string[] Row(string label, Split split) =>
            [
                label,
                $"{split.Entropy:F2}",
                $"{split.CodeRate:F3}",
                $"{split.SnrDb:F2}",
                $"{split.GapDb:F2}",
                $"{curve.Uniform.GapDb - split.GapDb:F2}",
            ];
        string[][] nearestRow = ofNearest is null ? [] : [Row("Nearest mode", ofNearest)];
        string title = $"{curve.Ask}-ASK, Rt {curve.Rate:0.###}, {curve.Channel.Name}";
        terminal.WriteTable(
            [title, "H(X)", "Code rate", "SNR, dB", "Gap to capacity, dB", "Gain, dB"],
            [Row("Best split", curve.Best), .. nearestRow, Row("Uniform", curve.Uniform)]
        );
        string pmf = string.Join(" ", curve.Best.Distribution.Pmf.Select(p => $"{p:F4}"));
        terminal.WriteLine(
            $"Best amplitudes: Maxwell-Boltzmann, lambda {curve.Best.Distribution.Lambda:F5}, pmf {pmf}"
        );
        terminal.WriteLine(
            $"Capacity needs {curve.CapacitySnrDb:F2} dB; the normal approximation for {block} dimensions "
                + $"at an error rate of {LdpcForecast.ErrorRate}, {approximationDb:F2} dB."
        );
        if (!DesignChannel.All.Contains(curve.Channel))
        {
            terminal.WriteLine(
                "Those figures are for a code that spans many draws of the channel. A frame meets only one:"
            );
        }
    }
}
