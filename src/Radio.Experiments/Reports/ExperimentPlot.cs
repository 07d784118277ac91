using Radio.Reports;
using Radio.Results;

namespace Radio.Experiments;

/// <summary>Error rate against SNR for one run or several.</summary>
internal static class ExperimentPlot
{
    private const int LongestMode = 46;

    public static CurvePlot Of(IReadOnlyList<(ExperimentResult Result, ExperimentSummary Summary)> runs)
    {
        (ExperimentResult first, ExperimentSummary firstSummary) = runs[0];
        bool showLevels = runs.All(run => run.Summary.SnrOffsetDb is null);
        string axis =
            showLevels ? "Transmit level (dBFS)"
            : runs.Any(run => run.Summary.SnrEstimated)
                ? "SNR (dB): transmit level plus the receiver's estimate of the offset"
            : "SNR (dB)";
        string[] shared = SharedKeys([.. runs.SelectMany(run => run.Result.Arms).Select(arm => arm.Mode)]);
        string? title = (runs.Count == 1 ? first.GivenPlan.Label : null)
            ?? (shared.Length > 0 ? $"All arms: {string.Join(',', shared)}" : null);
        var plot = new CurvePlot(axis, "Frame error rate")
        {
            LogY = true,
            ReferenceY = first.GivenPlan.TargetFer,
            Title = title,
        };
        int colour = 0;
        foreach ((int run, (ExperimentResult result, ExperimentSummary summary)) in runs.Index())
        {
            for (int arm = 0; arm < result.Arms.Count; arm++, colour++)
            {
                string mode = string.Join(',', result.Arms[arm].Mode.Split(',').Except(shared));
                string name = runs.Count == 1 ? mode : $"{run + 1}. {PlotFont.Printable(result.Title, 24)}: {mode}";
                bool placed = result.Role != ExperimentRole.Transmit && (showLevels || summary.SnrOffsetDb is not null);
                plot.Add(
                    name,
                    Waterfall(placed ? result.Points : [], arm, summary.SnrOffsetDb ?? 0).Select(PlotPoint.Of),
                    CurveStyle.Measured,
                    colour
                );
                if (result.Ideal is not null && !showLevels)
                {
                    // A handful of errors would put a kink in a line that has no intervals to excuse it.
                    IEnumerable<ErrorCount> ideal = Waterfall(result.Ideal, arm, -ExperimentPlan.BuiltInNoiseDb)
                        .TakeWhile(count => count.Errors >= 5);
                    plot.Add(
                        runs.Count == 1 ? "the same, ideal receiver" : "",
                        ideal.Select(count => new PlotPoint(count.SnrDb, count.Rate)),
                        CurveStyle.Dashed,
                        colour
                    );
                }
            }
        }

        if (
            runs.Count == 1
            && firstSummary
                is {
                    Gains: [{ GainDb: double gain }],
                    Arms: [{ SnrAtTargetDb: double from }, { SnrAtTargetDb: double to }]
                }
        )
        {
            plot.AddSpan(from, to, first.GivenPlan.TargetFer, $"{gain:0.00} dB");
        }

        return plot;
    }

    // Long modes would be cut off in the legend just where they differ, so the keys that all of them have are left out there.
    private static string[] SharedKeys(string[] modes) =>
        modes.All(mode => mode.Length <= LongestMode)
            ? []
            : [.. modes[0].Split(',').Skip(1).Where(key => modes.All(mode => mode.Split(',').Contains(key)))];

    // Of the levels at which every frame is lost, only the highest is worth its room.
    private static IEnumerable<ErrorCount> Waterfall(IEnumerable<PointRecord> points, int arm, double offsetDb)
    {
        ErrorCount[] counts =
        [
            .. points
                .Where(point => !point.Cut)
                .Select(point => point.Count(arm, offsetDb))
                .OrderBy(count => count.SnrDb),
        ];
        return counts.Skip(Array.FindIndex(counts, count => count.Errors < count.Trials) - 1);
    }
}
