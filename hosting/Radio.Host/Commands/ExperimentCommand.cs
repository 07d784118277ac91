using System.CommandLine;
using System.CommandLine.Parsing;
using Radio.Experiments;
using Radio.Host.Cli;
using Radio.Results;
using Radio.Settings;
using Radio.Simulation;

namespace Radio.Host.Commands;

internal sealed class ExperimentCommand : RadioCommand
{
    private const string NextPlanFile = "next-plan.json";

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
    private readonly Option<string[]> names = new("--name")
    {
        Description = "An arm's name in figures; give it once for each, in the arms' order.",
    };
    private readonly Option<string> vary = new("--vary")
    {
        Description =
            "Run one experiment for each value of a plan, channel or mode key: payload=100,200 or n=24:24:96.",
        HelpName = "KEY=VALUES",
    };
    private readonly Option<string> shard = new("--shard")
    {
        Description = "With --vary, run only part I of N of the values, into a folder that the parts share.",
        HelpName = "I/N",
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "The folder for the results. Default: a new one under ./results.",
    };
    private readonly Option<bool> resume = new("--resume")
    {
        Description = "Carry on with the run in the folder that --out names.",
    };
    private readonly Option<bool> firstPass = new("--first-pass")
    {
        Description = $"Only find the levels, and write them to {NextPlanFile}.",
    };
    private readonly Option<string> record = new("--record")
    {
        Description = "Keep the received samples in this file, to score them again.",
    };

    private readonly Option<string> frameLog = new("--frame-log")
    {
        Description = "Write a CSV row for each frame sent: arm, point, delivered, bit errors, SNR and EVM.",
        HelpName = "FILE",
    };
    private readonly PeerFlags peerFlags = new();
    private readonly SettingFlags planFlags = new(PlanFormat.Keys);

