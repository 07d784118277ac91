using System.CommandLine;

namespace Radio.Host.Cli;

/// <summary>A subcommand. It returns when done, and reports failure by throwing; <see cref="CommandRunner"/> picks the exit code.</summary>
internal abstract class RadioCommand(string name, string description) : Command(name, description)
{
    /// <summary><paramref name="stop"/> fires on Ctrl-C or SIGTERM.</summary>
    public abstract Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop);
}
