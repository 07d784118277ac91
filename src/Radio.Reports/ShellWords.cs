namespace Radio.Reports;

/// <summary>Keeps users' text as text in a command that they are to paste into a POSIX shell.</summary>
internal static class ShellWords
{
    /// <summary>The text as one word, in quotes only if it needs them.</summary>
    public static string Word(string text) =>
        text.Length > 0 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "/.-_:,=+".Contains(letter))
            ? text
            : Quote(text);

    public static string Quote(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
