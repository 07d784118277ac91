using Radio.Channels;
using Radio.Reports;
using Radio.Results;

namespace Radio.Experiments;

/// <summary>One run, or several compared, as a page, a plot and a table.</summary>
internal sealed class ExperimentReport(IEnumerable<ExperimentResult> results)
{
    public const int MaxRuns = 16;
    public const string PageFile = "report.html";
    public const string PlanFile = "plan.json";

    public const string SummaryFile = "summary.json";

    private const string CsvFile = "points.csv";
    private const string MethodsFile = "methods.txt";
    private const string PlotName = "plot";

    private readonly (ExperimentResult Result, ExperimentSummary Summary)[] runs =
    [
        .. results.Select(result => (result, ExperimentSummary.Of(result))),
    ];

    /// <summary>What <see cref="WriteFiles"/> writes.</summary>
    public static IReadOnlyList<string> Files { get; } = [PageFile, CsvFile, MethodsFile, .. PlotFiles.Names(PlotName)];

    /// <summary>What a run writes beside its results file. All of it follows from that file.</summary>
    public static IReadOnlyList<string> OwnFiles { get; } = [PlanFile, SummaryFile, ChannelFile.MeasuredName, .. Files];

    public IEnumerable<ExperimentSummary> Summaries => runs.Select(run => run.Summary);

    public static void WriteOwnFiles(ExperimentResult result)
    {
        var report = new ExperimentReport([result]);
        OutputFiles.Replace(Path.Combine(result.Folder, PlanFile), result.Plan.ToText());
        OutputFiles.Replace(Path.Combine(result.Folder, SummaryFile), report.runs[0].Summary.ToJson() + "\n");
        if (result.Role != ExperimentRole.Transmit)
        {
            report.WriteFiles(result.Folder);
        }

        if (MeasuredChannel.Of(result) is MeasuredChannel channel)
        {
            OutputFiles.Replace(Path.Combine(result.Folder, ChannelFile.MeasuredName), channel.ToFile());
        }
    }

    public void WriteFiles(string folder)
    {
        OutputFiles.Replace(Path.Combine(folder, CsvFile), ToCsv());
        OutputFiles.Replace(Path.Combine(folder, PageFile), ToHtml());
        OutputFiles.Replace(
            Path.Combine(folder, MethodsFile),
            string.Join("\n", runs.Select(run => Methods.Of(run.Result, run.Summary) + "\n"))
        );
        ToPlot().Save(folder, PlotName);
    }

    public CurvePlot ToPlot() => ExperimentPlot.Of(runs);

    public string ToCsv() =>
        Csv.Table(
            [
                "run",
                "receiver",
                "arm",
                "mode",
                "snr_db",
                "level_db",
                "sent",
                "delivered",
                "fer",
                "fer_low",
                "fer_high",
                "dropped_samples",
                "cut",
            ],
            runs.SelectMany(run =>
                Rows(run.Result, run.Result.Points, run.Summary.SnrOffsetDb, ideal: false)
                    .Concat(Rows(run.Result, run.Result.Ideal ?? [], -ExperimentPlan.BuiltInNoiseDb, ideal: true))
            )
        );

    public string ToHtml()
    {
        var page = new HtmlPage(runs.Length == 1 ? runs[0].Result.Title : $"{runs.Length} experiments compared");
        foreach ((int index, (ExperimentResult result, ExperimentSummary summary)) in runs.Index())
        {
            string run = runs.Length == 1 ? "" : $"{index + 1}. {result.Title}: ";
            string[] names = ArmNames.Of(result.GivenPlan);
            foreach ((GainSummary gain, string name) in summary.Gains.Zip(names[1..]))
            {
                page.Paragraph(
                    $"{run}Gain of “{name}” over “{names[0]}” at a frame error rate of "
                        + $"{gain.TargetFer:0.#####}: {gain.Text()}."
                );
            }

            page.Paragraph($"{run}Link: {summary.Link}.");
            foreach (StationRecord station in summary.Radios)
            {
                page.Paragraph($"{run}{station.Text}.");
            }

            foreach (string warning in summary.Warnings)
            {
                page.Warning(run + warning);
            }
        }

        CurvePlot plot = ToPlot();
        page.Figure(
            plot,
            "Bars are 95 % intervals; points without errors are left out. Dashed: "
                + "the same frames at a receiver that knows the timing and the channel, without the radio's faults."
        );
        page.Download($"{PlotName}.svg", "image/svg+xml", plot.ToSvg());
        page.Download($"{PlotName}.pdf", "application/pdf", plot.ToPdf());
        page.Download(CsvFile, "text/csv", ToCsv());
        foreach ((int index, (ExperimentResult result, ExperimentSummary summary)) in runs.Index())
        {
            if (runs.Length > 1)
            {
                page.Heading($"{index + 1}. {result.Title}");
            }

            AddDetails(page, runs.Length > 1 ? page.Subheading : page.Heading, result, summary);
        }

        return page.ToString();
    }

    private static void AddDetails(
        HtmlPage page,
        Func<string, HtmlPage> heading,
        ExperimentResult result,
        ExperimentSummary summary
    )
    {
        if (result.Role != ExperimentRole.Transmit)
        {
            AddTable(
                $"Gain at a frame error rate of {result.GivenPlan.TargetFer:0.#####}",
                ResultTables.Gains(summary)
            );
            foreach (GainSummary gain in summary.Gains.Where(gain => gain.Notes().Any()))
            {
                page.Paragraph($"{gain.Mode}: {string.Join(' ', gain.Notes())}");
            }
        }

        AddTable("Arms", ResultTables.Arms(summary));
        if (summary.Measurement.Count > 0)
        {
            AddTable("Signal quality", ResultTables.Measurement(summary));
        }

        heading("Fairness checks")
            .Table(
                ["Check", "Result", "Finding"],
                summary.Checks.Select(check =>
                    (string[])[check.Name, check.Passed ? "passed" : "FAILED", check.Finding]
                )
            );
        AddTable("Points", ResultTables.Points(summary, intervals: true));
        if (summary is { SnrEstimated: true, SnrOffsetDb: double offset })
        {
            page.Paragraph(
                "The true SNR is unknown outside the built-in channel. "
                    + $"The axis is the transmit level plus {offset:0.00} dB, "
                    + "one offset from the receiver's estimates for all arms. "
                    + (
                        result.IdealBasis?.Responses is int responses
                            ? $"The ideal curves are for {responses} measured responses and the noise between the frames."
                            : "The ideal curves assume white noise alone."
                    )
            );
        }

        heading("Methods").Paragraph(Methods.Of(result, summary));
        AddTable("Settings", SettingsTable.Of(result));

        void AddTable(string title, TextTable table) => heading(title).Table(table.Headers, table.Rows);
    }

    private static IEnumerable<object?[]> Rows(
        ExperimentResult result,
        IEnumerable<PointRecord> points,
        double? offsetDb,
        bool ideal
    ) =>
        from arm in Enumerable.Range(0, result.Arms.Count)
        from point in points.OrderBy(point => point.LevelDb)
        let row = PointSummary.Of(point, arm, offsetDb)
        select new object?[]
        {
            result.Title,
            ideal ? "ideal" : "measured",
            arm + 1,
            result.Arms[arm].Mode,
            row.SnrDb,
            ideal ? null : row.LevelDb,
            row.Sent,
            row.Delivered,
            row.Fer,
            row.FerLow,
            row.FerHigh,
            point.DroppedSamples,
            point.Cut ? 1 : 0,
        };
}
