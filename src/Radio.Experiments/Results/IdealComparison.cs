using Radio.Results;

namespace Radio.Experiments;

/// <summary>A run against the ideal receiver on the same channel: each arm's loss, and the parts of each gain.</summary>
internal sealed class IdealComparison
{
    /// <summary>A smaller difference between two gains is not worth a word.</summary>
    public const double ToleranceDb = 0.25;

    // Takes a 95 % interval to 99.5 %, since every run of every study is tested.
    private const double Widening = 1.43;

    private readonly ExperimentResult result;
    private readonly double target;

    public IdealComparison(ExperimentResult result)
    {
        this.result = result;
        target = result.GivenPlan.TargetFer;
        OffsetDb = SnrAxis.Of(result);
        Scored = result.Role == ExperimentRole.Transmit ? [] : [.. result.Points.Where(point => !point.Cut)];

        // Without a measurement, an outside channel's ideal curves are for white noise and compare with nothing.
        bool sameChannel = result.GivenPlan.Channel is not null || result.IdealBasis?.SnrOffsetDb is not null;
        Ideal = sameChannel ? result.Ideal ?? [] : [];
    }

    /// <summary>SNR minus level, for the run's own points.</summary>
    public double? OffsetDb { get; }

    public IReadOnlyList<PointRecord> Scored { get; }

    /// <summary>Empty unless the ideal receiver has run on this run's channel.</summary>
    public IReadOnlyList<PointRecord> Ideal { get; }

    public static Estimate? Gain(IReadOnlyList<PointRecord> points, int arm, double target) =>
        Statistics.Gain(
            points.Select(point => point.Count(0)),
            points.Select(point => point.Count(arm)),
            target,
            level => points.First(point => point.LevelDb == level).Arms[arm].LostWithBaseline ?? 0
        );

    /// <summary>Whether a difference passes the tolerance, and chance cannot have made it out of nothing.</summary>
    public static bool Matters(Estimate difference)
    {
        double towardsZero =
            difference.Value > 0 ? difference.Value - difference.Low : difference.High - difference.Value;
        return Math.Abs(difference.Value) > Math.Max(ToleranceDb, Widening * towardsZero);
    }

    /// <summary>An arm's errors against SNR.</summary>
    public ErrorCount[] Curve(int arm) =>
        [.. Scored.Select(point => point.Count(arm, OffsetDb ?? 0)).OrderBy(point => point.SnrDb)];

    public ErrorCount[] IdealCurve(int arm) =>
        [.. Ideal.Select(point => point.Count(arm, -ExperimentPlan.BuiltInNoiseDb)).OrderBy(point => point.SnrDb)];

    public Estimate? Loss(int arm) =>
        Minus(Statistics.SnrAtRate(Curve(arm), target), Statistics.SnrAtRate(IdealCurve(arm), target));

    /// <summary>The gain less the ideal one.</summary>
    public Estimate? Unexplained(int arm) => Minus(Gain(Scored, arm, target), Gain(Ideal, arm, target));

    public ArmSummary AddLoss(ArmSummary summary, int arm)
    {
        Estimate? loss = Loss(arm);
        return summary with
        {
            LossDb = ExperimentSummary.Round(loss?.Value),
            LossLowDb = ExperimentSummary.Round(loss?.Low),
            LossHighDb = ExperimentSummary.Round(loss?.High),
        };
    }

    public GainSummary Explain(GainSummary summary, int arm)
    {
        Estimate? unexplained = Unexplained(arm);
        Estimate? ideal = Gain(Ideal, arm, target);
        Estimate? white = Gain(result.IdealBasis?.White ?? [], arm, target);
        string[] sentences = [.. new[] { Parts(ideal, unexplained), Fading(ideal, white, arm) }.OfType<string>()];
        return summary with
        {
            DistortionGainDb = ExperimentSummary.Round(unexplained?.Value),
            DistortionLowDb = ExperimentSummary.Round(unexplained?.Low),
            DistortionHighDb = ExperimentSummary.Round(unexplained?.High),
            WhiteNoiseGainDb = ExperimentSummary.Round(white?.Value),
            Explanation = sentences.Length == 0 ? null : string.Join(' ', sentences),
        };
    }

    private static Estimate? Minus(Estimate? a, Estimate? b) =>
        (a, b) is ({ } first, { } second) ? Statistics.Difference(first, second) : null;

    private static string? Parts(Estimate? ideal, Estimate? unexplained) =>
        (ideal, unexplained) is ({ } channel, { } rest)
            ? $"The channel explains {ExperimentSummary.Round(channel.Value):0.00} dB of the gain, "
                + $"and distortion {rest.Value:0.00} ({rest.Low:0.00} to {rest.High:0.00})."
            : null;

    private string? Fading(Estimate? ideal, Estimate? white, int arm)
    {
        if (Minus(ideal, white) is not Estimate change || !Matters(change))
        {
            return null;
        }

        string inWhiteNoise = $"In white noise the ideal gain is {white!.Value.Value:0.00} dB";
        if (change.Value > 0)
        {
            return $"{inWhiteNoise}: multipath adds {change.Value:0.00} dB to it.";
        }

        bool weakerCode = result.GivenPlan.Arms[arm].Mode.CodeRate > result.GivenPlan.Arms[0].Mode.CodeRate;
        string reason = weakerCode
            ? " This arm's higher code rate leaves it less diversity against faded subcarriers."
            : "";
        return $"{inWhiteNoise}: multipath takes {-change.Value:0.00} dB of it away.{reason}";
    }
}
