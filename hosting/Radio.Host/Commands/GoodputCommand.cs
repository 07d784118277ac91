using System.CommandLine;
using System.Diagnostics;
using Radio.Experiments.Goodput;
using Radio.Host.Cli;
using Radio.Host.Goodput;
using Radio.Input;
using Radio.Simulation;
using Radio.Simulation.Goodput;

namespace Radio.Host.Commands;

internal sealed class GoodputCommand : RadioCommand
{
    private const int MillisecondsBetweenNotes = 10_000;

    private readonly GoodputFlags flags = new();
    private readonly Option<string> threads = new("--threads")
    {
        Description = "Threads to use; one for each core unless given.",
    };
    private readonly Option<string> output = new("--out")
    {
        Description =
            "The folder for the results. The same command resumes from it. Default: a new one under ./results.",
    };

    public GoodputCommand()
        : base("goodput", "Measure how much power adaptive shaped links save over Wi-Fi's best MCS.")
    {
        foreach (Option option in flags.All.Concat([threads, output]))
        {
            Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        GoodputSettings settings = flags.Read(arguments);
        int threadCount = arguments.GetValue(threads) is string text
            ? (int)Quantity.ParseInteger(text, threads.Name, 1, SimulationSettings.MostThreads)
            : Environment.ProcessorCount;
        using var store = GoodputStore.Open(arguments.GetValue(output), GoodputPlan.Of(settings));
        (int earlier, int total) = (store.Count, settings.Runs * settings.Arms.Count * settings.SnrsDb.Count);
        if (earlier > 0)
        {
            terminal.Note($"Resuming '{store.Folder}' at {100L * earlier / total} %.");
        }

        using var status = new StatusLine(terminal, MillisecondsBetweenNotes);
        var clock = Stopwatch.StartNew();
        try
        {
            GoodputSimulator.Run(settings, store.Result.Tallies, threadCount, Finished, stop);
        }
        catch (OperationCanceledException error)
        {
            throw new RunFailedException(
                $"Stopped at {100L * store.Count / total} %. The same command with --out {store.Folder} resumes it.",
                error
            );
        }

        status.Clear();
        GoodputOutput.Publish(store.Result, store.Folder, terminal);
        return Task.CompletedTask;

        void Finished(RunTally tally)
        {
            store.Add(tally);
            double secondsLeft = clock.Elapsed.TotalSeconds * (total - store.Count) / (store.Count - earlier);
            status.Show($"{100L * store.Count / total} % measured, about {secondsLeft:F0} s left");
        }
    }
}
