using System.Text;

namespace Radio.Input;

/// <summary>
/// Decodes text files as people save them: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
/// </summary>
internal static class UserText
{
    /// <summary>Reads a whole file. <paramref name="what"/> names it in errors: "plan", "PSDU list".</summary>
    public static string ReadFile(string path, string what, int maxBytes)
    {
        if (Directory.Exists(path))
        {
            throw new BadInputException($"The {what} '{path}' is a folder, not a file.");
        }

        try
        {
            using FileStream file = File.OpenRead(path);
            return Read(file, $"{what} '{path}'", maxBytes);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException($"The {what} '{path}' does not exist.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"Cannot read the {what} '{path}': {error.Message}", error);
        }
    }

    /// <summary>Reads in pieces rather than by length, so that pipes work and endless ones are refused.</summary>
    public static string Read(Stream stream, string what, int maxBytes)
    {
        using var bytes = new MemoryStream();
        byte[] piece = new byte[1 << 16];
        for (int count; (count = stream.Read(piece)) > 0; )
        {
            if (bytes.Length + count > maxBytes)
            {
                throw new BadInputException($"The {what} is larger than the limit of {maxBytes} bytes.");
            }

            bytes.Write(piece, 0, count);
        }

        return Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), what);
    }

    /// <summary>The text with LF line ends and no byte-order mark.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string what)
    {
        // Our formats start with ASCII, so the zero bytes show the encoding where the mark is missing.
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => new UTF32Encoding(false, false, true),
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(true, false, true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(false, false, true),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(true, false, true),
            _ => new UTF8Encoding(false, true),
        };
        try
        {
            // 0x1A is the end-of-file mark that some Windows tools append.
            return encoding
                .GetString(bytes)
                .TrimStart('\uFEFF')
                .TrimEnd('\u001A', '\0')
                .Replace("\r\n", "\n")
                .Replace('\r', '\n');
        }
        catch (DecoderFallbackException error)
        {
            throw new BadInputException(
                $"The {what} is not UTF-8 or UTF-16 text (near byte {Math.Max(error.Index, 0)}). Save it as UTF-8.",
                error
            );
        }
    }
}
