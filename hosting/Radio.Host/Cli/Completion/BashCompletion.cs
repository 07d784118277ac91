using System.CommandLine;

namespace Radio.Host.Cli;

/// <summary>Needs no bash-completion package.</summary>
internal static class BashCompletion
{
    public static string Script(Command root) =>
        $$"""
            _radio() {
              local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} command= word flags= words=
              # bash makes three words of --flag=value.
              if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=${COMP_WORDS[COMP_CWORD-2]}; fi
              for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
                if [[ $word != -* ]]; then command=$word; break; fi
              done
              case $command:$previous in
            {{string.Join('\n', root.Subcommands.Prepend(root).SelectMany(Cases))}}
              esac
              if [[ $current == -* ]]; then words=$flags; fi
              COMPREPLY=($(compgen -W "$words" -- "$current"))
            }
            complete -o default -F _radio radio
            """;

    private static IEnumerable<string> Cases(Command command)
    {
        string name = command is RootCommand ? "" : command.Name;
        foreach (Option flag in command.Options.Where(flag => flag.NeedsValue()))
        {
            yield return $"    {name}:{flag.Name}) words='{Choices.ValuesOf(flag)}' ;;";
        }

        string flags = string.Join(' ', command.Flags().Select(flag => flag.Name));
        string words = command is RootCommand || command.Arguments.Count > 0 ? Choices.ArgumentsOf(command) : "$flags";
        yield return $"    {name}:*) flags='{flags}'; words=\"{words}\" ;;";
    }
}
