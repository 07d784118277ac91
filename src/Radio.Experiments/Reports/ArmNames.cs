using System.Globalization;
using Radio.Coding;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Experiments;

/// <summary>Arms' names for a figure: the user's own, or like "64-QAM, rate 5/6, ESS, 54 Mbit/s".</summary>
internal static class ArmNames
{
    // These keys are in every name already.
    private static readonly string[] Told = ["qam", "code", "code-rate", "shaper", "rate"];

    /// <summary>A name for each arm. Arms that would share one get the keys in which they differ, or else their number.</summary>
    public static string[] Of(ExperimentPlan plan) => Across([plan]);

    /// <summary>Names for arms that change from plan to plan, from what stays the same.</summary>
    public static string[] Across(IReadOnlyList<ExperimentPlan> plans)
    {
        if (plans is not [ExperimentPlan first, ..])
        {
            return [];
        }

        string[] plain = [.. first.Arms.Select((_, arm) => first.Names.ElementAtOrDefault(arm) ?? Join(arm, Facts))];
        string[] keyed = Distinguish(plain, arm => Join(arm, (plan, mode) => OtherKeys(mode)));
        return Distinguish(keyed, arm => $"arm {arm + 1}");

        string Join(int arm, Func<ExperimentPlan, Mode, IEnumerable<string>> parts) =>
            string.Join(
                ", ",
                plans.Select(plan => parts(plan, plan.Arms[arm].Mode)).Aggregate((kept, next) => kept.Intersect(next))
            );
    }

    private static string[] Distinguish(string[] names, Func<int, string> suffix) =>
        [
            .. names.Select(
                (name, arm) =>
                    names.Count(other => other == name) > 1 && suffix(arm) is { Length: > 0 } more
                        ? $"{name}, {more}"
                        : name
            ),
        ];

    private static IEnumerable<string> Facts(ExperimentPlan plan, Mode mode)
    {
        yield return mode.Modulation;
        yield return $"rate {mode.CodeRate.Text()}";
        if (mode.Ldpc)
        {
            yield return "LDPC";
        }

        yield return Shaping(mode);
        yield return string.Create(
            CultureInfo.InvariantCulture,
            $"{mode.DataRate * plan.Width / mode.Bandwidth / 1e6:0.#} Mbit/s"
        );
    }

    private static string Shaping(Mode mode)
    {
        if (mode.Spec.Load is LoadSpec load)
        {
            bool isPartial = load.ShapedBits > 0 && load.ShapedBits < mode.Spec.BitsPerDimension - 1;
            return !load.IsShaped ? "uniform"
                : isPartial ? "partial ESS"
                : "ESS";
        }

        string shaper = ShapingKeys.Shaper.Text(mode.Spec) switch
        {
            "none" => "uniform",
            "laroia" => "Laroia's shaper",
            "shell" => "shell mapping",
            "weighted" => "weighted ESS",
            "ess" => "ESS",
            "oess" => "OESS",
            "ccdm" => "CCDM",
            var own => $"{own}",
        };
        return ModeText.Gives(mode.ToString(), "shaped-bits") ? $"partial {shaper}" : shaper;
    }

    private static IEnumerable<string> OtherKeys(Mode mode) =>
        mode.ToString().Split(',').Where(item => item != "pas" && !Told.Contains(item.Split('=')[0]));
}
