using System.CommandLine;
using Radio.Experiments;
using Radio.Host.Cli;
using Radio.Input;

namespace Radio.Host.Commands;

internal sealed class ExperimentCommand : RadioCommand
{
    private const string NextPlanFile = "next-plan.json";
    private const int MillisecondsBetweenLogLines = 3000;

    private readonly Argument<string?> planFile = new("PLAN.json")
    {
        Description = "A plan. Flags override it.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string[]> modes = new("--mode")
    {
        Description =
            "An arm; give it once for each. The first is the baseline. Default: uniform against ESS at 2.25 bits.",
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "The folder for the results. Default: a new one under ./results.",
    };
    private readonly Option<bool> resume = new("--resume")
    {
        Description = "Carry on with the run in the folder that --out names.",
    };
    private readonly Option<string> role = new("--role")
    {
        Description = "What this process does: transmit, receive or both. A radio needs it.",
    };
    private readonly Option<bool> firstPass = new("--first-pass")
    {
        Description = $"Only find the levels, and write them to {NextPlanFile}.",
    };
    private readonly Option<string> record = new("--record")
    {
        Description = "Keep the received samples in this file, to score them again.",
    };

    // Each sets the plan's key of the same name.
    private readonly Option<string>[] planFlags =
    [
        new("--snr") { Description = "The sweep in dB: 18, 16,17.5 or 16:0.5:20. Default: found by a first pass." },
        new("--frames")
        {
            Description = "Frames for each arm and point. Default: 200 divided by the target error rate.",
        },
        new("--payload") { Description = "Bytes in a frame, FCS included. Default: 200." },
        new("--channel")
        {
            Description = "The built-in channel, like hiperlan2-d,cfo=20k,bits=8. Default: awgn,cfo=20k.",
        },
        new("--seed") { Description = "Decides every random draw. Default: 1." },
        new("--target-fer") { Description = "The frame error rate at which the gain is read. Default: 1e-2." },
        new("--label") { Description = "A name for the run in reports." },
        new("--levels") { Description = "The sweep as transmit levels in dBFS, for a radio or an outside channel." },
        new("--iq-out") { Description = "Send samples to this address or file." },
        new("--iq-in") { Description = "Take samples from this address or recording." },
        new("--device") { Description = "A SoapySDR radio, like driver=uhd." },
        new("--frequency") { Description = "The radio's centre frequency." },
        new("--sample-rate") { Description = "Clock the samples at this rate. Default: 20M, or 40M for 40 MHz modes." },
        new("--rx-gain") { Description = "The radio's receive gain in dB." },
        new("--tx-gain") { Description = "The radio's transmit gain in dB." },
        new("--repeat")
        {
            Description = "Seconds by which the receiving role may start after the transmitting one. Default: 60.",
        },
    ];

    public ExperimentCommand()
        : base("experiment", "Measure how many dB each mode saves over the first, on a complete link.")
    {
        Arguments.Add(planFile);
        foreach (Option option in (Option[])[modes, .. planFlags, output, resume, role, firstPass, record])
        {
            Options.Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        ExperimentResult? stored = !arguments.GetValue(resume)
            ? null
            : ExperimentResult.Load(
                arguments.GetValue(output)
                    ?? throw new BadInputException("--resume needs --out with the folder of the run.")
            );
        ExperimentPlan shared = arguments.GetValue(planFile) is string path
            ? PlanFormat.Load(path)
            : stored?.GivenPlan ?? new();
        ExperimentPlan plan = ApplyFlags(arguments, shared);
        var options = new ExperimentOptions
        {
            Folder = arguments.GetValue(output),
            Resume = stored is not null,
            Role = ReadRole(arguments, plan, stored),
            Record = arguments.GetValue(record),
            Logger = new TerminalLogger(terminal),
        };
        bool samplesOnOutput = plan.IqOut == "-" || options.Record == "-";
        if (samplesOnOutput && terminal.Json)
        {
            throw new BadInputException("Standard output cannot carry both samples and --json.");
        }

        bool findLevels = arguments.GetValue(firstPass);
        plan = ExperimentRunner.WithChannel(plan, options).Validate();
        ExperimentResult result = Run(findLevels ? plan.ForFirstPass() : plan, options, terminal, stop);
        if (!samplesOnOutput)
        {
            ExperimentOutput.Print(ExperimentSummary.Of(result), terminal, tables: !findLevels);
        }

        if (findLevels && result.Role != ExperimentRole.Transmit)
        {
            // The other PC must not inherit a radio or an address that was given here as a flag.
            WriteNextPlan(
                plan with
                {
                    IqIn = shared.IqIn,
                    IqOut = shared.IqOut,
                    Radio = plan.Radio with { Device = shared.Radio.Device },
                },
                result,
                terminal
            );
        }

        terminal.Note($"Results are in {result.Folder}");
        return Task.CompletedTask;
    }

    private static ExperimentResult Run(
        ExperimentPlan plan,
        ExperimentOptions options,
        Terminal terminal,
        CancellationToken stop
    )
    {
        using var status = new StatusLine(terminal, MillisecondsBetweenLogLines);
        ExperimentProgress? last = null;
        try
        {
            return ExperimentRunner.Run(plan, options with { Progress = Show }, stop);
        }
        catch (OperationCanceledException) when (last is { Result: var kept })
        {
            throw new RunFailedException(
                $"Stopped; finished points: {kept.FinishedLevels.Count()}. Carry on with: radio experiment --resume --out {ShellWord(kept.Folder)}"
            );
        }

        void Show(ExperimentProgress progress)
        {
            // A wait may last, so it gets a line of its own at once.
            if (progress.Stage != last?.Stage && progress.Stage.StartsWith("waiting", StringComparison.Ordinal))
            {
                status.Clear();
                terminal.Note(progress.Stage);
            }
            else if (!progress.Stage.StartsWith("waiting", StringComparison.Ordinal))
            {
                status.Show(
                    progress.Result.Levels.Count == 0 || progress.Fraction == 1
                        ? progress.Stage
                        : $"{progress.Stage}: {progress.Result.Points.Count} of {progress.Result.Levels.Count} points, {100 * progress.Fraction:0} %"
                );
            }

            last = progress;
        }
    }

    private static string ShellWord(string text) =>
        text.All(c => char.IsAsciiLetterOrDigit(c) || c is '/' or '.' or '-' or '_')
            ? text
            : $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static void WriteNextPlan(ExperimentPlan plan, ExperimentResult result, Terminal terminal)
    {
        ExperimentPlan next = plan.WithSweep(LevelSearch.Choose(plan, result.Points));
        string path = Path.Combine(result.Folder, NextPlanFile);
        OutputFiles.Replace(path, next.ToText());
        string range = next.Snr is { } snr
            ? $"{snr[^1]} and {snr[0]} dB SNR"
            : $"{next.Levels![^1]} and {next.Levels[0]} dBFS";
        terminal.Note($"Frames start to fail between {range}. The plan for that sweep is {path}");
    }

    private ExperimentPlan ApplyFlags(ParseResult arguments, ExperimentPlan plan)
    {
        if (arguments.GetValue(modes) is { Length: > 0 } given)
        {
            plan = plan.WithModes(given);
        }

        Option<string>[] used = [.. planFlags.Where(flag => arguments.GetValue(flag) is not null)];
        return used.Count(flag => flag.Name is "--snr" or "--levels") < 2
            ? used.Aggregate(plan, (changed, flag) => changed.WithFlag(flag.Name, arguments.GetValue(flag)!))
            : throw new BadInputException("Give --snr or --levels, not both.");
    }

    // Resuming does not key a transmitter by itself.
    private ExperimentRole? ReadRole(ParseResult arguments, ExperimentPlan plan, ExperimentResult? stored) =>
        arguments.GetValue(role) is string typed
            ? Enum.Parse<ExperimentRole>(
                KnownNames.Resolve(typed, ["transmit", "receive", "both"], "role"),
                ignoreCase: true
            )
        : plan.NamesDevice && stored?.Role != ExperimentRole.Receive ? null
        : stored?.Role;
}
