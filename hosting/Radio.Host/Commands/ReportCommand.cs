using System.CommandLine;
using Radio.Experiments;
using Radio.Experiments.Goodput;
using Radio.Host.Cli;
using Radio.Host.Goodput;
using Radio.Results;

namespace Radio.Host.Commands;

internal sealed class ReportCommand : RadioCommand
{
    private readonly Argument<string[]> runs = new("RUN")
    {
        Description =
            "The folder of an experiment or a goodput measurement, finished or not. Several experiments are compared.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "The folder for the page, plots and table. Default: a new one under ./results.",
    };

    public ReportCommand()
        : base("report", "Make a self-contained page, plots and a CSV table from one experiment or several.")
    {
        Arguments.Add(runs);
        Options.Add(output);
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        string[] paths = arguments.GetValue(runs)!;
        if (paths.Length > ExperimentReport.MaxRuns)
        {
            throw new BadInputException(
                $"A report compares at most {ExperimentReport.MaxRuns} runs, not {paths.Length}."
            );
        }

        string? given = arguments.GetValue(output);
        if (paths.Any(GoodputStore.IsIn))
        {
            GoodputResult goodput = paths is [string only]
                ? GoodputStore.Load(only)
                : throw new BadInputException("A goodput measurement is reported by itself. Name one folder.");
            RefuseExisting(given, GoodputReport.Files);
            GoodputOutput.Publish(goodput, OutputFiles.GivenOrNewFolder(given, "report"), terminal);
            return Task.CompletedTask;
        }

        ExperimentResult[] results = [.. paths.Select(ExperimentResult.Load)];
        RefuseExisting(given, ExperimentReport.Files);

        // A run that was stopped has no ideal curves yet.
        var report = new ExperimentReport(
            results.Select(result =>
                result is { Ideal: null, Points.Count: > 0, Role: not ExperimentRole.Transmit }
                    ? result.With(IdealSweep.Measure(result, stop))
                    : result
            )
        );
        string folder = OutputFiles.GivenOrNewFolder(given, "report");
        report.WriteFiles(folder);
        foreach (ExperimentSummary summary in report.Summaries)
        {
            ExperimentOutput.Print(summary, terminal, tables: true);
        }

        terminal.Note($"The report is {Path.Combine(folder, ExperimentReport.PageFile)}");
        return Task.CompletedTask;
    }

    private static void RefuseExisting(string? given, IEnumerable<string> files)
    {
        if (given is not null)
        {
            OutputFiles.RefuseExisting(given, files);
        }
    }
}
