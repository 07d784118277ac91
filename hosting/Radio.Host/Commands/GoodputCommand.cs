using System.CommandLine;
using Radio.Experiments;
using Radio.Experiments.Goodput;
using Radio.Host.Cli;
using Radio.Host.Goodput;
using Radio.Simulation.Goodput;

namespace Radio.Host.Commands;

internal sealed class GoodputCommand : RadioCommand
{
    private readonly GoodputFlags flags = new();
    private readonly RadioFlags radioFlags = new();
    private readonly ThreadsFlag threads = new();
    private readonly Option<string> output = new("--out")
    {
        Description =
            "The folder for the results. The same command resumes from it. Default: a new one under ./results.",
    };

    public GoodputCommand()
        : base("goodput", "Measure how much power adaptive shaped links save over Wi-Fi's best MCS.")
    {
        foreach (Option option in flags.All.Concat([threads, output, .. radioFlags.All]))
        {
            Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        using var console = new GoodputConsole(terminal);
        string folder = console.Run(() =>
            radioFlags.AreGiven(arguments)
                ? RunOnRadio(arguments, terminal, console, stop)
                : Simulate(arguments, console, stop)
        );
        GoodputOutput.Publish(GoodputStore.Load(folder), folder, terminal);
        return Task.CompletedTask;
    }

    private string Simulate(ParseResult arguments, GoodputConsole console, CancellationToken stop)
    {
        GoodputSettings settings = flags.Read(arguments);
        int threadCount = threads.Read(arguments);
        using var store = GoodputStore.Open(arguments.GetValue(output), GoodputPlan.Of(settings));
        console.ShowProgress(store);
        GoodputSimulator.Run(settings, store.Result.Tallies, threadCount, Finished, stop);
        return store.Folder;

        void Finished(RunTally tally)
        {
            store.Add(tally);
            console.ShowProgress(store);
        }
    }

    private string RunOnRadio(ParseResult arguments, Terminal terminal, GoodputConsole console, CancellationToken stop)
    {
        GoodputSettings settings = RadioFlags.Fit(flags.Read(arguments), arguments);
        ExperimentPlan plan = radioFlags.ReadPlan(arguments, settings);
        ExperimentOptions options = radioFlags.ReadOptions(arguments) with
        {
            Folder = arguments.GetValue(output),
            Logger = new TerminalLogger(terminal),
        };
        if (plan.IqOut == "-")
        {
            throw new BadInputException("Standard output carries the results, so --iq-out cannot be '-'.");
        }

        if (plan.NamesTransport && plan.IdleRadioSettings() is string idle)
        {
            terminal.Warn(idle);
        }

        var goodput = new RadioGoodput(settings, options, stop)
        {
            Stage = console.ShowStage,
            Stored = console.ShowProgress,
        };
        return goodput.Run(plan);
    }
}
