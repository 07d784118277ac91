using System.Text.RegularExpressions;
using Radio.Input;

namespace Radio.Files;

/// <summary>One frame a line, in hex, as typed or as copied from Wireshark, a C array or a spreadsheet.</summary>
internal static partial class HexList
{
    public const int MaxFileBytes = 64 << 20;

    /// <summary>Reads a file, or standard input for -. <paramref name="what"/> names it in errors.</summary>
    public static List<HexLine> Read(string path, string what, int maxFrameBytes)
    {
        string text = UserText.ReadFile(path == UserFiles.StandardStream ? "/dev/stdin" : path, what, MaxFileBytes);
        return Parse(text, $"{what} '{path}'", maxFrameBytes);
    }

    public static List<HexLine> Parse(string text, string what, int maxFrameBytes)
    {
        var frames = new List<HexLine>();
        int number = 0;
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            number++;
            byte[] bytes = ParseLine(line, $"Line {number} of the {what}");
            if (bytes.Length > maxFrameBytes)
            {
                throw new BadInputException(
                    $"Line {number} of the {what} has {bytes.Length} bytes, over the limit of {maxFrameBytes}."
                );
            }

            if (bytes.Length > 0)
            {
                frames.Add(new(number, bytes));
            }
        }

        return frames.Count > 0
            ? frames
            : throw new BadInputException($"The {what} holds no frames. Write one a line, in hex.");
    }

    /// <summary><paramref name="where"/> starts each error message.</summary>
    public static byte[] ParseLine(ReadOnlySpan<char> line, string where)
    {
        foreach (ValueMatch comment in Comment().EnumerateMatches(line))
        {
            line = line[..comment.Index];
            break;
        }

        var bytes = new List<byte>();
        foreach (ValueMatch match in Word().EnumerateMatches(line))
        {
            ReadOnlySpan<char> word = line.Slice(match.Index, match.Length);
            bool prefixed = word is ['0', 'x' or 'X', _, ..] or ['x', _, ..];
            ReadOnlySpan<char> digits = !prefixed ? word : word[(word[0] == 'x' ? 1 : 2)..];
            foreach (char digit in digits)
            {
                if (!char.IsAsciiHexDigit(digit))
                {
                    string shown = char.IsControl(digit) || !char.IsAscii(digit) ? $"U+{(int)digit:X4}" : $"'{digit}'";
                    int column = match.Index + word.Length - digits.Length + digits.IndexOf(digit) + 1;
                    throw new BadInputException($"{where}: {shown} at column {column} is not a hex digit.");
                }
            }

            if (digits.Length % 2 != 0 && !(prefixed && digits.Length == 1))
            {
                throw new BadInputException(
                    $"{where}: the group at column {match.Index + 1} has an odd number of hex digits ({digits.Length})."
                );
            }

            bytes.AddRange(Convert.FromHexString(digits.Length == 1 ? $"0{digits}" : digits));
        }

        return [.. bytes];
    }

    [GeneratedRegex("#|//")]
    private static partial Regex Comment();

    [GeneratedRegex("""[^\s,;:\-"'\\{}\[\]\u200B\uFEFF\u2018\u2019\u201C\u201D]+""")]
    private static partial Regex Word();
}

/// <summary>A frame, and the line that gave it, counted from 1.</summary>
internal readonly record struct HexLine(int Number, byte[] Bytes);
