using Radio.Host.Design;
using Radio.Pas.Design;
using Radio.Reports;
using Radio.Shaping;

namespace Radio.Host.Paper;

/// <summary>One of the paper's result figures. <paramref name="Name"/> is the stem of its files.</summary>
internal sealed record PaperFigure(string Name, string Caption, Func<PaperResults, CurvePlot> Draw);

internal static class PaperPlots
{
    // Points above this error rate only show where the walk began.
    private const double HighestShown = 0.7;

    public static IReadOnlyList<PaperFigure> All { get; } =
    [
        new(
            "rate-loss",
            "Rate loss of the smallest code of each kind that carries 1.75 bits an amplitude on 8-ASK.",
            _ => RateLoss()
        ),
        new(
            "gap-to-capacity",
            "Gap to capacity with Maxwell-Boltzmann amplitudes and bit-metric decoding. "
                + "The right end of each curve is uniform signalling; Rician K is 10.",
            _ => DesignPlots.Gap([.. DesignChannel.All.Select(channel => new GapCurve(8, 1.5, channel))])
        ),
        new(
            "convolutional",
            "The convolutional code on AWGN: 2304 coded bits, 8-ASK, 2.25 bits a real dimension.",
            results => ErrorRates(results, PaperCurves.Convolutional)
        ),
        new("ldpc", "The 648-bit LDPC codes on AWGN: 16-ASK, 3 bits a real dimension.", results =>
            ErrorRates(results, PaperCurves.Ldpc)
        ),
        new(
            "rate-against-snr",
            "The SNR that each rate needs with the 648-bit LDPC codes on AWGN, beside capacity and the normal approximation.",
            RateAgainstSnr
        ),
        new(
            "fading",
            "The 1296-bit LDPC codes on HiperLAN/2 channel D: 108 data subcarriers in 40 MHz, known channel, ESS over one OFDM symbol.",
            results => ErrorRates(results, PaperCurves.Faded)
        ),
    ];

    private static CurvePlot RateLoss()
    {
        var plot = new CurvePlot("Block length N", "Rate loss, bits an amplitude")
        {
            XRange = (0, 260),
            YRange = (0, 0.25),
            Legend = LegendPlace.UpperRight,
        };
        foreach (
            (string kind, string label) in new[]
            {
                ("ccdm", "Constant composition"),
                (ShaperRequest.SingleShell, "Single shell"),
                ("ess", "Sphere"),
            }
        )
        {
            // Very short blocks have no composition and no single shell that carries the rate.
            IEnumerable<PlotPoint> points =
                from length in Enumerable.Range(kind == "ess" ? 1 : 6, 64).Select(quarter => 4 * quarter)
                let bits = length * 7 / 4
                where length <= 256 && (kind != "ccdm" || bits <= Shapers.MaxBits(ShaperKind.Ccdm, 8, length))
                select new PlotPoint(
                    length,
                    new ShaperFigures(new ShaperRequest(kind, 8, length) { Bits = bits }.Build()).RateLoss
                );
            plot.Add(label, points, CurveStyle.Line);
        }

        return plot;
    }

    private static CurvePlot ErrorRates(PaperResults results, IReadOnlyList<PaperCurve> curves)
    {
        double target = results.Settings.TargetFer;
        var plot = new CurvePlot("SNR, dB", "Frame error rate")
        {
            LogY = true,
            YRange = (target / 5, 1),
            ReferenceY = target,
        };
        foreach (PaperCurve curve in curves)
        {
            plot.Add(curve.Label, results.Counts(curve).Where(count => count.Rate < HighestShown).Select(PlotPoint.Of));
        }

        return plot;
    }

    private static CurvePlot RateAgainstSnr(PaperResults results)
    {
        static IEnumerable<PlotPoint> Sweep(Func<double, double> rate) =>
            Enumerable.Range(4, 22).Select(snrDb => new PlotPoint(snrDb, rate(snrDb)));
        IEnumerable<PlotPoint> Measured(IEnumerable<PaperCurve> curves) =>
            curves.Select(curve => new PlotPoint(results.Crossing(curve)?.Value ?? double.NaN, curve.Rate));

        double target = results.Settings.TargetFer;
        var plot = new CurvePlot($"SNR for a frame error rate of {target}, dB", "Rate, bits a real dimension")
        {
            XRange = (4, 25),
            YRange = (0.75, 3.5),
        };
        plot.Add("Capacity", Sweep(DesignChannel.Awgn.Capacity), CurveStyle.Dashed, colour: 6);
        foreach (
            (int colour, IGrouping<int, PaperCurve> group) in PaperCurves
                .RateAgainstSnr.GroupBy(curve => curve.Ask)
                .Index()
        )
        {
            PaperCurve[] shaped = [.. group.Where(curve => curve.Mode.IsShaped)];
            int length = shaped[0].Mode.Spec.BlockLength;
            plot.Add(
                $"Normal approximation, N = {length}",
                Sweep(snrDb => DesignChannel.Awgn.NormalApproximation(snrDb, length, target)),
                CurveStyle.Dotted,
                colour
            );
            plot.Add($"{group.Key}-ASK: {shaped[0].Label}", Measured(shaped), CurveStyle.Measured, colour);
            plot.Add(
                $"{group.Key}-ASK: uniform, code rates 2/3, 3/4 and 5/6",
                Measured(group.Except(shaped)),
                CurveStyle.Markers,
                colour
            );
        }

        return plot;
    }
}
