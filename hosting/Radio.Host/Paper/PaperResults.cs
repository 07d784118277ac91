using Radio.Pas.Design;
using Radio.Results;

namespace Radio.Host.Paper;

/// <summary>The measured curves of a finished run, and what is read from them.</summary>
internal sealed class PaperResults(
    PaperSettings settings,
    IReadOnlyDictionary<PaperCurve, IReadOnlyList<ErrorCount>> curves,
    IReadOnlyList<PaperPoint> points
)
{
    private readonly Dictionary<PaperCurve, Estimate?> crossings = curves.ToDictionary(
        entry => entry.Key,
        entry => Statistics.SnrAtRate(entry.Value, settings.TargetFer)
    );

    public PaperSettings Settings => settings;

    public IReadOnlyList<PaperPoint> Points => points;

    public bool IsQuick => settings.Errors < PaperSettings.Full.Errors;

    /// <summary>How the counts were gathered, in a sentence or two.</summary>
    public string Method =>
        IsQuick
            ? $"A quick run: its statistics are coarser than a full run's, with {ErrorsAtEachPoint}. Read each value with its interval."
            : $"A full run, with {ErrorsAtEachPoint}.";

    private string ErrorsAtEachPoint =>
        $"{points.Min(point => point.Errors)} to {points.Max(point => point.Errors)} frame errors at each point";

    public IReadOnlyList<ErrorCount> Counts(PaperCurve curve) => curves[curve];

    /// <summary>The SNR at the target error rate; null if the points do not bracket it.</summary>
    public Estimate? Crossing(PaperCurve curve) => crossings[curve];

    public Estimate? Gain(PaperGain gain) =>
        Crossing(gain.Baseline) is Estimate baseline && Crossing(gain.Shaped) is Estimate shaped
            ? Statistics.Difference(baseline, shaped)
            : null;

    /// <summary>How far a curve shaped over its whole codeword is from the normal approximation for that length, in dB.</summary>
    public double? GapToApproximation(PaperCurve curve) =>
        Crossing(curve)?.Value
        - DesignChannel.Awgn.NormalApproximationSnrDb(curve.Rate, curve.Mode.Spec.BlockLength, settings.TargetFer);

    public static string Text(Estimate? estimate) =>
        estimate is Estimate known ? $"{known.Value:F2} ({known.Low:F2} to {known.High:F2})" : "not reached";
}
