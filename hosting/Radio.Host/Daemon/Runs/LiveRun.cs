using Radio.Experiments;
using Radio.Link;
using Radio.Streaming;

namespace Radio.Host.Daemon;

/// <summary>One experiment on a thread of its own, and what can be said of it while it runs and after it ends.</summary>
internal sealed class LiveRun : IDisposable
{
    private readonly CancellationTokenSource cancel = new();
    private readonly string? label;
    private volatile ExperimentProgress? progress;
    private volatile RunState state = RunState.Running;
    private string? failure;

    /// <summary><paramref name="ended"/> is called on the run's thread, before the run stops counting as running.</summary>
    public LiveRun(ExperimentPlan plan, ExperimentOptions options, WarningLog log, Action ended)
    {
        (Id, label) = (Path.GetFileName(options.Folder!), plan.Label);
        Channel = ExperimentRunner.WithChannel(plan, options).Channel?.ToString();
        Completion = Worker.Start("radio experiment", () =>
        {
            RunState outcome = Run(plan, options with { Progress = report => progress = report });
            try
            {
                ended();
            }
            finally
            {
                state = outcome;
                log.Inform(
                    $"{Id} has {outcome.ToString().ToLowerInvariant()}{(failure is null ? "." : $": {failure}")}"
                );
            }
        });
    }

    public string Id { get; }

    public Task Completion { get; }

    /// <summary>The built-in channel that it runs on, if any.</summary>
    public string? Channel { get; }

    public bool IsRunning => state == RunState.Running;

    public RunView View(bool withResults)
    {
        (RunState now, ExperimentProgress? latest) = (state, progress);
        return new(
            Id,
            label,
            now,
            now == RunState.Finished ? 1 : Math.Round(latest?.Fraction ?? 0, 3),
            now == RunState.Running ? latest?.Stage ?? "starting" : failure,
            withResults && latest is not null ? ExperimentSummary.Of(latest.Result) : null
        );
    }

    public Task Stop()
    {
        cancel.Cancel();
        return Completion;
    }

    public void Dispose() => cancel.Dispose();

    // Whatever goes wrong in an experiment, the daemon carries on.
    private RunState Run(ExperimentPlan plan, ExperimentOptions options)
    {
        try
        {
            ExperimentResult result = ExperimentRunner.Run(plan, options, cancel.Token);
            progress = new("", 1, result);
            return result.IsComplete ? RunState.Finished : RunState.Stopped;
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            return RunState.Stopped;
        }
        catch (Exception error)
        {
            failure = (error as AggregateException)?.GetBaseException().Message ?? error.Message;
            return RunState.Failed;
        }
    }
}
