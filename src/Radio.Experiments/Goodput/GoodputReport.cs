using System.Text.Json;
using System.Text.Json.Nodes;
using Radio.Reports;
using Radio.Results;
using Radio.Simulation.Goodput;

namespace Radio.Experiments.Goodput;

/// <summary>A goodput measurement as tables, plots and a page.</summary>
internal sealed class GoodputReport(GoodputResult result)
{
    public const string PageFile = "report.html";

    private const string CsvFile = "goodput.csv";
    private const string SummaryFile = "summary.json";
    private const string CurvesPlot = "goodput";
    private const string GainPlot = "gain";

    // Arms whose samples differ by more than this in mean power are not fairly compared.
    private const double PowerToleranceDb = 0.05;

    private readonly IReadOnlyList<GoodputGain>? undistorted = result.SummariseUndistorted()?.Gains;

    public static IReadOnlyList<string> Files { get; } =
    [PageFile, CsvFile, SummaryFile, .. PlotFiles.Names(CurvesPlot), .. PlotFiles.Names(GainPlot)];

    public GoodputSummary Summary { get; } = result.Summarise();

    public TextTable Curves =>
        new(
            ["SNR (dB)", .. Summary.Arms.Select(arm => arm.Name)],
            [
                .. Enumerable
                    .Range(0, Summary.Runs == 0 ? 0 : result.SnrsDb.Count)
                    .Select(point =>
                        (string[])
                            [
                                $"{Summary.Arms[0].Points[point].SnrDb:0.##}",
                                .. Summary.Arms.Select(arm => Cell(arm.Points[point])),
                            ]
                    ),
            ]
        );

    /// <summary>Both ends of a real link, and how often it sent; nothing for a simulation.</summary>
    public IEnumerable<string> LinkLines =>
        result.Radio is RadioRecord radio
            ?
            [
                .. radio.Setup.Stations.Select(station => station.Text),
                $"A burst every {1e3 * radio.IntervalSeconds:0.#} ms.",
            ]
            : [];

    public IEnumerable<string> GainSentences =>
        Summary.Gains.Select((gain, arm) => Sentence(gain) + DistortionShare(gain, undistorted?[arm]));

    public IEnumerable<string> Warnings
    {
        get
        {
            if (Summary.Runs < Plan.Runs)
            {
                yield return $"Only {Summary.Runs} of {Plan.Runs} runs have finished.";
            }

            foreach (string warning in result.Radio?.Warnings(Plan.SnrDb) ?? [])
            {
                yield return warning;
            }

            foreach (
                ArmCurve arm in Summary.Arms.Where(arm => arm.PowerDb - Summary.Arms[0].PowerDb > PowerToleranceDb)
            )
            {
                yield return $"{arm.Name} sent {arm.PowerDb - Summary.Arms[0].PowerDb:F2} dB more power than the baseline, "
                    + "which its gain includes.";
            }
        }
    }

    private GoodputPlan Plan => result.Plan;

    /// <summary>The summary, and for a real link its gains without distortion.</summary>
    public JsonNode ToJson(JsonSerializerOptions format)
    {
        JsonNode fields = JsonSerializer.SerializeToNode(Summary, format)!;
        if (undistorted is not null)
        {
            fields["undistorted_gains"] = JsonSerializer.SerializeToNode(undistorted, format);
        }

        return fields;
    }

    public void WriteFiles(string folder)
    {
        (CurvePlot curves, CurvePlot? gains) = (PlotCurves(), PlotGains());
        OutputFiles.Replace(Path.Combine(folder, CsvFile), ToCsv());
        OutputFiles.Replace(Path.Combine(folder, SummaryFile), ToJson(Journal.JsonFormat).ToJsonString() + "\n");
        OutputFiles.Replace(Path.Combine(folder, PageFile), ToHtml(curves, gains));
        curves.Save(folder, CurvesPlot);
        gains?.Save(folder, GainPlot);
    }

    private static string Cell(GoodputPoint point) => $"{point.GoodputMbps:F1} ({100 * point.Fer:F1} %)";

    private static string Interval(GoodputGain gain) =>
        gain.LowDb is null ? "too few runs for an interval" : $"95 %: {gain.LowDb:F2} to {gain.HighDb:F2}";

    private static string DistortionShare(GoodputGain gain, GoodputGain? without) =>
        gain.GainDb is not null && without?.GainDb is double explained
            ? $" Without distortion: {explained:F2} dB ({Interval(without)})."
            : "";

    private string Sentence(GoodputGain gain)
    {
        if (gain.GainDb is not double saved)
        {
            return $"{gain.Name} and {Plan.Arms[0]} cover no common goodput, so there is no gain. Give a wider range of SNRs.";
        }

        return $"{gain.Name} saves {saved:F2} dB over {Plan.Arms[0]} ({Interval(gain)}), "
            + $"from {gain.FromMbps:F0} to {gain.ToMbps:F0} Mbit/s.";
    }

    private string ToCsv() =>
        Csv.Table(
            ["arm", "snr_db", "goodput_mbps", "low_mbps", "high_mbps", "fer", "frames"],
            from arm in Summary.Arms
            from point in arm.Points
            select (object?[])
                [arm.Name, point.SnrDb, point.GoodputMbps, point.LowMbps, point.HighMbps, point.Fer, point.Frames]
        );

    // The arms share their fading, so their own intervals would hide differences that are certain. The table has them.
    private CurvePlot PlotCurves()
    {
        var plot = new CurvePlot("Mean SNR (dB)", "Goodput (Mbit/s)") { Legend = LegendPlace.UpperLeft };
        foreach (ArmCurve arm in Summary.Arms)
        {
            plot.Add(arm.Name, arm.Points.Select(point => new PlotPoint(point.SnrDb, point.GoodputMbps)));
        }

        return plot;
    }

    private CurvePlot? PlotGains()
    {
        var plot = new CurvePlot("Goodput (Mbit/s)", $"Power saved over {Plan.Arms[0]} (dB)") { ReferenceY = 0 };
        foreach ((int index, ArmCurve arm) in Summary.Arms.Index().Skip(1))
        {
            IEnumerable<(double Goodput, double GainDb)> distances = arm.ToCurve().Distances(Summary.Arms[0].ToCurve());
            plot.Add(
                arm.Name,
                distances.Select(each => new PlotPoint(each.Goodput, each.GainDb)),
                CurveStyle.Line,
                index
            );
        }

        return Summary.Gains.Any(gain => gain.GainDb is not null) ? plot : null;
    }

    private string ToHtml(CurvePlot curves, CurvePlot? gains)
    {
        var page = new HtmlPage("Goodput of adaptive links");
        foreach (string warning in Warnings)
        {
            page.Warning(warning);
        }

        foreach (string sentence in GainSentences)
        {
            page.Paragraph(sentence);
        }

        page.Figure(curves, "Goodput against mean SNR. All arms met the same fading.");
        if (gains is not null)
        {
            page.Figure(gains, "The horizontal distance to the baseline's curve. Each gain is the mean of its line.");
        }

        page.Heading("Goodput in Mbit/s, and frames lost").Table(Curves.Headers, Curves.Rows);
        page.Download(CsvFile, "text/csv", ToCsv());
        return page.Heading("Methods").Paragraph(GoodputMethods.Of(result, Summary)).ToString();
    }
}
