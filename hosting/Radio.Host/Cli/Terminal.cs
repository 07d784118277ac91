using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization;
using Spectre.Console;

namespace Radio.Host.Cli;

/// <summary>Where a command writes. With --json, standard output holds only JSON; notes and progress always go to standard error.</summary>
internal sealed class Terminal(bool json)
{
    private const int LongestMessage = 1000;

    public static Option<bool> JsonOption { get; } =
        new("--json") { Description = "Write JSON to standard output, one object a line.", Recursive = true };

    public static JsonSerializerOptions JsonFormat { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        };

    public bool Json => json;

    public TextWriter Output { get; } = Console.Out;

    public TextWriter Errors { get; } = Console.Error;

    /// <summary>Writes one JSON line with snake_case names, if JSON was asked for.</summary>
    public void WriteJson<T>(T value)
    {
        if (json)
        {
            Output.WriteLine(JsonSerializer.Serialize(value, JsonFormat));
        }
    }

    /// <summary>Writes a line of results for people, unless JSON was asked for.</summary>
    public void WriteLine(string text = "")
    {
        if (!json)
        {
            Output.WriteLine(text);
        }
    }

    /// <summary>Writes a table for people, unless JSON was asked for. Cells are plain text, never markup.</summary>
    public void WriteTable(IEnumerable<string> headers, IEnumerable<IEnumerable<string>> rows)
    {
        if (json)
        {
            return;
        }

        var table = new Table { Border = TableBorder.Simple };
        table.AddColumns([.. headers.Select(header => new TableColumn(new Text(header)))]);
        foreach (IEnumerable<string> row in rows)
        {
            table.AddRow(row.Select(cell => new Text(OneLine(cell))));
        }

        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Output) });
        if (Console.IsOutputRedirected)
        {
            console.Profile.Width = 200;
        }

        console.Write(table);
    }

    public void Note(string text) => Errors.WriteLine(OneLine(text));

    public void Warn(string text) => Note($"warning: {text}");

    /// <summary>Users' text in a message must not break the line, drive the terminal or flood it.</summary>
    public static string OneLine(string text)
    {
        string shown =
            text.Length <= LongestMessage
                ? text
                : $"{text[..(LongestMessage / 2)]} ... {text[^(LongestMessage / 2)..]}";
        return string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c));
    }
}
