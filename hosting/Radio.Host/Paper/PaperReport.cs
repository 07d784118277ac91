using Radio.Reports;
using Radio.Results;

namespace Radio.Host.Paper;

/// <summary>The paper's values beside ours, as one self-contained page, with its figures and counts as files too.</summary>
internal sealed class PaperReport(PaperResults results)
{
    public const string PageName = "report.html";

    private const string CountsName = "points.csv";

    public static IEnumerable<string> FileNames =>
        [
            PageName,
            CountsName,
            .. PaperPlots.All.SelectMany(figure => new[] { $"{figure.Name}.svg", $"{figure.Name}.png" }),
        ];

    public static IReadOnlyList<string> GainHeaders { get; } =
    ["Setting", "Baseline SNR, dB", "ESS SNR, dB", "Gain, dB (95 % interval)", "Paper's gain"];

    public IReadOnlyList<PaperExample> Examples { get; } = [.. PaperExamples.Compute(), ReadFromCurves(results)];

    public IEnumerable<string[]> GainRows =>
        PaperCurves.Gains.Select(gain =>
            new[]
            {
                gain.Setting,
                Number(results.Crossing(gain.Baseline)?.Value),
                Number(results.Crossing(gain.Shaped)?.Value),
                PaperResults.Text(results.Gain(gain)),
                $"{gain.PaperDb}",
            }
        );

    public void Write(string folder)
    {
        HtmlPage page = Opening();
        page.Heading("Figures");
        foreach (PaperFigure figure in PaperPlots.All)
        {
            CurvePlot plot = figure.Draw(results);
            page.Figure(plot, figure.Caption);
            OutputFiles.Replace(Path.Combine(folder, $"{figure.Name}.svg"), plot.ToSvg());
            OutputFiles.Replace(Path.Combine(folder, $"{figure.Name}.png"), plot.ToPng());
        }

        AddExamples(page);
        string counts = Csv.Table(
            ["mode", "channel", "snr_db", "seed", "frames", "errors", "fer"],
            results.Points.Select(point =>
                new object[]
                {
                    point.Mode,
                    point.Channel,
                    point.SnrDb,
                    results.Settings.Seed,
                    point.Frames,
                    point.Errors,
                    point.Count().Rate,
                }
            )
        );
        page.Heading("Every simulated curve")
            .Table(["Mode", "Channel", "Rate", "SNR, dB (95 % interval)", "Frames"], PaperCurves.All.Select(CurveRow))
            .Paragraph("To repeat a point, give its mode, channel, SNR, errors and seed to radio simulate.")
            .Download(CountsName, "text/csv", counts);
        OutputFiles.Replace(Path.Combine(folder, CountsName), counts);
        OutputFiles.Replace(Path.Combine(folder, PageName), page.ToString());
    }

    private static string Number(double? value) => value is double known ? $"{known:F2}" : "not reached";

    private static PaperExample ReadFromCurves(PaperResults results)
    {
        double? GainAt(int length) =>
            results
                .Gain(
                    PaperCurves.Gains.First(gain =>
                        gain.Baseline == PaperCurves.Ldpc[0] && gain.Shaped.Mode.Spec.BlockLength == length
                    )
                )
                ?.Value;
        IEnumerable<PaperCurve> shaped = PaperCurves.RateAgainstSnr.Where(curve => curve.Mode.IsShaped);
        return new(
            "Read from the LDPC curves",
            [
                new(
                    "Share of the gain at N = 162 that N = 54 has",
                    "0.95",
                    Number(GainAt(54) / GainAt(162)),
                    "The paper's own gains, 1.16 and 1.31 dB, give 0.89."
                ),
                new(
                    "Distance to the normal approximation at Rt 8/3, dB",
                    "1.4",
                    Number(results.GapToApproximation(PaperCurves.EightThirds))
                ),
                new(
                    "Largest such distance for Rt from 1 to 3, dB",
                    "under 1.5",
                    Number(shaped.Max(results.GapToApproximation))
                ),
            ]
        );
    }

    private HtmlPage Opening()
    {
        HtmlPage page = new HtmlPage("Enumerative sphere shaping: the paper, recomputed").Paragraph(
            "The paper is Gültekin, van Houtum, Koppelaar and Willems, "
                + "\"Enumerative Sphere Shaping for Wireless Communications with Short Packets\", arXiv 1903.10244. "
                + "Its values are quoted; all others were computed by this run, on the shapers and codecs that the radio uses. "
                + "The simulations have a known channel, exact LLRs with priors, and soft Viterbi or 50 sum-product iterations."
        );
        _ = results.IsQuick ? page.Warning(results.Method) : page.Paragraph(results.Method);
        return page.Heading($"Gains at a frame error rate of {results.Settings.TargetFer}")
            .Table(GainHeaders, GainRows);
    }

    private void AddExamples(HtmlPage page)
    {
        page.Heading("Numeric examples");
        foreach (PaperExample example in Examples)
        {
            page.Subheading(example.Title)
                .Table(
                    ["Quantity", "Paper", "Ours", "Note"],
                    example.Values.Select(value => new[] { value.Quantity, value.Paper, value.Ours, value.Note })
                );
        }

        page.Subheading("ESS on 16-ASK for the LDPC curves")
            .Table(["N", "Emax", "k", "Rs", "Average energy", "Shaping gain, dB"], PaperExamples.LdpcShapers());
        page.Subheading("The sphere for 8-ASK, N = 4 and Emax = 28")
            .Table(["Index", "Sequence", "Energy", "In use"], PaperExamples.SmallSphere());
    }

    private string[] CurveRow(PaperCurve curve) =>
        [
            $"{curve.Mode}",
            curve.Channel,
            $"{curve.Mode.Spec.Rate}",
            PaperResults.Text(results.Crossing(curve)),
            $"{results.Counts(curve).Sum(count => count.Trials)}",
        ];
}
