using System.CommandLine;

namespace Radio.Host.Cli;

internal static class FishCompletion
{
    public static string Script(Command root) =>
        $"""
            function __radio_command_is
                set -l words (string match -v -- '-*' (commandline -opc))
                test "$words[2]" = "$argv[1]"
            end
            {string.Join('\n', root.Subcommands.Prepend(root).SelectMany(Rules))}
            """;

    private static IEnumerable<string> Rules(Command command)
    {
        string rule = $"complete -c radio -n '__radio_command_is {(command is RootCommand ? "" : command.Name)}'";
        foreach (Command known in command.Subcommands)
        {
            yield return $"{rule} -f -a {known.Name} -d {Quote(known.Description)}";
        }

        string arguments = command is RootCommand ? "" : Choices.ArgumentsOf(command);
        if (arguments.Length > 0 || command.Arguments.Count == 0)
        {
            yield return $"{rule} -f -a {Quote(arguments)}";
        }

        foreach (Option flag in command.Flags())
        {
            yield return $"{rule} -l {flag.Name.TrimStart('-')} -d {Quote(flag.Description)}{Value(flag)}";
        }
    }

    private static string Value(Option flag) =>
        Choices.ValuesOf(flag) switch
        {
            _ when !flag.NeedsValue() => "",
            "" => " -r -F",
            string words => $" -x -a {Quote(words)}",
        };

    private static string Quote(string? text) =>
        $"'{text?.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", @"\'", StringComparison.Ordinal)}'";
}
