using System.CommandLine;
using Radio.Host.Cli;
using Radio.Host.Paper;
using Radio.Input;
using Radio.Results;

namespace Radio.Host.Commands;

internal sealed class PaperCommand : RadioCommand
{
    private readonly Option<bool> quick = new("--quick")
    {
        Description = "Count a tenth of the errors at each point: a shorter run, with coarser statistics.",
    };
    private readonly Option<string> output = new("--out")
    {
        Description =
            "The folder for the report. A run that was stopped there goes on. Default: a new folder in results/.",
    };
    private readonly Option<string> seed = new("--seed")
    {
        Description = "Seeds every simulation.",
        DefaultValueFactory = _ => "1",
    };
    private readonly ThreadsFlag threads = new();

    public PaperCommand()
        : base(
            "paper",
            "Recompute the examples and figures of the sphere-shaping paper into one report, its values beside ours."
        )
    {
        foreach (Option option in new Option[] { quick, output, seed, threads })
        {
            Options.Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        PaperSettings preset = arguments.GetValue(quick) ? PaperSettings.Quick : PaperSettings.Full;
        PaperSettings settings = preset with
        {
            Seed = Quantity.ParseInteger(arguments.GetRequiredValue(seed), seed.Name, 0, long.MaxValue),
        };
        int workers = threads.Read(arguments);
        string folder = OutputFiles.GivenOrNewFolder(arguments.GetValue(output), "paper");

        using var run = new PaperRun(folder, settings);
        terminal.Note(
            run.FinishedPoints == 0 ? $"Writing to {folder}." : $"Resuming {folder} after {run.FinishedPoints} points."
        );
        PaperResults results;
        try
        {
            results = run.Complete(workers, (curve, point) => ShowProgress(terminal, curve, point, settings), stop);
        }
        catch (OperationCanceledException stopped)
        {
            throw new RunFailedException(
                $"Stopped after {run.FinishedPoints} points. To go on, run the same command with --out {folder}.",
                stopped
            );
        }

        var report = new PaperReport(results);
        report.Write(folder);
        Show(terminal, report, results, Path.Combine(folder, PaperReport.PageName));
        return Task.CompletedTask;
    }

    // The points far up a waterfall take no time, and would only flood the terminal.
    private static void ShowProgress(Terminal terminal, int curve, PaperPoint point, PaperSettings settings)
    {
        if (point.Count().Rate < 10 * settings.TargetFer)
        {
            terminal.Note(
                $"[{curve + 1}/{PaperCurves.All.Count}] {point.Mode} on {point.Channel} at {point.SnrDb:F2} dB: "
                    + $"{point.Errors} errors in {point.Frames} frames"
            );
        }
    }

    private static void Show(Terminal terminal, PaperReport report, PaperResults results, string page)
    {
        terminal.WriteTable(PaperReport.GainHeaders, report.GainRows);
        terminal.WriteLine($"SNRs are for a frame error rate of {results.Settings.TargetFer}. {results.Method}");
        terminal.WriteLine($"Examples and figures: {page}");
        terminal.WriteJson(
            new
            {
                Report = page,
                Quick = results.IsQuick,
                results.Method,
                results.Settings.TargetFer,
                Examples = report.Examples.SelectMany(example =>
                    example.Values.Select(value => new
                    {
                        Example = example.Title,
                        value.Quantity,
                        value.Paper,
                        value.Ours,
                    })
                ),
                Curves = from curve in PaperCurves.All
                let crossing = results.Crossing(curve)
                select new
                {
                    Mode = $"{curve.Mode}",
                    curve.Channel,
                    SnrDb = crossing?.Value,
                    LowDb = crossing?.Low,
                    HighDb = crossing?.High,
                },
                Gains = from gain in PaperCurves.Gains
                let ours = results.Gain(gain)
                select new
                {
                    gain.Setting,
                    Baseline = $"{gain.Baseline.Mode}",
                    Mode = $"{gain.Shaped.Mode}",
                    GainDb = ours?.Value,
                    LowDb = ours?.Low,
                    HighDb = ours?.High,
                    gain.PaperDb,
                },
            }
        );
    }
}
