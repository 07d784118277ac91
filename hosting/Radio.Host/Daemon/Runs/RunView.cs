using Radio.Experiments;

namespace Radio.Host.Daemon;

internal enum RunState
{
    Running,
    Finished,
    Stopped,
    Failed,
}

/// <summary>An experiment as the API shows it.</summary>
/// <param name="Id">The name of its folder.</param>
/// <param name="Label">From the plan.</param>
/// <param name="State">A stopped or failed run can be resumed.</param>
/// <param name="Progress">From 0 to 1.</param>
/// <param name="Detail">What a running experiment is doing, or why it failed.</param>
/// <param name="Results">What <c>radio experiment --json</c> prints, so far. Left out of the list.</param>
internal sealed record RunView(
    string Id,
    string? Label,
    RunState State,
    double Progress,
    string? Detail,
    ExperimentSummary? Results
);
