using System.CommandLine;

namespace Radio.Host.Cli;

internal static class CommandFlags
{
    /// <summary>A command's own flags, then those that every command has.</summary>
    public static IEnumerable<Option> Flags(this Command command) =>
        command.Options.Concat(
            command.Parents.OfType<Command>().SelectMany(root => root.Options).Where(flag => flag.Recursive)
        );

    /// <summary>False for a switch, which may stand alone.</summary>
    public static bool NeedsValue(this Option flag) =>
        flag.Arity.MinimumNumberOfValues > 0 || flag.Arity.MaximumNumberOfValues > 1;
}
