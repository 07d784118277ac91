using System.Diagnostics;
using Radio.Experiments;
using Radio.Experiments.Goodput;
using Radio.Host.Cli;

namespace Radio.Host.Goodput;

/// <summary>Shows a running goodput measurement, and says how to carry on with one that ends early.</summary>
internal sealed class GoodputConsole(Terminal terminal) : IDisposable
{
    private const int MillisecondsBetweenNotes = 10_000;

    private readonly StatusLine status = new(terminal, MillisecondsBetweenNotes);
    private readonly Stopwatch clock = new();
    private GoodputStore? store;
    private string? stage;
    private int earlier;
    private int total;

    private long Percent => 100L * store!.Count / total;

    private string CarryOn => $"The same command with --out {store!.Folder} resumes it.";

    /// <summary>Runs a measurement that calls the other methods, and returns its folder.</summary>
    public string Run(Func<string> measure)
    {
        try
        {
            return measure();
        }
        catch (OperationCanceledException error) when (store is not null)
        {
            throw new RunFailedException($"Stopped at {Percent} %. {CarryOn}", error);
        }
        catch (RunFailedException error) when (store is { Count: > 0 })
        {
            throw new RunFailedException($"{error.Message} {CarryOn}", error);
        }
        finally
        {
            status.Clear();
        }
    }

    public void ShowStage(string now)
    {
        if (!WaitNotice.IsWait(now))
        {
            status.Show(now);
        }
        else if (now != stage)
        {
            // A wait may last, so it gets a line of its own at once.
            status.Clear();
            terminal.Note(now);
        }

        stage = now;
    }

    /// <summary>Call before anything is added to the store, and after each addition.</summary>
    public void ShowProgress(GoodputStore now)
    {
        if (store is not null)
        {
            double secondsLeft = clock.Elapsed.TotalSeconds * (total - store.Count) / (store.Count - earlier);
            status.Show($"{Percent} % measured, about {secondsLeft:F0} s left");
            return;
        }

        (store, earlier, total) = (now, now.Count, now.Result.TalliesInAll);
        clock.Start();
        if (earlier > 0)
        {
            status.Clear();
            terminal.Note($"Resuming '{store.Folder}' at {Percent} %.");
        }
    }

    public void Dispose() => status.Dispose();
}
