using System.CommandLine;
using System.CommandLine.Parsing;
using Radio.Input;

namespace Radio.Host.Cli;

/// <summary>Finds what is wrong with a command line, and says it more plainly than the parser does.</summary>
internal static class Mistakes
{
    private const string EndOfFlags = "--";

    /// <exception cref="BadInputException">The first mistake.</exception>
    public static void Reject(ParseResult arguments, IReadOnlyList<string> words)
    {
        Command command = arguments.CommandResult.Command;
        string seeHelp = command is RootCommand ? "See 'radio --help'." : $"See 'radio {command.Name} --help'.";
        if (command is RootCommand && arguments.UnmatchedTokens is [string typed, ..])
        {
            throw LooksLikeFlag(typed) ? UnknownFlag(command, typed) : UnknownCommand(command, typed);
        }

        if (FlagWithoutValue(command, words) is Option bare)
        {
            throw new BadInputException($"{bare.Name} needs a value. {bare.Description} {seeHelp}");
        }

        if (MisspeltFlag(arguments) is string flag)
        {
            throw UnknownFlag(command, flag);
        }

        if (arguments.Errors is [{ SymbolResult: ArgumentResult { Tokens: [], Argument: var missing } }, ..])
        {
            throw new BadInputException(
                $"'radio {command.Name}' needs its {missing.Name}. {missing.Description} {seeHelp}"
            );
        }

        if (arguments.Errors is [ParseError mistake, ..])
        {
            throw new BadInputException($"{mistake.Message} {seeHelp}");
        }
    }

    public static BadInputException UnknownCommand(Command root, string typed)
    {
        // Other programs have a command 'version', which is a flag here.
        string[] flags = [.. root.Options.Select(flag => flag.Name).Where(name => KnownNames.Same(name, typed))];
        IEnumerable<string> known = flags.Length > 0 ? flags : root.Subcommands.Select(command => command.Name);
        return new($"Unknown command '{typed}'. {KnownNames.Hint(typed, known)}");
    }

    public static BadInputException UnknownFlag(Command command, string typed)
    {
        IEnumerable<string> known = command.Flags().Select(flag => flag.Name);
        return new($"Unknown option '{typed}'. {KnownNames.Hint(typed.Split('=')[0], known)}");
    }

    // The parser would take the next flag for the value, so that '--pcap --json' wrote a file named --json.
    private static Option? FlagWithoutValue(Command command, IReadOnlyList<string> words)
    {
        Dictionary<string, Option> flags = command.Flags().ToDictionary(flag => flag.Name);
        for (int place = 0; place < words.Count && words[place] != EndOfFlags; place++)
        {
            bool valueFollows = place + 1 < words.Count && !flags.ContainsKey(words[place + 1].Split('=')[0]);
            if (!valueFollows && flags.TryGetValue(words[place].TrimEnd('='), out Option? flag) && flag.NeedsValue())
            {
                return flag;
            }
        }

        return null;
    }

    // The parser would take a misspelt flag for a file name. With one hyphen it may be one, if all else is right.
    private static string? MisspeltFlag(ParseResult arguments) =>
        arguments
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(result => result.Tokens)
            .Select(token => token.Value)
            .Concat(arguments.UnmatchedTokens)
            .FirstOrDefault(word => word is ['-', '-', ..] || (LooksLikeFlag(word) && arguments.Errors.Count > 0));

    private static bool LooksLikeFlag(string word) => word is ['-', '-' or (>= 'a' and <= 'z'), ..];
}
