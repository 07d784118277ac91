namespace Radio.Host.Cli;

/// <summary>Progress on standard error: one line that is rewritten on a terminal, and a new line now and then in a log.</summary>
internal sealed class StatusLine(Terminal terminal, int millisecondsBetweenLogLines) : IDisposable
{
    private long lastLogLine = Environment.TickCount64;
    private int shownLength;

    public void Show(string text)
    {
        if (!Console.IsErrorRedirected)
        {
            terminal.Errors.Write($"\r{text.PadRight(shownLength)}");
            shownLength = Math.Max(shownLength, text.Length);
        }
        else if (Environment.TickCount64 - lastLogLine >= millisecondsBetweenLogLines)
        {
            terminal.Note(text);
            lastLogLine = Environment.TickCount64;
        }
    }

    /// <summary>Frees the line for other output.</summary>
    public void Clear()
    {
        if (shownLength > 0)
        {
            terminal.Errors.Write($"\r{new string(' ', shownLength)}\r");
            shownLength = 0;
        }
    }

    public void Dispose() => Clear();
}
