using System.Globalization;

namespace Radio.Experiments;

/// <summary>A table of text, for a terminal or a page.</summary>
internal sealed record TextTable(IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<string>> Rows);

/// <summary>A run's numbers laid out for people.</summary>
internal static class ResultTables
{
    private const string Unknown = "-";

    public static TextTable Arms(ExperimentSummary summary)
    {
        var columns = new List<(string Header, Func<ArmSummary, string> Cell)>
        {
            ("Mode", arm => arm.Mode),
            ("Airtime µs", arm => Number(arm.AirtimeUs, "0.#")),
            ("Power dB", arm => Number(arm.PowerDb)),
            ("PAPR dB", arm => Number(arm.PaprDb)),
        };
        if (summary.Arms.Any(arm => Math.Abs(arm.ScaleDb) > 0.1))
        {
            columns.Add(("Scaled by dB", arm => Number(arm.ScaleDb)));
        }

        if (summary.SnrEstimated)
        {
            columns.AddRange(
                ("Back-off dB", arm => Number(arm.BackOffDb)),
                ("Clipped", arm => Number(arm.ClippedSamples, "0"))
            );
        }

        return new(
            ["Arm", .. columns.Select(column => column.Header)],
            [.. summary.Arms.Select((arm, i) => (string[])[$"{i + 1}", .. columns.Select(column => column.Cell(arm))])]
        );
    }

    /// <summary>A row for each level, with each arm's losses, and its error rate with the interval if <paramref name="intervals"/> is set.</summary>
    public static TextTable Points(ExperimentSummary summary, bool intervals)
    {
        IEnumerable<string> headers = summary.Arms.SelectMany(
            (_, i) => (string[])[$"Arm {i + 1} lost", intervals ? "FER (95 % interval)" : "FER"]
        );
        return new(
            ["SNR dB", .. Outside("Level dBFS"), "Sent", .. headers],
            [
                .. summary
                    .Arms[0]
                    .Points.Select(
                        (point, row) =>
                            (string[])
                                [
                                    Number(point.SnrDb),
                                    .. Outside(Number(point.LevelDb)),
                                    point.Cut ? $"{point.Sent} (cut)" : $"{point.Sent}",
                                    .. summary.Arms.SelectMany(arm => Cells(arm.Points[row])),
                                ]
                    ),
            ]
        );

        string[] Outside(string cell) => summary.SnrEstimated ? [cell] : [];

        string[] Cells(PointSummary point) =>
            [
                Number(point.Sent - point.Delivered, "0"),
                intervals && point.Fer is not null
                    ? $"{Rate(point.Fer)} ({Rate(point.FerLow)} to {Rate(point.FerHigh)})"
                    : Rate(point.Fer),
            ];
    }

    public static TextTable Gains(ExperimentSummary summary) =>
        new(
            ["Mode", "SNR at target, dB", "Gain over the first", "Ideal receiver's SNR, dB", "Ideal receiver's gain"],
            [
                .. summary.Arms.Zip(summary.Gains.Prepend(null), (arm, gain) =>
                    (string[])
                        [
                            arm.Mode,
                            Number(arm.SnrAtTargetDb),
                            gain?.Text() ?? "baseline",
                            Number(arm.IdealSnrAtTargetDb),
                            gain?.IdealText() ?? "baseline",
                        ]
                ),
            ]
        );

    public static string Rate(double? rate) => rate is 0 or 1 ? Number(rate, "0") : Number(rate, "0.0e0");

    private static string Number(double? value, string format = "0.00") =>
        value is double known
            ? (Math.Abs(known) < 0.005 && format == "0.00" ? 0 : known).ToString(format, CultureInfo.InvariantCulture)
            : Unknown;
}
