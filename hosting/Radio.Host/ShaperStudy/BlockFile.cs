using System.Globalization;
using Radio.Files;
using Radio.Host.Cli;
using Radio.Input;
using Radio.Shaping;

namespace Radio.Host.ShaperStudy;

/// <summary>
/// Shapes or deshapes a text file of blocks, as people, spreadsheets, NumPy and MATLAB write them. The whole file is
/// checked before anything is printed.
/// </summary>
internal static class BlockFile
{
    public const int MaxBytes = 64 << 20;

    private static readonly char[] Separators = [',', ';', ' ', '\t', '\u00A0', '|', '"', '\'', '[', ']', '(', ')'];

    public static void Shape(IShaper shaper, string path, Terminal terminal)
    {
        if (shaper.Bits == 0)
        {
            throw new BadInputException("This shaper carries no bits, so there is nothing to shape.");
        }

        foreach (byte[] block in Blocks(path, shaper.Bits, "bits", ReadBits))
        {
            int[] amplitudes = shaper.ShapeBits(block);
            terminal.WriteJson(new { Amplitudes = amplitudes });
            terminal.WriteLine(string.Join(',', amplitudes));
        }
    }

    /// <summary>A block outside the codebook gives zeros, as in a frame, and a warning.</summary>
    public static void Deshape(IShaper shaper, string path, Terminal terminal)
    {
        (int blocks, int outside, int first) = (0, 0, 0);
        foreach (
            byte[] block in Blocks(path, shaper.Length, "amplitudes", (item, values) =>
                ReadAmplitude(item, shaper.Ask, values)
            )
        )
        {
            bool found = shaper.TryDeshapeBits([.. block.Select(amplitude => (int)amplitude)], out byte[] bits);
            string text = string.Concat(bits);
            terminal.WriteJson(new { Bits = text, InCodebook = found });
            terminal.WriteLine(text);
            blocks++;
            if (!found && outside++ == 0)
            {
                first = blocks;
            }
        }

        if (outside > 0)
        {
            terminal.Warn(
                $"{outside} of {blocks} blocks are outside the codebook, the first being block {first}. Their bits are zeros."
            );
        }
    }

    // A line holds whole blocks, unless the file is one column. readItem appends an item's values, or says what it wanted.
    private static IEnumerable<byte[]> Blocks(
        string path,
        int length,
        string what,
        Func<string, List<byte>, string?> readItem
    )
    {
        var values = new List<byte>();
        (int Number, int Count)? uneven = null;
        (int number, int longest) = (0, 0);
        using var lines = new StringReader(ReadText(path, $"file of {what}"));
        while (lines.ReadLine() is string line)
        {
            number++;
            int before = values.Count;
            foreach (string item in WithoutComment(line).Split(Separators, StringSplitOptions.RemoveEmptyEntries))
            {
                if (readItem(item, values) is string wanted)
                {
                    string shown = item.Length > 20 ? $"{item[..20]}..." : item;
                    throw new BadInputException(
                        $"'{path}', line {number}: '{shown}' is not {wanted}. Start a title or a comment with '# '."
                    );
                }
            }

            int count = values.Count - before;
            longest = Math.Max(longest, count);
            uneven ??= count % length == 0 ? null : (number, count);
        }

        if (longest > 1 && uneven is (int badLine, int badCount))
        {
            throw new BadInputException(
                $"'{path}', line {badLine}: a block has {length} {what}, and this line has {badCount}."
            );
        }

        return values.Count > 0 && values.Count % length == 0
            ? values.Chunk(length)
            : throw new BadInputException($"'{path}' holds {values.Count} {what}, and a block has {length}.");
    }

    // A space must follow the sign, or a spreadsheet's #N/A would silently take its block away. Excel may start with sep=.
    private static string WithoutComment(string line) =>
        line.StartsWith("sep=", StringComparison.Ordinal) ? "" : $"{line} ".Split("# ")[0];

    private static string ReadText(string path, string what) =>
        path == UserFiles.StandardStream
            ? UserText.Read(Console.OpenStandardInput(), $"{what} on standard input", MaxBytes)
            : UserText.ReadFile(path, what, MaxBytes);

    private static string? ReadBits(string item, List<byte> values)
    {
        if (!item.AsSpan().ContainsAnyExcept('0', '1'))
        {
            values.AddRange(item.Select(digit => (byte)(digit - '0')));
            return null;
        }

        double bit = Number(item);
        values.Add((byte)bit);
        return bit is 0 or 1 ? null : "a bit, 0 or 1";
    }

    private static string? ReadAmplitude(string item, int ask, List<byte> values)
    {
        double amplitude = Number(item);
        values.Add((byte)amplitude);
        return amplitude > 0 && amplitude < ask && amplitude % 2 == 1 ? null : $"an odd amplitude from 1 to {ask - 1}";
    }

    // NumPy writes 1 as 1.000000000000000000e+00.
    private static double Number(string item) =>
        double.TryParse(item, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
