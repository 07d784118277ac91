using System.Globalization;
using Radio.Phy.Measuring;

namespace Radio.Experiments;

/// <summary>A paragraph for a paper, which says only what the run's own record says.</summary>
internal static class Methods
{
    public static string Of(ExperimentResult result, ExperimentSummary summary)
    {
        string?[] sentences =
        [
            Arms(result),
            Link(summary),
            Fairness(result, summary),
            Sweep(result, summary),
            Fit(result),
            Gains(result, summary),
            Amplifier(result, summary),
            Caveats(summary),
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string Arms(ExperimentResult result)
    {
        ExperimentPlan plan = result.GivenPlan;
        IEnumerable<string> arms = ArmNames.Of(plan).Zip(plan.Arms, (name, arm) => $"{name} (mode {arm.Name})");
        string version = result.Sessions is [.., SessionRecord last] ? $" {last.RadioVersion.Split('+')[0]}" : "";
        return $"We used Radio{version}, a software 802.11 OFDM transceiver, to send frames of {plan.Payload} bytes "
            + $"in a {plan.Width / 1e6:0.###} MHz channel with {string.Join("; and with ", arms)}.";
    }

    private static string Link(ExperimentSummary summary) =>
        $"The link was {summary.Link}."
        + string.Concat(summary.Radios.Select(radio => $" {(radio with { Peer = null }).Text}."));

    private static string Fairness(ExperimentResult result, ExperimentSummary summary)
    {
        string[] each = [.. summary.Arms.Select(arm => $"{arm.AirtimeUs:0.#}")];
        string airtimes = each.Distinct().Count() == 1 ? each[0] : $"{string.Join(", ", each[..^1])} and {each[^1]}";
        double? spread = summary.Arms.Max(arm => arm.PowerDb) - summary.Arms.Min(arm => arm.PowerDb);
        string power = spread is null
            ? ""
            : $", and their measured mean powers were within {Math.Ceiling(spread.Value * 100) / 100:0.00} dB";
        return $"The modes took turns frame by frame in random order (seed {result.GivenPlan.Seed}). Frames lasted {airtimes} µs{power}.";
    }

    private static string? Sweep(ExperimentResult result, ExperimentSummary summary)
    {
        if (result.Points is not [PointRecord lowest, ..])
        {
            return null;
        }

        double offset = summary.SnrOffsetDb ?? 0;
        string range = $"{lowest.LevelDb + offset:0.0} to {result.Points[^1].LevelDb + offset:0.0}";
        string axis = summary switch
        {
            { SnrOffsetDb: null } => $"levels of {range} dBFS",
            { SnrEstimated: true } => $"SNRs that the receiver estimated at {range} dB",
            _ => $"SNRs of {range} dB",
        };
        return $"The transmit level was lowered against fixed noise through {result.Points.Count} points, "
            + $"at {axis}, with {lowest.Sent} frames "
            + "for each mode and point. The receiver estimated timing, offsets, channel and noise from the samples alone, "
            + "and a frame counted as delivered only if all its bytes matched.";
    }

    private static string Fit(ExperimentResult result) =>
        $"The SNR at a frame error rate of {result.GivenPlan.TargetFer.ToString("0.#####", CultureInfo.InvariantCulture)} was read from a "
        + "maximum-likelihood probit fit to the points around it, with a 95 % profile-likelihood interval.";

    private static string? Gains(ExperimentResult result, ExperimentSummary summary)
    {
        IEnumerable<string> gains = ArmNames
            .Of(result.GivenPlan)
            .Skip(1)
            .Zip(summary.Gains, (name, gain) => $"{gain.Text()} for {name}");
        return summary.Gains.Count == 0 ? null : $"The gain over the first mode was {string.Join(", and ", gains)}.";
    }

    private static string? Amplifier(ExperimentResult result, ExperimentSummary summary) =>
        result.GivenPlan.NetGain
            ? "Each mode drove a simulated Rapp amplifier as hard as the spectral mask and the EVM limit of its "
                + $"{(result.GivenPlan.EvmLimit == EvmRule.Rate ? "data rate" : "modulation and code")} allowed, at back-offs of "
                + $"{string.Join(" and ", summary.Arms.Select(arm => $"{arm.AmplifierBackOffDb:0.00}"))} dB. "
                + $"The error rates were measured {(result.GivenPlan.Amplify ? "through" : "without")} that amplifier. "
                + string.Join(' ', summary.Gains.Select(NetGain.Text))
            : null;

    // Whoever pastes the paragraph must not lose these.
    private static string? Caveats(ExperimentSummary summary) =>
        summary.Warnings.Count == 0 ? null : $"The run gave these warnings: {string.Join(' ', summary.Warnings)}";
}
