using Radio.Experiments;
using Radio.Host.Cli;
using Radio.Reports;

namespace Radio.Host.Commands;

/// <summary>Shows a running experiment on the terminal, and says how to carry on with one that ends early.</summary>
/// <param name="terminal">Where to write.</param>
/// <param name="resumeWords">The command's words after "radio experiment" that resume the run in a folder.</param>
internal sealed class ExperimentConsole(Terminal terminal, Func<string, IEnumerable<string>> resumeWords)
{
    private const int MillisecondsBetweenLogLines = 3000;

    /// <summary>Runs an experiment that reports to the given callback. <paramref name="prefix"/> starts each line.</summary>
    public ExperimentResult Run(Func<Action<ExperimentProgress>, ExperimentResult> run, string prefix = "")
    {
        using var status = new StatusLine(terminal, MillisecondsBetweenLogLines);
        ExperimentProgress? last = null;
        try
        {
            return run(progress =>
            {
                Show(status, prefix, progress, last?.Stage);
                last = progress;
            });
        }
        catch (OperationCanceledException) when (last is { Result: var kept })
        {
            throw new RunFailedException($"Stopped; finished points: {kept.FinishedLevels.Count()}. {CarryOn(kept)}");
        }
        catch (RunFailedException error) when (last is { Result: { Points.Count: > 0 } kept })
        {
            throw new RunFailedException($"{error.Message} {CarryOn(kept)}", error);
        }
    }

    private string CarryOn(ExperimentResult kept) =>
        $"Carry on with: radio experiment {string.Join(' ', resumeWords(kept.Folder).Select(ShellWords.Word))}";

    private void Show(StatusLine status, string prefix, ExperimentProgress progress, string? stageBefore)
    {
        (string stage, double fraction, ExperimentResult result) = progress;
        if (!WaitNotice.IsWait(stage))
        {
            string done = $": {result.Points.Count} of {result.Levels.Count} points, {100 * fraction:0} %";
            status.Show(prefix + stage + (result.Levels.Count == 0 || fraction == 1 ? "" : done));
        }
        else if (stage != stageBefore)
        {
            // A wait may last, so it gets a line of its own at once.
            status.Clear();
            terminal.Note(prefix + stage);
        }
    }
}
