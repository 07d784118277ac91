using System.CommandLine;
using Radio.Host.Cli;
using Radio.Input;

namespace Radio.Host.Commands;

/// <summary>The scripts hold all that they offer, since starting this program at each Tab would make users wait.</summary>
internal sealed class CompletionCommand : RadioCommand
{
    private readonly Argument<string> shell = new("SHELL") { Description = "One of bash, zsh and fish." };

    public CompletionCommand()
        : base("completion", "Print a script with which a shell completes commands, flags and modes.") =>
        Arguments.Add(shell);

    public static IReadOnlyDictionary<string, Func<Command, string>> Scripts { get; } =
        new Dictionary<string, Func<Command, string>>
        {
            ["bash"] = BashCompletion.Script,
            ["zsh"] = ZshCompletion.Script,
            ["fish"] = FishCompletion.Script,
        };

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        string name = KnownNames.Resolve(arguments.GetRequiredValue(shell), Scripts.Keys, "shell");
        terminal.Output.WriteLine(Scripts[name](arguments.RootCommandResult.Command));
        return Task.CompletedTask;
    }
}
