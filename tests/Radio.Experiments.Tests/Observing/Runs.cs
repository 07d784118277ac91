namespace Radio.Experiments.Tests;

/// <summary>Runs plans, each into a folder of its own.</summary>
internal sealed class Runs : IDisposable
{
    private int count;

    public TempFolder Folder { get; } = new();

    public ExperimentResult Run(string plan, ExperimentOptions? options = null) =>
        Run(ExperimentPlan.Parse(plan), options);

    public ExperimentResult Run(ExperimentPlan plan, ExperimentOptions? options = null) =>
        ExperimentRunner.Run(
            plan,
            (options ?? new()) with
            {
                Folder = options?.Folder ?? Folder.PathOf($"{++count}"),
            },
            CancellationToken.None
        );

    public void Dispose() => Folder.Dispose();
}
