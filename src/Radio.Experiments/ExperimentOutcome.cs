namespace Radio.Experiments;

/// <summary>What an experiment's counts say. Read <see cref="Warnings"/> before quoting a gain.</summary>
public sealed class ExperimentOutcome
{
    private readonly ExperimentSummary summary;

    internal ExperimentOutcome(ExperimentResult result)
    {
        summary = ExperimentSummary.Of(result);
        TargetFer = result.GivenPlan.TargetFer;
        Arms =
        [
            .. summary.Arms.Select((arm, index) => new ArmOutcome(arm, summary.Gains.ElementAtOrDefault(index - 1))),
        ];
    }

    /// <summary>Whether every point is measured, and the link was cut in none.</summary>
    public bool IsComplete => summary.Complete;

    /// <summary>The frame error rate at which the arms are compared.</summary>
    public double TargetFer { get; }

    /// <summary>The plan's modes in order. The first is the baseline.</summary>
    public IReadOnlyList<ArmOutcome> Arms { get; }

    /// <summary>A line for each fairness check that failed, such as unequal airtime.</summary>
    public IReadOnlyList<string> Warnings => summary.Warnings;

    /// <summary>All of it, each point's counts included, as <c>radio experiment --json</c> prints it.</summary>
    public string ToJson() => summary.ToJson();
}
