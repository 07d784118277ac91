using System.Text;

namespace Radio.Files;

/// <summary>The lines of a text of any length, without an allocation for each.</summary>
internal sealed class TextLines(Stream stream, byte[] start, RecordingRequest request) : IDisposable
{
    public const int LongestLine = 8192;

    private readonly StreamReader reader = new(
        stream,
        EncodingOf(start),
        detectEncodingFromByteOrderMarks: true,
        1 << 16
    );
    private readonly char[] text = new char[8 * LongestLine];
    private int next;
    private int end;
    private bool afterReturn;

    /// <summary>The last line's number, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>The text ended in the last line, which may therefore be cut short.</summary>
    public bool Unfinished { get; private set; }

    /// <summary>The caller may change the line, which lasts until the next call.</summary>
    public bool TryRead(out Span<char> line)
    {
        while (true)
        {
            Span<char> rest = text.AsSpan(next..end);
            if (afterReturn && !rest.IsEmpty)
            {
                next += rest[0] == '\n' ? 1 : 0;
                afterReturn = false;
                continue;
            }

            int length = rest.IndexOfAny('\r', '\n');
            if ((length < 0 ? rest.Length : length) > LongestLine)
            {
                throw request.Mistake(
                    $"has over {LongestLine} characters in line {Number + 1}. Write one sample a line."
                );
            }

            if (length >= 0)
            {
                line = rest[..length];
                afterReturn = rest[length] == '\r';
                next += length + 1;
                Number++;
                return true;
            }

            rest.CopyTo(text);
            int read = reader.Read(text.AsSpan(rest.Length));
            (next, end) = (0, rest.Length + read);
            if (read == 0)
            {
                line = text.AsSpan(0, end);
                (end, Unfinished) = (0, true);
                Number++;
                return !line.IsEmpty;
            }
        }
    }

    public void Dispose() => reader.Dispose();

    // Numbers and their headings start with ASCII, so the zero bytes show UTF-16 where its mark is missing.
    private static Encoding EncodingOf(ReadOnlySpan<byte> start) =>
        start switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
}
