using System.CommandLine;
using Radio.Experiments;
using Radio.Host.Cli;
using Radio.Results;
using Radio.Settings;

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

    private readonly Option<string> peer = new("--peer")
    {
        Description = "A daemon on another PC that takes the other role. Both gains and the levels are then found.",
        HelpName = "URL",
    };
    private readonly Option<string> token = new("--token")
    {
        Description = "The peer's token. Prefer RADIO_TOKEN, since other users can see flags.",
    };
    private readonly SettingFlags planFlags = new(PlanFormat.Keys);

    public ExperimentCommand()
        : base("experiment", "Measure how many dB each mode saves over the first, on a complete link.")
    {
        Arguments.Add(planFile);
        foreach (
            Option option in (Option[])
                [modes, output, resume, role, peer, token, firstPass, record, .. planFlags.Options]
        )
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
            Peer = ReadPeer(arguments),
            Logger = new TerminalLogger(terminal),
        };
        bool samplesOnOutput = plan.IqOut == "-" || options.Record == "-";
        if (samplesOnOutput && terminal.Json)
        {
            throw new BadInputException("Standard output cannot carry both samples and --json.");
        }

        bool findLevels = arguments.GetValue(firstPass);
        plan = ExperimentRunner.WithChannel(plan, options).Validate();
        if (plan.IdleRadioSettings() is string idle)
        {
            terminal.Warn(idle);
        }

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
            string withPeer = options.Peer is null ? "" : $" --peer {ShellWord(options.Peer.ToString())}";
            string keying =
                options.Role is { } own && (plan.NamesDevice || withPeer != "")
                    ? $" --role {own.ToString().ToLowerInvariant()}"
                    : "";
            throw new RunFailedException(
                $"Stopped; finished points: {kept.FinishedLevels.Count()}. "
                    + $"Carry on with: radio experiment --resume --out {ShellWord(kept.Folder)}{keying}{withPeer}"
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
                        : $"{progress.Stage}: {progress.Result.Points.Count} of {progress.Result.Levels.Count} "
                            + $"points, {100 * progress.Fraction:0} %"
                );
            }

            last = progress;
        }
    }

    private static string ShellWord(string text) =>
        text.All(c => char.IsAsciiLetterOrDigit(c) || c is '/' or '.' or '-' or '_' or ':')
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

        SettingsSource flags = planFlags.Fill(new SettingsSource(), arguments);
        return flags.OriginOf(nameof(PlanOptions.Snr)) is null || flags.OriginOf(nameof(PlanOptions.Levels)) is null
            ? plan.With(flags)
            : throw new BadInputException("Give --snr or --levels, not both.");
    }

    // Resuming does not key a transmitter by itself.
    private ExperimentRole? ReadRole(ParseResult arguments, ExperimentPlan plan, ExperimentResult? stored)
    {
        if (arguments.GetValue(role) is string typed)
        {
            return Roles.Parse(typed);
        }

        bool mustSay =
            arguments.GetValue(peer) is not null || (plan.NamesDevice && stored?.Role != ExperimentRole.Receive);
        return mustSay ? null : stored?.Role;
    }

    private PeerAddress? ReadPeer(ParseResult arguments)
    {
        if (arguments.GetValue(peer) is not string url)
        {
            return arguments.GetValue(token) is null ? null : throw new BadInputException("--token is for --peer.");
        }

        string? secret = (
            arguments.GetValue(token) ?? Environment.GetEnvironmentVariable(Setting.VariableOf("Token"))
        )?.Trim();
        return arguments.GetValue(firstPass)
            ? throw new BadInputException("With --peer the levels are found in the same run. Leave out --first-pass.")
            : PeerAddress.Parse(url, secret is "" ? null : secret);
    }
}
