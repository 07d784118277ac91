using System.Collections.Concurrent;
using Radio.Channels;
using Radio.Coding;
using Radio.Phy;
using Radio.Phy.Formats;
using Radio.Phy.Ofdm;
using Radio.Reports;
using Radio.Shaping;
using Radio.Simulation.Advice;

namespace Radio.Experiments;

/// <summary>
/// Whether a uniform and a shaped pas arm have the constellations and code rates that suit their fading channel. If not,
/// their gain says more of that choice than of shaping.
/// </summary>
internal static class ArmAdvice
{
    // Above the forecast's error for the convolutional code, which is the larger.
    private const double WorthSayingDb = 0.4;

    // Few, since every mode meets the same ones and only the differences count.
    private const int Draws = 2000;
    private const double LeastErrorRate = 0.005;
    private const int MostRemembered = 64;

    // A live run is summarised over and over.
    private static readonly ConcurrentDictionary<string, FairnessCheck?> Known = new();

    /// <summary>Null where there is nothing to judge: no such pair of arms, or a flat channel.</summary>
    public static FairnessCheck? For(ExperimentResult result)
    {
        ExperimentPlan plan = result.GivenPlan;
        if (plan.Channel is not null)
        {
            return For(plan);
        }

        return
            result.IsComplete
            && IsPair(plan)
            && MeasuredChannel.Of(result) is { IsFlat: false, SnrOffsetDb: not null } measured
            ? Judge(plan, new(measured.ToneGains(plan.Arms[0].Mode.Layout.Tones)))
            : null;
    }

    /// <summary>For the built-in channel, whose fading is known beforehand.</summary>
    public static FairnessCheck? For(ExperimentPlan plan)
    {
        if (plan.Channel?.Fading is not FadingModel fading || !IsPair(plan))
        {
            return null;
        }

        if (Known.Count > MostRemembered)
        {
            Known.Clear();
        }

        ToneMap map = plan.Arms[0].Mode.Layout.Tones;
        string key =
            $"{string.Join(' ', plan.Arms.Select(arm => arm.Mode))}{Flags(plan)} {fading.Source?.GetHashCode(StringComparison.Ordinal)}";
        return Known.GetOrAdd(key, _ => Judge(plan, new(fading, map, Draws, plan.Width / map.FftSize)));
    }

    // A uniform baseline and at least one shaped arm, all of one layout and rate.
    private static bool IsPair(ExperimentPlan plan)
    {
        Mode first = plan.Arms[0].Mode;
        bool IsAlike(Mode mode) =>
            mode.Format is PasFormat && mode.DataRate == first.DataRate && mode.Layout == first.Layout;
        return !first.IsShaped && plan.Arms.Any(arm => arm.Mode.IsShaped) && plan.Arms.All(arm => IsAlike(arm.Mode));
    }

    private static FairnessCheck? Judge(ExperimentPlan plan, ChannelDraws draws)
    {
        Mode[] modes = [.. plan.Arms.Select(arm => arm.Mode)];
        ModeSpec baseline = modes[0].Spec;
        Mode[] shapedArms = [.. modes.Where(mode => mode.IsShaped).Select(WithPlainEss).OfType<Mode>().Distinct()];
        if (shapedArms.Length == 0)
        {
            return null;
        }

        var uniforms = new ModeRanking(baseline, draws, plan.Payload, Math.Max(plan.TargetFer, LeastErrorRate));
        ModeRanking shapeds = uniforms with { Like = shapedArms[0].Spec };
        if (
            uniforms.Best(modes.Where(mode => !mode.IsShaped)) is not RankedMode uniform
            || shapeds.Best(shapedArms) is not RankedMode shaped
        )
        {
            return null;
        }

        RankedMode bestUniform = uniforms.Best(
            uniforms.Uniform(baseline.Rate).Where(mode => mode.DataRate == modes[0].DataRate),
            uniform
        )!;
        RankedMode bestShaped = shapeds.Best(shapeds.Shaped(baseline.Rate), shaped)!;
        string[] faults =
        [
            .. new[] { Fault("uniform", uniform, bestUniform), Fault("shaped", shaped, bestShaped) }.OfType<string>(),
        ];
        string finding =
            faults.Length == 0
                ? "No other constellation, code rate or number of shaped bits is expected to do much better."
                : $"The arms suit this channel badly: {string.Join(", and ", faults)}. "
                    + $"A better pair, with an expected gain of {bestUniform.SnrDb - bestShaped.SnrDb:0.0} dB: "
                    + $"radio experiment --mode {bestUniform.Mode} --mode {bestShaped.Mode}{Flags(plan)}";
        return new("Arms suit the channel", faults.Length == 0, finding);
    }

    // The shaper and its block length are the user's subject, so they are not held against an arm.
    private static Mode? WithPlainEss(Mode arm) =>
        Mode.TryCreate(
            arm.Spec.Unshaped.ShapedBy(ShaperKind.Ess, arm.Spec.Rate) with
            {
                GivenShapedBits = arm.Spec.GivenShapedBits,
            }
        );

    private static string? Fault(string kind, RankedMode arm, RankedMode best) =>
        arm.SnrDb - best.SnrDb < WorthSayingDb
            ? null
            : $"{kind} {Describe(arm.Mode)} needs about {arm.SnrDb - best.SnrDb:0.0} dB more than {Describe(best.Mode)}";

    private static string Describe(Mode mode) =>
        $"{mode.Modulation} at code rate {mode.CodeRate.Text()}"
        + (mode.IsShaped && mode.Spec.IsPartlyShaped ? $" with shaped-bits={mode.Spec.ShapedBits}" : "");

    private static string Flags(ExperimentPlan plan)
    {
        var usual = new ExperimentPlan();
        return (plan.Channel is null ? "" : $" --channel {ShellWords.Word($"{plan.Channel}")}")
            + (plan.Payload == usual.Payload ? "" : $" --payload {plan.Payload}")
            + (plan.TargetFer == usual.TargetFer ? "" : $" --target-fer {plan.TargetFer}")
            + (plan.Width == plan.Bandwidth ? "" : $" --bandwidth {plan.Width}")
            + (plan.Channel is null ? ", with this run's flags for the link" : "");
    }
}
