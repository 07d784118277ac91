using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Radio.Adaptation.Turns;
using Radio.Input;
using Radio.Phy.Formats;

namespace Radio.Host.Cli;

/// <summary>What <c>--help</c> prints: the parser's list of flags, then the modes and some examples.</summary>
internal sealed class FullHelp : SynchronousCommandLineAction
{
    private readonly HelpAction usage = new();

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int exitCode = usage.Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        TextWriter output = parseResult.InvocationConfiguration.Output;
        if (command is RootCommand || command.Options.Any(flag => flag.Name == "--mode"))
        {
            WriteModes(output);
        }

        output.WriteLine("Examples:");
        foreach (Example example in Examples.Of(command))
        {
            output.WriteLine($"  # {example.Purpose}");
            output.WriteLine($"  {example.Line}");
        }

        return exitCode;
    }

    private static void WriteModes(TextWriter output)
    {
        output.WriteLine("Modes, written BASE[,key=value...]:");
        foreach (FrameFormat format in FrameFormats.All.Where(format => format.BaseModes.Any()))
        {
            output.WriteLine($"  {KnownNames.List(format.BaseModes.Select(spec => format.BaseName(spec)))}");
            if (format.Keys.Count > 0)
            {
                output.WriteLine($"      keys: {KnownNames.List(format.Keys.Select(key => key.Name))}");
            }
        }

        output.WriteLine($"  {AutoMode.Name}, for the daemon only");
        output.WriteLine($"      keys: {KnownNames.List(AutoMode.Keys)}");
        output.WriteLine();
    }
}
