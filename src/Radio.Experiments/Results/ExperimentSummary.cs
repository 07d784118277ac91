using System.Text.Json;
using System.Text.Json.Serialization;
using Radio.Phy.Measuring;
using Radio.Results;

namespace Radio.Experiments;

/// <summary>What a run's counts say. This is the object that --json prints.</summary>
internal sealed record ExperimentSummary
{
    private const int Decimals = 3;

    private static readonly JsonSerializerOptions JsonFormat = new(Journal.JsonFormat)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.Never,
    };

    public int Version { get; } = ExperimentResult.Version;

    public string? Label { get; init; }

    public required string Folder { get; init; }

    public required ExperimentRole Role { get; init; }

    /// <summary>Whether every point is measured and none was cut.</summary>
    public required bool Complete { get; init; }

    /// <summary>Whether the channel was the built-in one or the virtual radio's.</summary>
    public required bool Simulated { get; init; }

    /// <summary>What the run was measured on, in words.</summary>
    public required string Link { get; init; }

    public required IReadOnlyList<StationRecord> Radios { get; init; }

    /// <summary>SNR minus level in dBFS.</summary>
    public required double? SnrOffsetDb { get; init; }

    /// <summary>Whether that offset comes from the receiver rather than from the built-in channel's known noise.</summary>
    public required bool SnrEstimated { get; init; }

    public required long DroppedSamples { get; init; }

    /// <summary>The quality of each mode's frames at the highest level; empty on the built-in channel.</summary>
    public IReadOnlyList<ModeQuality> Measurement { get; init; } = [];

    public required IReadOnlyList<ArmSummary> Arms { get; init; }

    public required IReadOnlyList<GainSummary> Gains { get; init; }

    public IReadOnlyList<string> Warnings => [.. Checks.Where(check => !check.Passed).Select(check => check.Finding)];

    [JsonIgnore]
    public IReadOnlyList<FairnessCheck> Checks { get; private init; } = [];

    public static ExperimentSummary Of(ExperimentResult result)
    {
        ExperimentPlan plan = result.GivenPlan;
        double? offset = SnrAxis.Of(result);
        var ideal = new IdealComparison(result);
        PointRecord[] scored = [.. ideal.Scored];
        LinkDescription link = LinkDescription.Of(result);
        var summary = new ExperimentSummary
        {
            Simulated = link.Simulated,
            Link = link.Text,
            Radios = result.Stations,
            Measurement = result.Survey?.Seen.Quality ?? [],
            Label = plan.Label,
            Folder = result.Folder,
            Role = result.Role,
            Complete = result.IsComplete,
            SnrOffsetDb = Round(offset),
            SnrEstimated = plan.Channel is null,
            DroppedSamples = result.Points.Sum(point => point.DroppedSamples),
            Arms =
            [
                .. Enumerable
                    .Range(0, result.Arms.Count)
                    .Select(arm => ideal.AddLoss(Summarise(result, scored, arm, offset), arm)),
            ],
            Gains =
                result.Role == ExperimentRole.Transmit
                    ? []
                    :
                    [
                        .. Enumerable
                            .Range(1, result.Arms.Count - 1)
                            .Select(arm => NetGain.Add(ideal.Explain(Gain(result, scored, arm), arm), result, arm)),
                    ],
        };
        return summary with
        {
            Checks = [.. FairnessCheck.All(result, summary), .. DistortionChecks.All(result, ideal)],
        };
    }

    /// <summary>To a thousandth of a dB. Adding zero turns -0 into 0.</summary>
    public static double? Round(double? decibels) =>
        decibels is double value ? Math.Round(value, Decimals) + 0.0 : null;

    public string ToJson() => JsonSerializer.Serialize(this, JsonFormat);

    private static ArmSummary Summarise(ExperimentResult result, PointRecord[] scored, int arm, double? offset)
    {
        SentPower[] powers = [.. result.Points.Select(point => point.Arms[arm].Power).OfType<SentPower>()];
        double? power =
            powers.Length == 0 ? null : Decibels.FromPower(powers.Average(sent => Decibels.ToPower(sent.MeanDb)));
        bool[] joins = CurveGaps.Joins([.. result.Points.Select(point => point.Count(arm))]);
        return new(
            result.Arms[arm].Mode,
            result.Arms[arm].AirtimeUs,
            Round(power),
            result.Arms[arm].ScaleDb,
            Round(powers.Average(sent => (double?)sent.PaprDb)),
            Round(powers.Max(sent => (double?)sent.PeakDb)),
            result.GivenPlan.Channel is null ? Round(-result.Levels.Max(level => (double?)level) - power) : null,
            powers.Sum(sent => sent.ClippedSamples),
            Round(Crossing(scored) + offset),
            Round(Crossing(result.Ideal ?? []) - ExperimentPlan.BuiltInNoiseDb),
            [
                .. result.Points.Zip(joins, (point, joined) =>
                    PointSummary.Of(point, arm, offset) with
                    {
                        Joined = joined,
                    }
                ),
            ]
        )
        {
            AmplifierBackOffDb = result.Arms[arm].Drive?.BackOffDb,
            AmplifierBound = result.Arms[arm].Drive?.Bound,
            Name = ArmNames.Of(result.GivenPlan)[arm],
        };

        double? Crossing(IEnumerable<PointRecord> points) =>
            Statistics.SnrAtRate(points.Select(point => point.Count(arm)), result.GivenPlan.TargetFer)?.Value;
    }

    private static GainSummary Gain(ExperimentResult result, PointRecord[] scored, int arm)
    {
        double target = result.GivenPlan.TargetFer;
        Estimate? gain = IdealComparison.Gain(scored, arm, target);
        Estimate? ideal = IdealComparison.Gain(result.Ideal ?? [], arm, target);
        return new(
            result.Arms[arm].Mode,
            target,
            Round(gain?.Value),
            Round(gain?.Low),
            Round(gain?.High),
            Round(ideal?.Value),
            Round(ideal?.Low),
            Round(ideal?.High)
        );
    }
}
