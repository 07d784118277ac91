namespace Radio.Host.Cli;

/// <summary>Shows a library's notes and warnings on standard error, for commands that run no host.</summary>
internal sealed class TerminalLogger(Terminal terminal) : ILogger
{
    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (logLevel >= LogLevel.Warning)
        {
            terminal.Warn(formatter(state, exception));
        }
        else if (IsEnabled(logLevel))
        {
            terminal.Note(formatter(state, exception));
        }
    }
}
