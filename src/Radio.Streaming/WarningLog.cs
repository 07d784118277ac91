using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;

namespace Radio.Streaming;

/// <summary>Logs a fault at once and then at most every ten seconds, so that a broken peer cannot flood the log.</summary>
internal sealed partial class WarningLog(ILogger logger, string subject)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);
    private readonly Dictionary<(string, int), (long LoggedAt, long Repeats)> faults = [];

    public WarningLog(EndpointContext context)
        : this(context.Logger, context.SettingName) { }

    /// <summary>Each place that calls this is limited apart from the others.</summary>
    public void Warn(string text, [CallerMemberName] string caller = "", [CallerLineNumber] int line = 0)
    {
        lock (faults)
        {
            if (
                faults.TryGetValue((caller, line), out (long LoggedAt, long Repeats) fault)
                && Stopwatch.GetElapsedTime(fault.LoggedAt) < Interval
            )
            {
                faults[(caller, line)] = (fault.LoggedAt, fault.Repeats + 1);
                return;
            }

            faults[(caller, line)] = (Stopwatch.GetTimestamp(), 0);
            Log(
                logger,
                LogLevel.Warning,
                subject,
                fault.Repeats == 0 ? text : $"{text} ({fault.Repeats} more like this since the last warning.)"
            );
        }
    }

    /// <summary>For warnings that cannot come in floods.</summary>
    public void WarnAlways(string text) => Log(logger, LogLevel.Warning, subject, text);

    public void Inform(string text) => Log(logger, LogLevel.Information, subject, text);

    [LoggerMessage(Message = "{Subject:l}: {Text:l}")]
    private static partial void Log(ILogger logger, LogLevel level, string subject, string text);
}
