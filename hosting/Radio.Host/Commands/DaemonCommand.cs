using System.CommandLine;
using Radio.Host.Cli;
using Radio.Host.Daemon;

namespace Radio.Host.Commands;

internal sealed class DaemonCommand : RadioCommand
{
    private readonly Option<string> file = new("--settings")
    {
        Description = $"The settings file. Default: {SettingValues.DefaultFile} in this folder, if it is there.",
        HelpName = "FILE",
    };

    // Every value is read as text, so that the file, the environment and the flags share one parser. A switch may stand alone.
    private readonly Dictionary<Setting, Option<string>> flags = Setting.All.ToDictionary(
        setting => setting,
        setting => new Option<string>(setting.Flag)
        {
            Description = setting.Description,
            HelpName = setting.Placeholder ?? "true|false",
            Arity = setting.Placeholder is null ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
        }
    );

    public DaemonCommand()
        : base(
            "daemon",
            "Run the transceiver, with a dashboard and an HTTP API. With no radio and no IQ address it uses the built-in channel."
        )
    {
        foreach (Option option in flags.Values.Append(file))
        {
            Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var values = new SettingValues();
        if (
            (arguments.GetValue(file) ?? (File.Exists(SettingValues.DefaultFile) ? SettingValues.DefaultFile : null))
            is string path
        )
        {
            values.AddFile(path);
        }

        values.AddEnvironment(Environment.GetEnvironmentVariables());
        foreach (
            (Setting setting, Option<string> flag) in flags.Where(pair => arguments.GetResult(pair.Value) is not null)
        )
        {
            string text = arguments.GetValue(flag) ?? bool.TrueString;

            // The parser would take a misspelt flag that follows a switch for its value.
            values.Add(
                setting,
                text.StartsWith("--", StringComparison.Ordinal) && setting.Placeholder is null
                    ? UnknownFlag(text)
                    : text,
                setting.Flag
            );
        }

        DaemonSettings settings = DaemonSettings.From(values);
        if (
            terminal.Json
            && new[] { settings.Link.IqOut, settings.Link.Record, settings.Link.Pcap }.FirstOrDefault(output =>
                output?.Text == "-"
            )
                is { } clash
        )
        {
            throw new BadInputException($"{clash.SettingName}: standard output cannot carry both this and --json.");
        }

        return DaemonHost.RunAsync(settings, values.Warnings, terminal, stop);
    }

    private string UnknownFlag(string typed) =>
        throw new BadInputException(
            $"Unknown option '{typed}'. Did you mean '{Input.KnownNames.Nearest(typed, Options.Select(option => option.Name))}'?"
        );
}
