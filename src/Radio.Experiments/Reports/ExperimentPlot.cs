using Radio.Reports;
using Radio.Results;

namespace Radio.Experiments;

/// <summary>Error rate against SNR for one run or several.</summary>
internal static class ExperimentPlot
{
    public const string IdealLabel = "Ideal receiver";

    // A handful of errors would put a kink in a line that has no intervals to excuse it.
    private const int FewestIdealErrors = 5;

    public static CurvePlot Of(IReadOnlyList<(ExperimentResult Result, ExperimentSummary Summary)> runs)
    {
        (ExperimentResult first, ExperimentSummary firstSummary) = runs[0];
        bool showLevels = runs.All(run => run.Summary.SnrOffsetDb is null);
        string snr = runs.Any(run => run.Summary.SnrEstimated)
            ? "SNR (dB): transmit level plus the receiver's estimate of the offset"
            : "SNR (dB)";
        var plot = new CurvePlot(showLevels ? "Transmit level (dBFS)" : snr, "Frame error rate")
        {
            LogY = true,
            ReferenceY = first.GivenPlan.TargetFer,
            Title = runs.Count == 1 ? first.GivenPlan.Label : null,
        };
        int colour = 0;
        foreach ((int run, (ExperimentResult result, ExperimentSummary summary)) in runs.Index())
        {
            string prefix = runs.Count == 1 ? "" : $"{run + 1}. {PlotFont.Printable(result.Title, 24)}: ";
            bool placed = result.Role != ExperimentRole.Transmit && (showLevels || summary.SnrOffsetDb is not null);
            foreach ((int arm, string name) in ArmNames.Of(result.GivenPlan).Index())
            {
                IEnumerable<ErrorCount[]> measured = Waterfall(
                    placed ? result.Points : [],
                    arm,
                    summary.SnrOffsetDb ?? 0
                );
                plot.AddPieces(
                    prefix + name,
                    measured.Select(piece => piece.Select(PlotPoint.Of)),
                    CurveStyle.Measured,
                    colour
                );
                plot.AddPieces("", showLevels ? [] : IdealCurve(result, arm), CurveStyle.Dashed, colour++);
            }
        }

        if (!showLevels && runs.Any(run => run.Result.Ideal is not null))
        {
            plot.AddKey(IdealLabel, CurveStyle.Dashed);
        }

        if (runs.Count == 1 && firstSummary.Gains is [{ GainDb: double gain }])
        {
            AddGain(plot, firstSummary, gain);
        }

        return plot;
    }

    private static void AddGain(CurvePlot plot, ExperimentSummary summary, double gain)
    {
        if (summary.Arms is [{ SnrAtTargetDb: double from }, { SnrAtTargetDb: double to }])
        {
            plot.AddSpan(from, to, summary.Gains[0].TargetFer, $"{gain:0.00} dB");
        }
    }

    private static IEnumerable<IEnumerable<PlotPoint>> IdealCurve(ExperimentResult result, int arm) =>
        Waterfall(result.Ideal ?? [], arm, -ExperimentPlan.BuiltInNoiseDb)
            .Select(piece => piece.TakeWhile(count => count.Errors >= FewestIdealErrors))
            .Select(piece => piece.Select(count => new PlotPoint(count.SnrDb, count.Rate)));

    /// <summary>The stretches of an arm's curve that a line may join.</summary>
    private static IEnumerable<ErrorCount[]> Waterfall(IEnumerable<PointRecord> points, int arm, double offsetDb)
    {
        ErrorCount[] counts =
        [
            .. points
                .Where(point => !point.Cut)
                .Select(point => point.Count(arm, offsetDb))
                .OrderBy(count => count.SnrDb),
        ];

        // Of the levels at which every frame is lost, only one that starts the line is worth its room.
        bool[] joins = CurveGaps.Joins(counts);
        int firstAlive = Array.FindIndex(counts, count => count.Errors < count.Trials);
        int firstShown = firstAlive > 0 && joins[firstAlive] ? firstAlive - 1 : firstAlive;
        IEnumerable<(ErrorCount Count, bool Joined)> shown = counts.Zip(joins).Skip(firstShown);
        return CurvePlot
            .Split(shown, (_, next) => next.Joined)
            .Select(piece => piece.Select(point => point.Count).ToArray());
    }
}
