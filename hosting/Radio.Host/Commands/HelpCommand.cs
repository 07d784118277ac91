using System.CommandLine;
using Radio.Host.Cli;

namespace Radio.Host.Commands;

internal sealed class HelpCommand : RadioCommand
{
    private readonly Argument<string?> topic = new("COMMAND")
    {
        Description = "The command to explain. Without it, the list of commands.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public HelpCommand()
        : base("help", "Show a command's flags and examples.") => Arguments.Add(topic);

    public override Task RunAsync(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        Command root = arguments.RootCommandResult.Command;
        string? name = arguments.GetValue(topic);
        if (name is not null && root.Subcommands.All(command => command.Name != name))
        {
            throw Mistakes.UnknownCommand(root, name);
        }

        string[] words = name is null ? ["--help"] : [name, "--help"];
        root.Parse(words).Invoke();
        return Task.CompletedTask;
    }
}
