using Radio.Host.Commands;

namespace Radio.Host.Tests;

/// <summary>Types into each real shell on a pseudo-terminal, where <c>radio</c> only notes its arguments.</summary>
public class CompletionTests
{
    private const string NoteArguments = "radio() { echo \"$*\" >>ran; }";

    private static readonly (string Typed, string Completed)[] Lines =
    [
        ("sim\t", "simulate"),
        ("--vers\t", "--version"),
        ("--json simulate --max-f\t", "--json simulate --max-frames"),
        ("simulate --mode legacy-5\t--channel ray\t--js\t", "simulate --mode legacy-54 --channel rayleigh --json"),
        (
            "experiment --mode pas --mode legacy-2\t--role rec\t",
            "experiment --mode pas --mode legacy-24 --role receive"
        ),
        ("shaper --kind=cc\t", "shaper --kind=ccdm"),
        ("daemon --overload dr\t", "daemon --overload drop"),
        ("decode --bad-fcs hel\t--format cu\t", "decode --bad-fcs hello.cf32 --format cu8"),
        ("encode --out hel\t", "encode --out hello.cf32"),
        ("help desh\t", "help deshape"),
        ("completion z\t", "completion zsh"),
    ];

    [SkippableTheory]
    [InlineData("bash", "--norc", NoteArguments)]
    [InlineData("zsh", "-f", $"autoload -U compinit; compinit -u -D; {NoteArguments}")]
    [InlineData("fish", "--no-config", "function radio; echo $argv >>ran; end")]
    public void TabCompletesCommandsFlagsValuesAndFiles(string shell, string plainStart, string setUp)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The pseudo-terminal comes from Linux's script.");
        string program = ChildProcess.Require(shell);
        using var folder = new TempFolder();
        folder.Write("hello.cf32", "");
        folder.Write("setup", $"{setUp}\n{CompletionCommand.Scripts[shell](CommandTree.Root)}\n");
        using var terminal = new ChildProcess(
            ChildProcess.Require("script"),
            ["--quiet", "--command", $"{program} {plainStart} -i", "/dev/null"],
            folder.Root,
            new Dictionary<string, string> { ["HOME"] = folder.Root, ["TERM"] = "dumb" }
        );

        terminal.Process.StandardInput.Write(
            $"source ./setup\n{string.Concat(Lines.Select(line => $"radio {line.Typed}\n"))}exit\n"
        );
        terminal.WaitUntil(() => terminal.Process.HasExited, "the shell's exit");

        // zsh ends a flag that takes a value with an equals sign.
        IEnumerable<string> ran = File.ReadLines(Path.Combine(folder.Root, "ran")).Select(line => line.TrimEnd('='));
        Assert.Equal(Lines.Select(line => line.Completed), ran);
    }

    [Fact]
    public void TheCommandPrintsTheScript() =>
        Assert.Contains(
            "complete -o default -F _radio radio",
            ChildProcess.RunRadio(Path.GetTempPath(), "completion", "bash").Output
        );
}
