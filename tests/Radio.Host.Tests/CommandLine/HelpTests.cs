using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Radio.Adaptation.Turns;
using Radio.Channels;
using Radio.Host.Cli;
using Radio.Phy;
using Radio.Phy.Formats;

namespace Radio.Host.Tests;

public partial class HelpTests
{
    [Fact]
    public void EveryCommandHasExamplesAndEveryExampleParses() =>
        Assert.All(CommandTree.Root.Subcommands.Prepend(CommandTree.Root), command =>
        {
            Assert.NotEmpty(Examples.Of(command));
            foreach (Example example in Examples.Of(command))
            {
                string[] words =
                [
                    .. CommandLineParser.SplitCommandLine(RadioCall().Match(example.Line).Groups[1].Value),
                ];
                ParseResult arguments = CommandTree.Check(words);

                Assert.True(command is RootCommand || arguments.CommandResult.Command == command, example.Line);
                Assert.All(ValuesOf("--mode", words), mode =>
                    _ = command.Name == "daemon" && AutoMode.Parse(mode) is not null ? null : Mode.Parse(mode)
                );
                Assert.All(ValuesOf("--channel", words), channel => ChannelSettings.Parse(channel));
                Assert.DoesNotContain("--transmit", words);
            }
        });

    [Fact]
    public void HelpListsEveryCommandAndTheModesOfEveryFormat()
    {
        string help = Run("help");

        Assert.All(CommandTree.Root.Subcommands, command => Assert.Contains($"\n  {command.Name} ", help));
        Assert.Contains("ht20-mcs0 to ht20-mcs7", help);
        Assert.Contains("\n  auto, for the daemon only", help);
        Assert.All(FrameFormats.All.Where(format => format.BaseModes.Any()), format =>
        {
            Assert.Contains(format.BaseName(format.BaseModes.Last()), help);
            Assert.All(format.Keys, key => Assert.Contains(key.Name, help));
        });
    }

    [Fact]
    public void HelpOnACommandIsThatOfItsFlagAndNeedsNoRequiredOne()
    {
        string help = Run("help", "simulate");

        Assert.Equal(Run("simulate", "--help"), help);
        Assert.Matches(@"(?s)--max-frames.*legacy-54.*Examples:.*\n  radio simulate --mode pas", help);
    }

    [Fact]
    public void HelpOnAnUnknownCommandIsRefused() =>
        ChildProcess.RunRadio(Path.GetTempPath(), "help", "decod").AssertRefused("Did you mean 'decode'?");

    private static IEnumerable<string> ValuesOf(string flag, string[] words) =>
        words.Skip(1).Where((_, before) => words[before] == flag);

    private static string Run(params string[] words)
    {
        ChildResult result = ChildProcess.RunRadio(Path.GetTempPath(), words);
        Assert.Equal((0, ""), (result.ExitCode, result.Errors));
        return result.Output;
    }

    [GeneratedRegex("radio ([^>)]+)")]
    private static partial Regex RadioCall();
}
