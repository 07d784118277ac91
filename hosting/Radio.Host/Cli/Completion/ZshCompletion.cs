using System.CommandLine;
using Radio.Reports;

namespace Radio.Host.Cli;

/// <summary>The script works when sourced, and as a file <c>_radio</c> on the <c>fpath</c>.</summary>
internal static class ZshCompletion
{
    private const string NextLine = " \\\n        ";

    public static string Script(Command root) =>
        $$"""
            #compdef radio
            _radio() {
              local curcontext=$curcontext state state_descr line
              local -A opt_args
              local -a names=(
                {{string.Join("\n    ", root.Subcommands.Select(Entry))}}
              )
              _arguments -C {{Flags(root)}} '(-)1: :->command' '(-)*:: :->rest' && return
              case $state:$line[1] in
                command:*) _describe command names ;;
            {{string.Join('\n', root.Subcommands.Select(Case))}}
              esac
            }
            if [[ $funcstack[1] == _radio ]]; then _radio "$@"; else compdef _radio radio; fi
            """;

    private static string Entry(Command command) => ShellWords.Quote($"{command.Name}:{command.Description}");

    private static string Case(Command command)
    {
        string arguments = command.Arguments is [Argument first, ..]
            ? ShellWords.Quote($"*:{first.Name}:{Action(Choices.ArgumentsOf(command))}")
            : "";
        return $"    rest:{command.Name})\n      _arguments{NextLine}{Flags(command)} {arguments} ;;";
    }

    private static string Flags(Command command) => string.Join(NextLine, command.Flags().Select(Flag));

    private static string Flag(Option flag)
    {
        string repeatable = flag.Arity.MaximumNumberOfValues > 1 ? "*" : "";
        string description = string.Concat(
            (flag.Description ?? "").Select(c => c is '[' or ']' or '\\' ? $"\\{c}" : $"{c}")
        );
        return ShellWords.Quote(
            flag.NeedsValue()
                ? $"{repeatable}{flag.Name}=[{description}]:value:{Action(Choices.ValuesOf(flag))}"
                : $"{flag.Name}[{description}]"
        );
    }

    private static string Action(string words) => words.Length > 0 ? $"({words})" : "_files";
}
