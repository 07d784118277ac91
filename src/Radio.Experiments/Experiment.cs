namespace Radio.Experiments;

/// <summary>Runs experiments as <c>radio experiment</c> does, and reads what they stored.</summary>
public static class Experiment
{
    /// <summary>
    /// Runs a plan to the end, and writes its counts, plots and report. It never switches a radio's transmitter on, so a
    /// plan that would need a role for its device is refused.
    /// </summary>
    /// <param name="plan">The JSON of a plan file. "{}" is the default experiment on the built-in channel.</param>
    /// <param name="folder">Where the results go. It is made if need be, and must not hold a run.</param>
    /// <param name="cancel">Stops the run. The finished points stay in the folder.</param>
    /// <exception cref="BadInputException">The plan is wrong, or the folder is taken.</exception>
    /// <exception cref="RunFailedException">The link or the disk failed.</exception>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public static ExperimentOutcome Run(string plan, string folder, CancellationToken cancel = default)
    {
        ArgumentNullException.ThrowIfNull(plan);
        ArgumentNullException.ThrowIfNull(folder);
        return new(ExperimentRunner.Run(ExperimentPlan.Parse(plan), new() { Folder = folder }, cancel));
    }

    /// <summary>Reads a run of this or an earlier release, finished or not.</summary>
    /// <param name="path">The run's folder, or its results.jsonl.</param>
    /// <exception cref="BadInputException">There is no run there, or it is damaged.</exception>
    public static ExperimentOutcome Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(ExperimentResult.Load(path));
    }
}
