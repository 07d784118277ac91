using System.CommandLine;
using System.Text.RegularExpressions;

namespace Radio.Host.Tests;

public partial class CommandLineTests
{
    [Theory]
    [InlineData("Did you mean 'experiment'?", "experimnt")]
    [InlineData("Did you mean '--sample-rate'?", "decode", "--samplerat", "20M")]
    [InlineData("radio simulate --help", "simulate", "--snr")]
    [InlineData("'a b.cf32' does not exist", "decode", "a\nb.cf32")]
    public void AMistakeGivesOneLineAndExitCodeTwo(string cause, params string[] arguments)
    {
        using var folder = new TempFolder();

        ChildProcess.RunRadio(folder.Root, arguments).AssertRefused(cause);
    }

    [Fact]
    public void TheManualNamesEveryCommandAndFlag()
    {
        string manual = File.ReadAllText(Checkout.PathOf("docs", "commands.md")),
            settings = File.ReadAllText(Checkout.PathOf("docs", "settings.md"));
        IList<Command> commands = CommandTree.Root.Subcommands;

        Assert.NotEmpty(commands);
        Assert.All(commands, command =>
        {
            string section = Assert.Single(manual.Split("\n## "), part =>
                part.StartsWith($"radio {command.Name}\n", StringComparison.Ordinal)
            );
            Assert.All(command.Options, option =>
                Assert.Contains(option.Name, command.Name == "daemon" ? section + settings : section)
            );
        });
    }

    [Fact]
    public void EveryLinkInTheManualLeadsSomewhere()
    {
        foreach (
            string page in Directory
                .GetFiles(Checkout.PathOf("docs"), "*.md")
                .Concat(Directory.GetFiles(Checkout.PathOf(), "*.md"))
        )
        {
            foreach (Match link in LocalLink().Matches(File.ReadAllText(page)))
            {
                string file = link.Groups["file"].Value,
                    anchor = link.Groups["anchor"].Value;
                string target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
                Assert.True(
                    Path.Exists(target) && (anchor == "" || Anchors(target).Contains(anchor)),
                    $"{Path.GetFileName(page)}: {link.Value}"
                );
            }
        }
    }

    private static IEnumerable<string> Anchors(string page) =>
        File.ReadLines(page)
            .Where(line => line.StartsWith('#'))
            .Select(line =>
                string.Concat(line.TrimStart('#', ' ').Where(c => char.IsLetterOrDigit(c) || c is ' ' or '-'))
                    .Replace(' ', '-')
                    .ToLowerInvariant()
            );

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(#(?<anchor>[^)]*))?\)")]
    private static partial Regex LocalLink();
}
