using System.CommandLine;
using Radio.Host.Cli;

namespace Radio.Host.Tests;

/// <summary>Every command, for tests that need no process.</summary>
internal static class CommandTree
{
    public static RootCommand Root { get; } = Build();

    /// <summary>Parses as <c>radio</c> does, and runs nothing.</summary>
    public static ParseResult Check(params string[] words)
    {
        ParseResult arguments = Root.Parse(words);
        Mistakes.Reject(arguments, words);
        return arguments;
    }

    private static RootCommand Build()
    {
        var root = new RootCommand { Terminal.JsonOption };
        foreach (
            Type type in typeof(RadioCommand).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(RadioCommand)))
        )
        {
            root.Add((Command)Activator.CreateInstance(type)!);
        }

        return root;
    }
}
