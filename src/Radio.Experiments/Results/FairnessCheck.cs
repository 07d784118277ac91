namespace Radio.Experiments;

/// <summary>One thing that must hold for a gain to mean what it says.</summary>
internal sealed record FairnessCheck(string Name, bool Passed, string Finding)
{
    /// <summary>A difference in power goes straight into the gain. This is about the default experiment's interval.</summary>
    public const double PowerToleranceDb = 0.1;

    // A margin of choice over the scatter of the SNR estimate, which is rough near the lowest levels.
    private const double TrackingToleranceDb = 0.75;

    public static IEnumerable<FairnessCheck> All(ExperimentResult result, ExperimentSummary summary)
    {
        if (result.Sessions.Count > 0 && !result.Radios.Any() && result.GivenPlan.IdleRadioSettings() is string idle)
        {
            yield return new("Radio settings used", false, idle);
        }

        if (result.GivenPlan.Overclocked)
        {
            yield return new("Standard width", false, result.GivenPlan.OverclockWarning);
        }

        yield return Airtime(summary.Arms);
        if (result.Points.Count > 0)
        {
            yield return Power(summary.Arms);
        }

        if (summary.SnrEstimated)
        {
            yield return Clipping(summary.Arms);
        }

        if (result.Role != ExperimentRole.Transmit)
        {
            yield return Transport(result);
        }

        if (result.Points.Sum(point => point.Underflows) is > 0 and long underflows)
        {
            yield return new(
                "No underflows",
                false,
                $"The transmitting radio ran out of samples {underflows} times, which may have cut frames. A lower sample_rate may help."
            );
        }

        if (Tracking(result, summary) is FairnessCheck tracking)
        {
            yield return tracking;
        }

        if (ArmAdvice.For(result) is FairnessCheck advice)
        {
            yield return advice;
        }

        yield return Schedule(result);
    }

    private static FairnessCheck Airtime(IReadOnlyList<ArmSummary> arms)
    {
        bool equal = arms.All(arm => arm.AirtimeUs == arms[0].AirtimeUs);
        string airtimes = string.Join(", ", arms.Select(arm => $"{arm.AirtimeUs:0.#}"));
        return new(
            "Equal airtime",
            equal,
            equal
                ? $"Every arm's frame lasts {arms[0].AirtimeUs:0.#} µs."
                : $"The arms differ in airtime ({airtimes} µs), so the gain includes a difference in rate."
        );
    }

    private static FairnessCheck Power(IReadOnlyList<ArmSummary> arms)
    {
        double? spread = arms.Max(arm => arm.PowerDb) - arms.Min(arm => arm.PowerDb);
        return new(
            "Equal mean power",
            spread <= PowerToleranceDb,
            spread switch
            {
                null => "The transmitter's measurement of power never arrived.",
                <= PowerToleranceDb => $"The arms' mean powers are within {spread:0.000} dB.",
                _ => $"The arms differ in mean power by {spread:0.00} dB.",
            }
        );
    }

    private static FairnessCheck Clipping(IReadOnlyList<ArmSummary> arms)
    {
        bool none = arms.All(arm => arm.ClippedSamples == 0);
        return new(
            "No clipping",
            none,
            none
                ? "No transmitted sample reached full scale."
                : $"Transmitted samples were clipped ({string.Join(", ", arms.Select(arm => arm.ClippedSamples))} by arm). Raise back_off."
        );
    }

    private static FairnessCheck Transport(ExperimentResult result)
    {
        long gaps = result.Points.Sum(point => point.Gaps),
            samples = result.Points.Sum(point => point.DroppedSamples);
        return new(
            "No dropped samples",
            gaps == 0,
            gaps == 0
                ? "The transport dropped no samples."
                : $"The transport dropped {samples} samples in {gaps} gaps, and the frames in them count as lost. "
                    + "A lower sample_rate may help."
        );
    }

    // The gain is read along the level, which is a gain in SNR only while the one follows the other.
    private static FairnessCheck? Tracking(ExperimentResult result, ExperimentSummary summary)
    {
        double? highest = summary.Arms.Max(arm => arm.SnrAtTargetDb) - summary.SnrOffsetDb + 1;
        double[] offsets =
        [
            .. SnrAxis.Offsets(result.Points).Where(point => point.LevelDb <= highest).Select(point => point.OffsetDb),
        ];
        if (!summary.SnrEstimated || offsets.Length < 2)
        {
            return null;
        }

        double spread = offsets.Max() - offsets.Min();
        return new(
            "SNR follows the level",
            spread <= TrackingToleranceDb,
            spread <= TrackingToleranceDb
                ? $"Across the waterfall, the estimated SNR follows the transmit level within {spread:0.00} dB."
                : $"The estimated SNR strays {spread:0.0} dB from the transmit level across the waterfall. "
                    + "Distortion, drift or automatic gain is shaping the result."
        );
    }

    private static FairnessCheck Schedule(ExperimentResult result)
    {
        int cut = result.Points.Count(point => point.Cut);
        return new(
            "Whole schedule",
            result.IsComplete,
            result switch
            {
                { IsComplete: true } =>
                    $"All {result.Levels.Count} points are measured, the arms taking turns in seeded random order.",
                { Levels.Count: 0 } => "The run has not finished its first pass.",
                _ when cut > 0 => $"The link was cut during {cut} of {result.Levels.Count} points. "
                    + "Their missing frames count as lost, and the gain leaves those points out.",
                _ => $"Only {result.Points.Count} of {result.Levels.Count} points are measured.",
            }
        );
    }
}
