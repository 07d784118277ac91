using System.CommandLine;
using Radio.Host.Cli;
using Radio.Host.Daemon;
using Radio.Link;

namespace Radio.Host.Commands;

internal sealed class DaemonCommand : RadioCommand
{
    private readonly Option<string> file = new("--settings")
    {
        Description = $"The settings file. Default: {DaemonSource.DefaultFile} in this folder, if it is there.",
        HelpName = "FILE",
    };

    private readonly SettingFlags flags = new(DaemonOptions.All);

    public DaemonCommand()
        : base(
            "daemon",
            "Run the transceiver, with a dashboard and an HTTP API. With no radio and no IQ address it uses the built-in channel."
        )
    {
        foreach (Option option in flags.Options.Append(file))
        {
            Add(option);
        }
    }

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        string? path = arguments.GetValue(file)
            ?? (File.Exists(DaemonSource.DefaultFile) ? DaemonSource.DefaultFile : null);
        DaemonSettings settings = DaemonSettings.From(
            path is null ? new() : DaemonSource.FromFile(path),
            DaemonSource.FromEnvironment(Environment.GetEnvironmentVariables()),
            flags.Fill(new DaemonSource(), arguments)
        );
        NamedAddress?[] outputs = [settings.Link.IqOut, settings.Link.Record, settings.Link.Pcap];
        if (terminal.Json && outputs.FirstOrDefault(output => output?.Text == "-") is NamedAddress clash)
        {
            throw new BadInputException($"{clash.SettingName}: standard output cannot carry both this and --json.");
        }

        return DaemonHost.RunAsync(settings, terminal, stop);
    }
}
