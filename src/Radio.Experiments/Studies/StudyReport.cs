using System.Globalization;
using Radio.Reports;
using Radio.Results;

namespace Radio.Experiments;

/// <summary>A study's gains against its key, as a table, a plot and a page. Values still to run are left out.</summary>
internal sealed class StudyReport
{
    public const string PageFile = "study.html";

    private const string CsvFile = "study.csv";
    private const string PlotName = "study";

    // Values that span this ratio are easier to read on a logarithmic axis.
    private const double WideSpan = 20;

    private readonly Study study;
    private readonly Row[] rows;

    public StudyReport(Study study, IReadOnlyList<StudyPoint> points)
    {
        this.study = study;
        rows =
        [
            .. from point in points.Index()
            where point.Item.Result is not null
            select new Row(point.Index, point.Item.Value, point.Item.Result!, ExperimentSummary.Of(point.Item.Result!)),
        ];
        Missing = points.Count - rows.Length;
    }

    public static IReadOnlyList<string> Files { get; } = [PageFile, CsvFile, .. PlotFiles.Names(PlotName)];

    /// <summary>Values whose run has not finished.</summary>
    public int Missing { get; }

    private string Key => study.Variation.Key;

    private string AxisLabel =>
        Key switch
        {
            "n" => "Block length (amplitudes)",
            "payload" => "Payload (bytes)",
            "amplifier" => "Amplifier back-off (dB)",
            "rate" => "Rate (bits a dimension)",
            _ => Key,
        };

    private IEnumerable<(Row Row, int Arm, GainSummary Gain)> Gains =>
        rows.SelectMany(row => row.Summary.Gains.Select((gain, index) => (row, index + 1, gain)));

    public TextTable ToTable() =>
        new(
            [Key, "Mode", "Gain", "Ideal receiver's gain", "Warnings"],
            [
                .. Gains.Select(each =>
                    (string[])
                        [
                            each.Row.Value,
                            each.Gain.Mode,
                            each.Gain.Text(),
                            each.Gain.IdealText(),
                            $"{each.Row.Summary.Warnings.Count}",
                        ]
                ),
            ]
        );

    public void WriteFiles(string folder)
    {
        CurvePlot plot = ToPlot();
        OutputFiles.Replace(Path.Combine(folder, CsvFile), ToCsv());
        OutputFiles.Replace(Path.Combine(folder, PageFile), ToHtml(plot));
        plot.Save(folder, PlotName);
    }

    private string ToCsv()
    {
        (string Name, Func<Row, GainSummary, object?> Cell)[] columns =
        [
            ("key", (_, _) => Key),
            ("value", (row, _) => (object?)Variation.Number(row.Value) ?? row.Value),
            ("baseline", (row, _) => row.Summary.Arms[0].Mode),
            ("mode", (_, gain) => gain.Mode),
            ("target_fer", (_, gain) => gain.TargetFer),
            ("gain_db", (_, gain) => gain.GainDb),
            ("low_db", (_, gain) => gain.LowDb),
            ("high_db", (_, gain) => gain.HighDb),
            ("ideal_gain_db", (_, gain) => gain.IdealGainDb),
            ("net_gain_db", (_, gain) => gain.NetGainDb),
            ("warnings", (row, _) => string.Join(' ', row.Summary.Warnings)),
        ];
        return Csv.Table(
            columns.Select(column => column.Name),
            Gains.Select(each => columns.Select(column => column.Cell(each.Row, each.Gain)))
        );
    }

    private CurvePlot ToPlot()
    {
        IReadOnlyList<string> values = study.Variation.Values;
        double?[] numbers = [.. values.Select(Variation.Number)];
        bool numeric = numbers.All(number => number is not null);
        double[] places = [.. numbers.Select((number, index) => numeric ? number!.Value : index)];
        var plot = new CurvePlot(AxisLabel, "Gain (dB)")
        {
            Title = study.Plan.Label,
            LogX = numeric && places.Min() > 0 && places.Max() / places.Min() >= WideSpan,
            XTicks = [.. places.Zip(values)],
            ReferenceY = 0,
        };
        string[] names = ArmNames.Across([.. rows.Select(row => row.Result.GivenPlan)]);
        foreach (var arm in Gains.OrderBy(each => places[each.Row.Index]).GroupBy(each => each.Arm))
        {
            // A value whose gain was not reached leaves a gap.
            PlotPoint[] measured =
            [
                .. arm.Select(each => new PlotPoint(
                    places[each.Row.Index],
                    each.Gain.GainDb ?? double.NaN,
                    each.Gain.LowDb,
                    each.Gain.HighDb
                )),
            ];
            IEnumerable<PlotPoint> ideal = arm.Select(each => new PlotPoint(
                places[each.Row.Index],
                each.Gain.IdealGainDb ?? double.NaN
            ));
            plot.AddPieces(
                names[arm.Key],
                Pieces(measured),
                numeric ? CurveStyle.Measured : CurveStyle.Markers,
                arm.Key
            );
            plot.AddPieces("", numeric ? Pieces(ideal) : [], CurveStyle.Dashed, arm.Key);
        }

        return numeric && rows.Length > 1 ? plot.AddKey(ExperimentPlot.IdealLabel, CurveStyle.Dashed) : plot;
    }

    private static IEnumerable<PlotPoint[]> Pieces(IEnumerable<PlotPoint> points) =>
        CurvePlot.Split(points, (before, after) => double.IsFinite(before.Y + after.Y));

    private string ToHtml(CurvePlot plot)
    {
        var page = new HtmlPage(study.Plan.Label ?? $"Gain against {Key}");
        if (Missing > 0)
        {
            page.Warning($"{Missing} of {study.Variation.Values.Count} values have not finished.");
        }

        if (rows is [Row first, ..])
        {
            string baseline = ArmNames.Across([.. rows.Select(row => row.Result.GivenPlan)])[0];
            string target = first.Result.GivenPlan.TargetFer.ToString("0.#####", CultureInfo.InvariantCulture);
            string rate = Key == "target_fer" ? "" : $" at a frame error rate of {target}";
            page.Figure(plot, $"Gain over {baseline}{rate}. Bars are 95 % intervals.");
        }

        TextTable table = ToTable();
        page.Table(table.Headers, table.Rows);
        foreach (Row row in rows)
        {
            foreach (string warning in row.Summary.Warnings)
            {
                page.Warning($"{Key}={row.Value}: {warning}");
            }
        }

        if (rows is [Row example, ..])
        {
            page.Heading($"Methods, for {Key}={example.Value}").Paragraph(Methods.Of(example.Result, example.Summary));
        }

        return page.ToString();
    }

    private sealed record Row(int Index, string Value, ExperimentResult Result, ExperimentSummary Summary);
}
