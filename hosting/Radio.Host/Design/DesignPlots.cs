using Radio.Pas.Design;
using Radio.Reports;

namespace Radio.Host.Design;

internal static class DesignPlots
{
    /// <summary>Gap-to-capacity curves of one constellation and rate, each with its minimum marked.</summary>
    public static CurvePlot Gap(IReadOnlyList<GapCurve> curves)
    {
        double top = Math.Ceiling(2 * curves.Max(curve => curve.Uniform.GapDb) + 1) / 2;
        var plot = new CurvePlot("Entropy H(X), bits", "Gap to capacity, dB")
        {
            YRange = (0, top),
            Title = $"{curves[0].Ask}-ASK at {curves[0].Rate:0.###} bits a real dimension",
        };
        foreach ((int colour, GapCurve curve) in curves.Index())
        {
            plot.Add(
                $"{curve.Channel.Name}: {curve.GainDb:F2} dB gained at H(X) = {curve.Best.Entropy:F2}",
                curve.Points.Select(Point),
                CurveStyle.Line,
                colour
            );
            plot.Add("", [Point(curve.Best)], CurveStyle.Markers, colour);
        }

        return plot;
    }

    private static PlotPoint Point(Split split) => new(split.Entropy, split.GapDb);
}
