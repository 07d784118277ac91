using System.CommandLine;
using System.CommandLine.Help;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Radio.Host.Cli;

/// <summary>Parses the command line, runs one command, and turns each failure into one line and an exit code.</summary>
internal static class CommandRunner
{
    private const int Done = 0;
    private const int Failed = 1;
    private const int BadInput = 2;

    private static readonly TimeSpan SignalEcho = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(30);

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        root.Options.OfType<HelpOption>().Single().Action = new FullHelp();

        // A file name that starts with @ is a file name, not a response file.
        ParseResult arguments = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        var sinceSignal = new Stopwatch();
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, RequestStop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, RequestStop);
        Exception? threadFailure = null;
        AppDomain.CurrentDomain.UnhandledException += (_, failure) => StopAfter((Exception)failure.ExceptionObject);
        try
        {
            if (arguments.Action is not (null or System.CommandLine.Invocation.ParseErrorAction))
            {
                return arguments.Invoke();
            }

            Mistakes.Reject(arguments, args);
            await ((RadioCommand)arguments.CommandResult.Command).RunAsync(
                arguments,
                new Terminal(arguments.GetValue(Terminal.JsonOption)),
                stop.Token
            );
            return threadFailure is null ? Done : Report(threadFailure);
        }
        catch (Exception error)
        {
            return Report(threadFailure ?? error);
        }

        // Libraries run threads of their own, whose failures no command can catch. The command still gets time to complete its files.
        void StopAfter(Exception error)
        {
            threadFailure = error;
            _ = stop.CancelAsync();
            Thread.Sleep(LongestStop);
            Environment.Exit(Report(threadFailure));
        }

        // A second signal ends the process at once, unless it is the echo that `timeout` sends to the whole process group.
        void RequestStop(PosixSignalContext signal)
        {
            sinceSignal.Start();
            signal.Cancel = sinceSignal.Elapsed < SignalEcho;
            stop.Cancel();
        }
    }

    private static int Report(Exception error)
    {
        while (error is AggregateException { InnerException: Exception inner })
        {
            error = inner;
        }

        string message = error switch
        {
            BadInputException or RunFailedException or IOException or UnauthorizedAccessException => error.Message,
            OperationCanceledException => "Stopped before the end.",
            OutOfMemoryException =>
                $"Out of memory. This process may use {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MiB.",
            _ => $"Internal error ({error.GetType().Name}): {error.Message} Set DEBUG_RADIO=1 for details.",
        };
        Console.Error.WriteLine(
            Environment.GetEnvironmentVariable("DEBUG_RADIO") == "1"
                ? error.ToString()
                : $"error: {Terminal.OneLine(message)}"
        );
        return error is BadInputException ? BadInput : Failed;
    }
}
