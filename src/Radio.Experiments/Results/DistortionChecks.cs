using Radio.Results;

namespace Radio.Experiments;

/// <summary>The checks that a gain is due to the modes and the channel, and not to the radios' faults.</summary>
internal static class DistortionChecks
{
    // An arm that loses this much meets distortion within 8 dB of all that it can bear.
    private const double LossNearFloorDb = 0.75;
    private const double FarAboveIdealDb = 1;

    // An error rate this share of the target's already moves the crossing.
    private const double FloorShareOfTarget = 0.25;

    public static IEnumerable<FairnessCheck> All(ExperimentResult result, IdealComparison comparison)
    {
        double target = result.GivenPlan.TargetFer;
        int[] arms = [.. Enumerable.Range(0, result.Arms.Count)];
        string cause = LikelyCause.Of(result);
        string[] dropped = [.. arms.Select(arm => Dropped(comparison, arm, target)).OfType<string>()];
        if (dropped.Length > 0)
        {
            yield return new(
                "Every point in the fit",
                false,
                $"Frames fail again above the waterfall, and the gain leaves those points out: {string.Join("; ", dropped)}. "
                    + "An overloaded receiver, a compressed amplifier or interference does that."
            );
        }

        if (comparison.Ideal.Count == 0)
        {
            yield break;
        }

        string[] floors = [.. arms.Select(arm => Floor(comparison, arm, target)).OfType<string>()];
        if (floors.Length > 0 || arms.All(arm => comparison.Loss(arm) is not null))
        {
            yield return new(
                "No error floor",
                floors.Length == 0,
                floors.Length == 0
                    ? "No arm shows signs of an error floor."
                    : $"An error floor is near: {string.Join("; ", floors)}. {cause}"
            );
        }

        foreach (int arm in arms.Skip(1))
        {
            if (comparison.Unexplained(arm) is Estimate rest)
            {
                yield return GainExplained(arm, rest, cause);
            }
        }
    }

    private static FairnessCheck GainExplained(int arm, Estimate rest, string cause)
    {
        bool matters = IdealComparison.Matters(rest);
        string change = rest.Value > 0 ? "inflates" : "lowers";
        return new(
            "Gain due to the channel",
            !matters,
            matters
                ? $"Distortion {change} the gain of arm {arm + 1} by {Math.Abs(rest.Value):0.00} dB, "
                    + $"against an ideal receiver on the same channel. {cause}"
                : $"The gain of arm {arm + 1} is the ideal receiver's, within {IdealComparison.ToleranceDb} dB or within chance."
        );
    }

    private static string? Dropped(IdealComparison comparison, int arm, double target)
    {
        string[] points =
        [
            .. Statistics.FailingAbove(comparison.Curve(arm), target).Select(point => $"{point.SnrDb:0.##}"),
        ];
        return points.Length == 0 ? null : $"arm {arm + 1} at {string.Join(", ", points)} dB";
    }

    private static string? Floor(IdealComparison comparison, int arm, double target)
    {
        Estimate? loss = comparison.Loss(arm);
        if (loss is { Low: > LossNearFloorDb } large)
        {
            return $"arm {arm + 1} needs {large.Value:0.0} dB more than an ideal receiver";
        }

        // Far enough above the ideal curve's end, an arm should do at least as well as that end.
        if (
            comparison.Curve(arm) is not [.., ErrorCount top]
            || comparison.IdealCurve(arm) is not [.., ErrorCount idealTop]
        )
        {
            return null;
        }

        double due = Math.Max(
            Statistics.ErrorRateInterval(idealTop.Errors, idealTop.Trials).High,
            FloorShareOfTarget * target
        );
        bool farAbove = top.SnrDb >= idealTop.SnrDb + FarAboveIdealDb;

        // Dropped samples have a warning of their own.
        bool whole = comparison.Scored[^1].Gaps == 0;
        return farAbove && whole && Statistics.ErrorRateInterval(top.Errors, top.Trials).Low > due
            ? $"arm {arm + 1} still loses {top.Errors} of {top.Trials} frames at {top.SnrDb:0.#} dB"
            : null;
    }
}
