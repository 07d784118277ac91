using System.Globalization;
using System.Text.RegularExpressions;

namespace Radio.Channels;

/// <summary>A row of a table, and its line in the file.</summary>
internal sealed record TableRow(int Line, string[] Cells);

/// <summary>
/// Named columns of numbers, as scripts and spreadsheets save them: parted by commas, semicolons, tabs, bars or spaces,
/// with or without quotes, comments, empty rows and a title.
/// </summary>
internal sealed partial class NumberTable
{
    private static readonly char[] Separators = ['\t', ';', ',', '|'];

    private readonly string what;
    private readonly char separator;
    private readonly string[] columns;
    private readonly bool hasDecimalCommas;

    /// <param name="lines">The file's lines.</param>
    /// <param name="keyColumns">The header is the first line that names one of these.</param>
    /// <param name="what">Names the file in errors.</param>
    public NumberTable(string[] lines, IReadOnlyList<string> keyColumns, string what)
    {
        this.what = what;
        int header = Array.FindIndex(lines, line => Names(line).Intersect(keyColumns.Select(Fold)).Any());
        if (header < 0)
        {
            throw new BadInputException($"The {what} has no header row with one of {string.Join(", ", keyColumns)}.");
        }

        separator = SeparatorOf(lines[header]);
        columns = Names(lines[header]);
        Rows =
        [
            .. from line in lines.Index().Skip(header + 1)
            let cells = Split(line.Item, separator)
            where cells.Any(cell => cell.Length > 0) && !IsComment(cells[0])
            select WithinColumns(new(line.Index + 1, cells)),
        ];
        hasDecimalCommas = Rows.Any(row => row.Cells.Any(DecimalComma().IsMatch));
        if (Rows.Count == 0)
        {
            throw new BadInputException($"The {what} has no rows under its header.");
        }
    }

    public IReadOnlyList<TableRow> Rows { get; }

    /// <summary>The place of the first of these columns that the table has.</summary>
    public int? Find(params string[] names)
    {
        string? found = names.Select(Fold).FirstOrDefault(columns.Contains);
        if (found is not null && columns.Count(column => column == found) > 1)
        {
            throw new BadInputException($"The {what} has the column {names[0]} twice.");
        }

        return found is null ? null : Array.IndexOf(columns, found);
    }

    public double Number(TableRow row, int column, double min, double max)
    {
        string cell = Text(row, column);
        string plain = cell.Replace('\u2212', '-').Replace(',', '.');
        if (!double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            throw Mistake(row, $"'{cell[..Math.Min(cell.Length, 40)]}' in column {column + 1} is not a number");
        }

        if (cell.Contains(',') && separator == ',')
        {
            throw Mistake(row, $"the comma in '{cell}' may mark decimals or thousands. Write it with a point, or none");
        }

        if (hasDecimalCommas && cell.Contains('.'))
        {
            throw Mistake(
                row,
                $"'{cell}' has a point, and other numbers a comma. Use one mark for decimals, and none for thousands"
            );
        }

        return value >= min && value <= max
            ? value
            : throw Mistake(
                row,
                FormattableString.Invariant($"{cell} in column {column + 1} is outside {min} to {max}")
            );
    }

    public static string Text(TableRow row, int column) => column < row.Cells.Length ? row.Cells[column] : "";

    public BadInputException Mistake(TableRow row, string reason) => new($"Line {row.Line} of the {what}: {reason}.");

    // "Delay (ns)", "delay_ns" and NumPy's "# delay_ns" are one name.
    private static string Fold(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static bool IsComment(string firstCell) =>
        firstCell is ['#' or '%', ..] && !SpreadsheetError().IsMatch(firstCell);

    [GeneratedRegex("^#(N/A|[A-Z/0]+[!?])$")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex("^[-+\u2212]?[0-9]*,[0-9]")]
    private static partial Regex DecimalComma();

    private static string[] Names(string line)
    {
        string bare = line.TrimStart('#', '%', ' ');
        return [.. Split(bare, SeparatorOf(bare)).Select(Fold)];
    }

    private static char SeparatorOf(string header) => Separators.FirstOrDefault(header.Trim().Contains, ' ');

    private static string[] Split(string line, char separator)
    {
        if (separator == ' ')
        {
            return [.. line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Trim('"'))];
        }

        // Every second piece between quotes is quoted, and its separators part nothing.
        IEnumerable<string> pieces = line.Split('"')
            .Select((piece, i) => i % 2 == 0 ? piece.Replace(separator, '\n') : piece);
        return string.Concat(pieces).Split('\n', StringSplitOptions.TrimEntries);
    }

    private TableRow WithinColumns(TableRow row) =>
        row.Cells.Skip(columns.Length).All(cell => cell.Length == 0)
            ? row
            : throw Mistake(row, $"it has more values than the header's {columns.Length} columns");
}
