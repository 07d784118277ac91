using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Radio.Tests.Support;

/// <summary>A program a test started. Disposing it kills it. Time limits here only stop a hang; they measure nothing.</summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);
    private readonly StringBuilder output = new();
    private readonly StringBuilder errors = new();

    public ChildProcess(
        string program,
        IEnumerable<string> arguments,
        string? folder = null,
        IReadOnlyDictionary<string, string>? environment = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? "",
        };
        foreach ((string name, string value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        Process = Process.Start(start)!;
        Process.OutputDataReceived += (_, line) => Append(output, line.Data);
        Process.ErrorDataReceived += (_, line) => Append(errors, line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    /// <summary>The built executable, beside the tests of a project that references it.</summary>
    public static string RadioPath =>
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "radio.exe" : "radio");

    public Process Process { get; }

    public string Output => Read(output);

    public string Errors => Read(errors);

    public static ChildProcess StartRadio(string folder, params string[] arguments) =>
        new(RadioPath, arguments, folder);

    public static ChildResult RunRadio(string folder, params string[] arguments)
    {
        using ChildProcess child = StartRadio(folder, arguments);
        return child.Finish();
    }

    /// <summary>The path of an installed program; skips the test when there is none.</summary>
    public static string Require(string program)
    {
        string? path = Environment
            .GetEnvironmentVariable("PATH")
            ?.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
        Skip.If(path is null, $"{program} is not installed.");
        return path!;
    }

    public void WaitFor(string text) => WaitUntil(() => Output.Contains(text) || Errors.Contains(text), $"'{text}'");

    public void WaitUntil(Func<bool> condition, string what)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            if (Process.HasExited || clock.Elapsed > Patience)
            {
                Assert.True(
                    Process.HasExited && Finish() is not null && condition(),
                    $"Never saw {what}.\n{Output}\n{Errors}"
                );
            }

            Thread.Sleep(20);
        }
    }

    /// <summary>Sends a POSIX signal, such as TERM or INT.</summary>
    public void Signal(string name)
    {
        using Process kill = Process.Start(
            "sh",
            ["-c", "kill -s $0 $1", name, Process.Id.ToString(CultureInfo.InvariantCulture)]
        );
        kill.WaitForExit();
    }

    public ChildResult Finish()
    {
        Process.StandardInput.Close();
        Assert.True(Process.WaitForExit(Patience), $"Still running.\n{Output}\n{Errors}");
        Process.WaitForExit();
        return new(Process.ExitCode, Output, Errors);
    }

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit(Patience);
        Process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}

internal sealed record ChildResult(int ExitCode, string Output, string Errors)
{
    /// <summary>Asserts success and parses standard output as one JSON object a line.</summary>
    public JsonElement[] JsonLines()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}.\n{Errors}");
        return [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];
    }

    /// <summary>Asserts the exit code and a single error line that holds <paramref name="cause"/>.</summary>
    public void AssertRefused(string cause, int exitCode = 2)
    {
        Assert.Contains(cause, Assert.Single(Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Equal(exitCode, ExitCode);
    }
}
