using System.Globalization;
using Radio.Phy.Measuring;

namespace Radio.Experiments;

/// <summary>A table of text, for a terminal or a page.</summary>
internal sealed record TextTable(IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<string>> Rows);

/// <summary>A run's numbers laid out for people. Each table is a list of columns.</summary>
internal static class ResultTables
{
    private const string Unknown = "-";

    // A scale within the tolerance for equal power is not worth a column.
    private const double LeastScaleDb = FairnessCheck.PowerToleranceDb;

    public static TextTable Arms(ExperimentSummary summary)
    {
        IReadOnlyList<ArmSummary> arms = summary.Arms;
        List<Column> columns =
        [
            new("Arm", Enumerable.Range(1, arms.Count).Select(number => $"{number}")),
            new("Mode", arms.Select(arm => arm.Mode)),
            new("Airtime µs", arms.Select(arm => Number(arm.AirtimeUs, "0.#"))),
            new("Power dB", arms.Select(arm => Hundredths(arm.PowerDb))),
            new("PAPR dB", arms.Select(arm => Hundredths(arm.PaprDb))),
        ];
        if (arms.Any(arm => Math.Abs(arm.ScaleDb) > LeastScaleDb))
        {
            columns.Add(new("Scaled by dB", arms.Select(arm => Hundredths(arm.ScaleDb))));
        }

        if (arms.Any(arm => arm.AmplifierBackOffDb is not null))
        {
            columns.Add(new("Amplifier back-off dB", arms.Select(arm => Hundredths(arm.AmplifierBackOffDb))));
        }

        if (arms.Any(arm => arm.LossDb is not null))
        {
            columns.Add(new("Loss to ideal dB", arms.Select(arm => Hundredths(arm.LossDb))));
        }

        if (summary.SnrEstimated)
        {
            columns.Add(new("Back-off dB", arms.Select(arm => Hundredths(arm.BackOffDb))));
            columns.Add(new("Clipped", arms.Select(arm => Number(arm.ClippedSamples, "0"))));
        }

        return Table(columns);
    }

    /// <summary>A row for each level, with each arm's losses and error rate, and on request the rate's interval.</summary>
    public static TextTable Points(ExperimentSummary summary, bool intervals)
    {
        IReadOnlyList<PointSummary> levels = summary.Arms[0].Points;
        List<Column> columns = [new("SNR dB", levels.Select(point => Hundredths(point.SnrDb)))];
        if (summary.SnrEstimated)
        {
            columns.Add(new("Level dBFS", levels.Select(point => Hundredths(point.LevelDb))));
        }

        columns.Add(new("Sent", levels.Select(point => point.Cut ? $"{point.Sent} (cut)" : $"{point.Sent}")));
        foreach ((int index, ArmSummary arm) in summary.Arms.Index())
        {
            columns.Add(
                new($"Arm {index + 1} lost", arm.Points.Select(point => Number(point.Sent - point.Delivered, "0")))
            );
            columns.Add(
                intervals
                    ? new("FER (95 % interval)", arm.Points.Select(RateWithInterval))
                    : new("FER", arm.Points.Select(point => Rate(point.Fer)))
            );
        }

        return Table(columns);
    }

    /// <summary>The frames at the highest level, as they arrived: the link's noise is in their EVM.</summary>
    public static TextTable Measurement(ExperimentSummary summary)
    {
        IReadOnlyList<ModeQuality> modes = summary.Measurement;
        return Table([
            new("At the highest level", modes.Select(mode => mode.Mode)),
            new("EVM with noise dB", modes.Select(mode => Number(mode.EvmDb, "0.0"))),
            new("Limit", modes.Select(mode => Number(mode.EvmLimitDb, "0"))),
            new("Mask margin dB", modes.Select(mode => Number(mode.MaskMarginDb, "0.0"))),
            new("Image dB", modes.Select(mode => Number(mode.ImageDb, "0"))),
            new("Leakage dB", modes.Select(mode => Number(mode.LeakageDb, "0"))),
            new("Verdict", modes.Select(mode => mode.Verdict)),
        ]);
    }

    public static TextTable Gains(ExperimentSummary summary) =>
        Table([
            new("Mode", summary.Arms.Select(arm => arm.Mode)),
            new("SNR at target, dB", summary.Arms.Select(arm => Hundredths(arm.SnrAtTargetDb))),
            new("Gain over the first", summary.Gains.Select(gain => gain.Text()).Prepend("baseline")),
            new("Ideal receiver's SNR, dB", summary.Arms.Select(arm => Hundredths(arm.IdealSnrAtTargetDb))),
            new("Ideal receiver's gain", summary.Gains.Select(gain => gain.IdealText()).Prepend("baseline")),
        ]);

    public static string Rate(double? rate) => rate is 0 or 1 ? Number(rate, "0") : Number(rate, "0.0e0");

    private static string RateWithInterval(PointSummary point) =>
        point.Fer is null ? Unknown : $"{Rate(point.Fer)} ({Rate(point.FerLow)} to {Rate(point.FerHigh)})";

    // What rounds to zero has no sign.
    private static string Hundredths(double? value) => Number(value is > -0.005 and < 0.005 ? 0 : value, "0.00");

    private static string Number(double? value, string format) =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? Unknown;

    // The transmitting side has no gains, so its table of them ends with the baseline's row.
    private static TextTable Table(List<Column> columns)
    {
        string[][] cells = [.. columns.Select(column => column.Cells.ToArray())];
        int rows = cells.Min(column => column.Length);
        string[] Row(int index) => [.. cells.Select(column => column[index])];
        return new([.. columns.Select(column => column.Header)], [.. Enumerable.Range(0, rows).Select(Row)]);
    }

    private sealed record Column(string Header, IEnumerable<string> Cells);
}
