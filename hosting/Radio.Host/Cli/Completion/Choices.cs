using System.CommandLine;
using Radio.Adaptation.Turns;
using Radio.Channels;
using Radio.Experiments;
using Radio.Host.Commands;
using Radio.Host.Design;
using Radio.Host.Goodput;
using Radio.Phy.Formats;
using Radio.Phy.Measuring;
using Radio.Shaping;
using Radio.Streaming;

namespace Radio.Host.Cli;

/// <summary>The words that a shell offers, with spaces between. Where there are none, it offers file names.</summary>
internal static class Choices
{
    public static string ValuesOf(Option flag) => string.Join(' ', Values(flag));

    /// <summary>For what follows the command's name without a flag.</summary>
    public static string ArgumentsOf(Command command) => string.Join(' ', Arguments(command));

    private static IEnumerable<string> BaseModes() =>
        FrameFormats.All.SelectMany(format => format.BaseModes.Select(spec => format.BaseName(spec)));

    private static IEnumerable<string> Values(Option flag) =>
        flag.Name switch
        {
            "--mode" when flag.Parents.Any(parent => parent.Name == "daemon") => [.. BaseModes(), AutoMode.Name],
            "--mode" => BaseModes(),
            "--layout" => PasFormat.Instance.Layouts.Select(layout => layout.Name),
            "--arm" => GoodputFlags.ArmNames,
            "--channel" => FadingModel.Names,
            "--kind" => ShaperRequest.Kinds,
            "--code" => LinkFlags.Codes.Keys,
            "--format" => SampleFormat.Raw.Select(format => format.ToString()),
            "--role" => Names<ExperimentRole>(),
            "--evm-limit" => Names<EvmRule>(),
            _ => flag.HelpName?.Split('|') is { Length: > 1 } listed ? listed : [],
        };

    private static IEnumerable<string> Arguments(Command command) =>
        command switch
        {
            RootCommand => command.Subcommands.Select(known => known.Name),
            HelpCommand => command.Parents.OfType<RootCommand>().SelectMany(Arguments),
            CompletionCommand => CompletionCommand.Scripts.Keys,
            _ => [],
        };

    private static IEnumerable<string> Names<T>()
        where T : struct, Enum => Enum.GetNames<T>().Select(name => name.ToLowerInvariant());
}
