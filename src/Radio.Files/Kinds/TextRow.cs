using System.Buffers;
using System.Globalization;

namespace Radio.Files;

/// <summary>
/// The fields of a line of numbers. A CSV library would not help with what varies here: runs of blanks as separators,
/// decimal commas, and complex numbers as NumPy and MATLAB print them.
/// </summary>
internal readonly ref struct TextRow
{
    /// <summary>Enough for an index and every channel, and one more to show that there are too many.</summary>
    public const int MostFields = ReadingOptions.MaxChannels + 2;

    private static readonly SearchValues<char> UnsignedNumber = SearchValues.Create("0123456789.");

    private readonly ReadOnlySpan<char> text;
    private readonly ReadOnlySpan<Range> fields;

    /// <param name="line">Is tidied in place.</param>
    /// <param name="room">Takes the fields' places.</param>
    public TextRow(Span<char> line, Span<Range> room)
    {
        line = Tidy(line).Trim(' ');
        int preferred = line.IndexOfAny(';', '\t');
        char separator = line.Contains(',') ? ',' : ' ';
        if (preferred >= 0 && !line.Contains(",\t", StringComparison.Ordinal))
        {
            separator = line.Contains(';') ? ';' : '\t';
            line.Replace(',', '.');
        }

        text = line;
        StringSplitOptions empty = separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.None;
        int count = text.Split(room, separator, StringSplitOptions.TrimEntries | empty);
        while (count > 0 && text[room[count - 1]].IsEmpty)
        {
            count--;
        }

        fields = room[..count];
    }

    /// <summary>0 for an empty line or a comment.</summary>
    public int Count => fields.Length;

    public bool IsHeading => this[0] is not [(>= '0' and <= '9') or '+' or '-' or '.', ..] && !TryComplex(0, out _);

    public ReadOnlySpan<char> this[int column] => text[fields[column]];

    public bool IsComplex(int column) => this[column] is [_, .., 'i' or 'j' or 'I' or 'J'];

    public bool TryReal(int column, out float value) => TryNumber(this[column], out value);

    /// <summary>Takes 1+2j, 1-2i, 2j and 1.</summary>
    public bool TryComplex(int column, out Iq value)
    {
        ReadOnlySpan<char> field = this[column];
        (float i, float q) = (0, 0);
        bool sound;
        if (IsComplex(column))
        {
            int sign = field.LastIndexOfAny('+', '-');
            sign = sign > 0 && field[sign - 1] is 'e' or 'E' ? field[..sign].LastIndexOfAny('+', '-') : sign;
            sign = Math.Max(sign, 0);

            // Older versions of NumPy write 1+-2j.
            sound = TryNumber(field[sign..^1], out q) && (sign == 0 || TryNumber(field[..sign].TrimEnd('+'), out i));
        }
        else
        {
            sound = TryNumber(field, out i);
        }

        value = new(i, q);
        return sound;
    }

    private static bool TryNumber(ReadOnlySpan<char> field, out float value) =>
        float.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    // Spreadsheets may write -0.5 as (0.5).
    private static bool IsBracketedNumber(ReadOnlySpan<char> rest) =>
        rest.IndexOfAnyExcept(UnsignedNumber) is > 0 and int end && rest[end] == ')';

    // Drops comments, quotes, brackets and the blanks of "1 + 2i", and undoes what word processors do to a number.
    private static Span<char> Tidy(Span<char> line)
    {
        int kept = 0;
        for (int n = 0; n < line.Length && line[n] is not ('#' or '%'); n++)
        {
            char letter = line[n] switch
            {
                '\u2212' => '-',
                '\u00A0' => ' ',
                '(' when IsBracketedNumber(line[(n + 1)..]) => '-',
                char other => other,
            };
            if (letter is '+' or '-' && kept > 0 && line[kept - 1] == ' ' && line[(n + 1)..] is [' ', ..])
            {
                line[kept - 1] = letter;
                n++;
            }
            else if (letter is not ('"' or '\'' or '(' or ')' or '[' or ']' or '\uFEFF' or '\u200B' or '\u001A'))
            {
                line[kept++] = letter;
            }
        }

        return line[..kept];
    }
}
