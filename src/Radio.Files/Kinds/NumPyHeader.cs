using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Radio.Streaming;

namespace Radio.Files;

/// <summary>The header of a .npy file, versions 1 to 3: a Python dictionary that gives the type, order and shape.</summary>
/// <param name="Format">The type of each real number.</param>
/// <param name="IsComplex">An element holds both I and Q.</param>
/// <param name="Shape">Counts elements.</param>
/// <param name="Length">Bytes before the first element.</param>
internal sealed partial record NumPyHeader(SampleFormat Format, bool IsComplex, ArrayShape Shape, int Length)
{
    private const int LongestText = 1 << 16;

    public static NumPyHeader Read(Stream stream, RecordingRequest request)
    {
        byte[] opening = stream.ReadBytes(8);
        int version = opening[6];
        if (!NumPyFile.Starts(opening) || version is < 1 or > 3)
        {
            throw request.Mistake("is not a NumPy array of version 1, 2 or 3.");
        }

        byte[] size = stream.ReadBytes(version == 1 ? 2 : 4);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian([.. size, 0, 0]);
        string text = length <= LongestText ? Encoding.Latin1.GetString(stream.ReadBytes((int)length)) : "";
        (Match type, Match order, Match shape) = (Type().Match(text), Order().Match(text), Sides().Match(text));
        if (!order.Success || !shape.Success)
        {
            throw request.Mistake("has a damaged NumPy header.");
        }

        (Component component, bool complex) = type.Groups["code"].Value switch
        {
            "c8" => (Component.F32, true),
            "c16" => (Component.F64, true),
            "f4" or "f8" or "i4" or "i2" or "i1" or "u4" or "u2" or "u1" => (
                RealType(type),
                type.Groups["pair"].Success
            ),
            _ => throw request.Mistake("is a NumPy array of a type that is not read. Save it with astype(complex)."),
        };
        IEnumerable<long> sides = shape
            .Groups["side"]
            .Captures.Select(side => long.Parse(side.ValueSpan, CultureInfo.InvariantCulture));
        return new(
            SampleFormat.Of(component, bigEndian: type.Groups["order"].Value == ">"),
            complex,
            ArrayShape.Of(order.Groups["fortran"].Success ? sides : sides.Reverse())
                ?? throw request.Mistake($"has the shape {shape.Groups["all"]}. Save samples, or channels by samples."),
            opening.Length + size.Length + text.Length
        );
    }

    /// <summary>The value of a whole .npy file that holds one real number, as Python's are saved; otherwise null.</summary>
    public static double? ScalarOf(ReadOnlySpan<byte> file)
    {
        string text = Encoding.Latin1.GetString(file);
        ReadOnlySpan<byte> value = file[
            (text.IndexOf(" \n", StringComparison.Ordinal) is >= 0 and int end ? end + 2 : 0)..
        ];
        Match type = Type().Match(text);
        return (type.Groups["order"].Value + type.Groups["code"].Value, value.Length) switch
        {
            ("<f8", 8) => BinaryPrimitives.ReadDoubleLittleEndian(value),
            ("<f4", 4) => BinaryPrimitives.ReadSingleLittleEndian(value),
            ("<i8", 8) => BinaryPrimitives.ReadInt64LittleEndian(value),
            ("<i4", 4) => BinaryPrimitives.ReadInt32LittleEndian(value),
            _ => null,
        };
    }

    private static Component RealType(Match type)
    {
        string code = type.Groups["code"].Value;
        return Enum.Parse<Component>($"{code[0]}{(code[1] - '0') * 8}", ignoreCase: true);
    }

    // A plain type, or a record of I and then Q, which is how people keep complex integers.
    [GeneratedRegex(
        """
            'descr':\s*(
              '(?<order>[<>|=])(?<code>\w+)'
              | (?<pair>\[\('(?i:i|re?|real)',\s*'(?<order>[<>|=])(?<code>[fiu][0-9])'\),\s*\('\w+',\s*'\k<order>\k<code>'\)\])
            )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Type();

    [GeneratedRegex(@"'fortran_order':\s*((?<fortran>True)|False)")]
    private static partial Regex Order();

    [GeneratedRegex(@"'shape':\s*(?<all>\(((?<side>[0-9]{1,18})L?(, ?|(?=\))))*\))")]
    private static partial Regex Sides();
}