    public ExperimentCommand()
        : base("experiment", "Measure how many dB each mode saves over the first, on a complete link.")
    {
        Arguments.Add(planFile);
        Option[] own = [modes, names, vary, shard, output, resume, .. peerFlags.All, firstPass, record, frameLog];
        foreach (Option option in own.Concat(planFlags.Options))
        {
            Options.Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        string? resumed = arguments.GetValue(resume)
            ? arguments.GetValue(output)
                ?? throw new BadInputException("--resume needs --out with the folder of the run.")
            : null;
        if (arguments.GetValue(vary) is not null || Study.IsIn(resumed))
        {
            RunStudy(arguments, resumed is null ? null : Study.Load(resumed), terminal, stop);
        }
        else
        {
            RunOne(arguments, resumed is null ? null : ExperimentResult.Load(resumed), terminal, stop);
        }

        return Task.CompletedTask;
    }

    private void RunOne(ParseResult arguments, ExperimentResult? stored, Terminal terminal, CancellationToken stop)
    {
        if (arguments.GetValue(shard) is not null)
        {
            throw new BadInputException("--shard shares out the values of a study, so it needs --vary.");
        }

        ExperimentPlan shared = ReadPlan(arguments, stored?.GivenPlan);
        ExperimentPlan plan = ApplyFlags(arguments, shared);
        ExperimentOptions options = ReadOptions(arguments, plan, stored, terminal);
        bool samplesOnOutput = plan.IqOut == "-" || options.Record == "-";
        if (samplesOnOutput && terminal.Json)
        {
            throw new BadInputException("Standard output cannot carry both samples and --json.");
        }

        bool findLevels = arguments.GetValue(firstPass);
        plan = Complete(plan, options, terminal);
        ExperimentPlan toRun = findLevels ? plan.ForFirstPass() : plan;
        ExperimentResult result = new ExperimentConsole(terminal, folder => ResumeWords(arguments, folder)).Run(
            progress => ExperimentRunner.Run(toRun, options with { Progress = progress }, stop)
        );
        if (!samplesOnOutput)
        {
            ExperimentOutput.Print(ExperimentSummary.Of(result), terminal, tables: !findLevels);
        }

        if (findLevels && result.Role != ExperimentRole.Transmit)
        {
            // The other PC must not inherit a radio or an address that was given here as a flag.
            var radio = plan.Radio with { Device = shared.Radio.Device };
            WriteNextPlan(plan with { IqIn = shared.IqIn, IqOut = shared.IqOut, Radio = radio }, result, terminal);
        }

        terminal.Note($"Results are in {result.Folder}");
    }

    private void RunStudy(ParseResult arguments, Study? stored, Terminal terminal, CancellationToken stop)
    {
        ExperimentPlan plan = ApplyFlags(arguments, ReadPlan(arguments, stored?.Plan));
        ExperimentOptions options = ReadOptions(arguments, plan, stored: null, terminal);
        plan = Complete(plan, options, terminal);
        bool hasPeer = options.Peer is not null;
        bool talks =
            Roles.Choose(plan, options.AbilitiesFor(plan), options.Role, hasPeer) == ExperimentRole.Both || hasPeer;
        if (!talks || (options.Record ?? options.FrameLog) is not null || arguments.GetValue(firstPass))
        {
            throw new BadInputException(
                "A study needs both roles here or a --peer, and takes no --record, --frame-log or --first-pass."
            );
        }

        var study = new Study(
            plan,
            arguments.GetValue(vary) is string text ? Variation.Parse(text) : stored!.Variation
        );
        Shard? part = arguments.GetValue(shard) is string given ? Shard.Parse(given, shard.Name) : null;
        if (part is not null && options.Folder is null)
        {
            throw new BadInputException("--shard needs --out with the folder that the shards share.");
        }

        string folder = options.Folder ?? OutputFiles.NewFolder(OutputFiles.UsualParent, "study");
        study.Claim(folder, mayExist: stored is not null || part is not null);
        var console = new ExperimentConsole(terminal, _ => ResumeWords(arguments, folder));
        new StudyRun(study, folder, terminal).Run(part ?? Shard.Whole, options, console, stop);
    }

    private static ExperimentPlan Complete(ExperimentPlan plan, ExperimentOptions options, Terminal terminal)
    {
        plan = ExperimentRunner.WithChannel(plan, options).Validate();
        if (plan.IdleRadioSettings() is string idle)
        {
            terminal.Warn(idle);
        }

        return plan;
    }

    // The folder holds the plan, but not what keys a transmitter or names a file to write. A first pass holds only
    // its own short plan, so that needs the user's again.
    private IEnumerable<string> ResumeWords(ParseResult arguments, string folder)
    {
        bool whole = arguments.GetValue(firstPass);
        Option[] always = [peerFlags.Role, peerFlags.Peer, record, frameLog, shard];
        IEnumerable<string> flags =
            from given in arguments.CommandResult.Children.OfType<OptionResult>()
            where
                !given.Implicit
                && (
                    whole
                        ? !new Option[] { output, resume, peerFlags.Token }.Contains(given.Option)
                        : always.Contains(given.Option)
                )
            from value in given.Tokens.Select(word => word.Value).DefaultIfEmpty()
            from word in value is null ? [given.Option.Name] : new[] { given.Option.Name, value }
            select word;
        string[] file = whole && arguments.GetValue(planFile) is string path ? [path] : [];
        return [.. file, "--resume", "--out", folder, .. flags];
    }

    private ExperimentPlan ReadPlan(ParseResult arguments, ExperimentPlan? stored) =>
        arguments.GetValue(planFile) is string path ? PlanFormat.Load(path) : stored ?? new();

    private ExperimentOptions ReadOptions(
        ParseResult arguments,
        ExperimentPlan plan,
        ExperimentResult? stored,
        Terminal terminal
    ) =>
        new()
        {
            Folder = arguments.GetValue(output),
            Resume = stored is not null,
            Role = ReadRole(arguments, plan, stored),
            Record = arguments.GetValue(record),
            FrameLog = arguments.GetValue(frameLog),
            Peer = ReadPeer(arguments),
            Logger = new TerminalLogger(terminal),
        };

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

        plan = arguments.GetValue(names) is { Length: > 0 } own ? plan.WithNames(own) : plan;
        SettingsSource flags = planFlags.Fill(new SettingsSource(), arguments);
        return flags.OriginOf(nameof(PlanOptions.Snr)) is null || flags.OriginOf(nameof(PlanOptions.Levels)) is null
            ? plan.With(flags)
            : throw new BadInputException("Give --snr or --levels, not both.");
    }

    // Resuming does not key a transmitter by itself.
    private ExperimentRole? ReadRole(ParseResult arguments, ExperimentPlan plan, ExperimentResult? stored)
    {
        bool mustSay =
            arguments.GetValue(peerFlags.Peer) is not null
            || (plan.NamesDevice && stored?.Role != ExperimentRole.Receive);
        return peerFlags.ReadRole(arguments) ?? (mustSay ? null : stored?.Role);
    }

    private PeerAddress? ReadPeer(ParseResult arguments) =>
        arguments.GetValue(peerFlags.Peer) is not null && arguments.GetValue(firstPass)
            ? throw new BadInputException("With --peer the levels are found in the same run. Leave out --first-pass.")
            : peerFlags.ReadPeer(arguments);
}
