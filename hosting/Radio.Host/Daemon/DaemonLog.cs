using System.Globalization;
using Microsoft.Extensions.Hosting.Systemd;
using Serilog;
using Serilog.Core;
using Serilog.Debugging;
using Serilog.Events;
using Serilog.Settings.Configuration;

namespace Radio.Host.Daemon;

/// <summary>The daemon's log: standard error, and whatever the settings' Serilog section adds, such as a rolling file.</summary>
internal static class DaemonLog
{
    public const string Section = "Serilog";

    private const string Template = "{Level:u3} {Message:lj}{NewLine}{Exception}";

    // Serilog reports its own failures through one static hook.
    private static readonly Lock Hook = new();

    public static Logger Create(DaemonSettings settings)
    {
        LogEventLevel level = Enum.Parse<LogEventLevel>(settings.LogLevel ?? "information", ignoreCase: true);
        LogEventLevel webServer = level == LogEventLevel.Debug ? LogEventLevel.Information : LogEventLevel.Error;

        // The journal stamps each line itself.
        string template = SystemdHelpers.IsSystemdService() ? Template : "{Timestamp:yyyy-MM-dd HH:mm:ss} " + Template;
        LoggerConfiguration log = new LoggerConfiguration()
            .MinimumLevel.Is(level)
            .MinimumLevel.Override("Microsoft", webServer)
            .WriteTo.Console(
                outputTemplate: template,
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose
            );
        if (settings.Configuration.GetSection(Section).Exists())
        {
            AddSection(log, settings.Configuration);
        }

        return (settings.LogLevel is null ? log : log.MinimumLevel.Is(level)).CreateLogger();
    }

    // Left to itself, Serilog passes over a misspelt sink or an unwritable file in silence.
    private static void AddSection(LoggerConfiguration log, IConfiguration configuration)
    {
        lock (Hook)
        {
            var complaints = new List<string>();
            SelfLog.Enable(complaints.Add);
            try
            {
                var sinks = new ConfigurationReaderOptions(
                    typeof(FileLoggerConfigurationExtensions).Assembly,
                    typeof(ConsoleLoggerConfigurationExtensions).Assembly
                );
                log.ReadFrom.Configuration(configuration, sinks);
            }
            catch (Exception error)
            {
                throw new BadInputException($"{Section}: {error.GetBaseException().Message}", error);
            }
            finally
            {
                SelfLog.Enable(new FailureNote().Write);
            }

            if (complaints.Count > 0)
            {
                throw new BadInputException($"{Section}: {Cause(complaints[0])}");
            }
        }
    }

    // Each line starts with a timestamp, and may go on with a stack trace or a list of methods.
    private static string Cause(string complaint) =>
        complaint.Split('\n')[0].Split(' ', 2)[^1].Split(" Candidate")[0].Trim();

    /// <summary>Says once that the log cannot be written.</summary>
    private sealed class FailureNote
    {
        private int notes;

        public void Write(string complaint)
        {
            if (Interlocked.Increment(ref notes) == 1)
            {
                Console.Error.WriteLine($"warning: {Section}: {Cli.Terminal.OneLine(Cause(complaint))}");
            }
        }
    }
}
