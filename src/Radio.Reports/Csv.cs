using System.Globalization;

namespace Radio.Reports;

/// <summary>Writes RFC 4180 tables that a spreadsheet opens without running anything.</summary>
internal static class Csv
{
    /// <summary>Numbers are written in the invariant culture, null as an empty cell, and anything else as text.</summary>
    public static string Table(IEnumerable<string> headers, IEnumerable<IEnumerable<object?>> rows) =>
        string.Concat(rows.Prepend(headers).Select(row => string.Join(',', row.Select(Cell)) + "\r\n"));

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            double number => number.ToString("G8", CultureInfo.InvariantCulture),
            int or long or float => Convert.ToString(value, CultureInfo.InvariantCulture)!,
            _ => Text(value.ToString() ?? ""),
        };

    // A leading apostrophe stops a spreadsheet from reading the cell as a formula.
    private static string Text(string text)
    {
        bool formula = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        string cell = formula ? "'" + text : text;
        return cell.Any(c => c is ',' or ';' or '"' or '\r' or '\n' or '\t')
            ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : cell;
    }
}
