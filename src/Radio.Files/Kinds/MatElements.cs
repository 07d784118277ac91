using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Radio.Streaming;

namespace Radio.Files;

/// <summary>A numeric array of a MAT-file. <paramref name="Start"/> is the place of its element in the file.</summary>
internal sealed record MatVariable(string Name, long Start, Component? Class, bool IsComplex, ArrayShape Shape)
{
    /// <summary>The value, if the array is one real number.</summary>
    public double? Scalar { get; init; }

    public bool HoldsSamples => Class is not null && Shape.Samples > 1 && (IsComplex || Shape.Lanes == 2);
}

/// <summary>Reads the elements of a level 5 MAT-file: each is a type, a length and bytes padded to eight.</summary>
internal sealed class MatElements(RecordingRequest request, bool bigEndian)
{
    private const int HeaderLength = 128;
    private const int TagLength = 8;
    private const int LongestField = 1024;
    private const int MostVariables = 10_000;
    private const uint Int64Type = 12;
    private const uint UInt64Type = 13;
    private const uint MatrixType = 14;
    private const uint CompressedType = 15;
    private const uint ComplexFlag = 0x800;
    private const uint DoubleClass = 6;
    private const uint UInt64Class = 15;

    // In the order of the class codes, from double on. Integers of 64 bits serve only as scalars.
    private static readonly Component?[] Classes =
    [
        Component.F64,
        Component.F32,
        Component.I8,
        Component.U8,
        Component.I16,
        Component.U16,
        Component.I32,
        Component.U32,
        null,
        null,
    ];

    public List<MatVariable> List(Stream file)
    {
        var variables = new List<MatVariable>();
        for (long start = HeaderLength, count = 1; start + TagLength <= file.Length; count++)
        {
            if (count > MostVariables)
            {
                throw request.Mistake($"has more than the limit of {MostVariables} variables.");
            }

            using Stream element = OpenElement(start, out uint type, out long length);
            if (type == MatrixType && Describe(element, start) is MatVariable variable)
            {
                bool scalar = variable is { IsComplex: false, Shape: { Samples: 1, Lanes: 1 } };
                variables.Add(scalar ? variable with { Scalar = ReadScalar(element) } : variable);
            }

            start += TagLength + length;
        }

        return variables;
    }

    /// <summary>One lane of the real or the imaginary part. MATLAB may store each part in a narrower type.</summary>
    public NumberRun Run(MatVariable variable, bool imaginary, int lane)
    {
        Stream element = OpenElement(variable.Start, out _, out _);
        return element.DisposedOnFailure(() =>
        {
            Describe(element, variable.Start);
            (uint type, long length, int padding) = ReadTag(element);
            if (imaginary)
            {
                element.SkipExactly(length + padding);
                (type, length, _) = ReadTag(element);
            }

            SampleFormat stored = StoredAs(type);
            return length == variable.Shape.Samples * variable.Shape.Lanes * stored.BytesPerValue
                ? new NumberRun(() => element, stored, variable.Shape.First(lane), variable.Shape.Stride)
                : throw new InvalidDataException($"the size of '{variable.Name}' does not fit its shape.");
        });
    }

    // The stream stands after the element's tag, which in a compressed element is the inner one.
    private Stream OpenElement(long start, out uint type, out long length)
    {
        Stream file = request.Reopen();
        (Stream element, type, length) = file.DisposedOnFailure(() =>
        {
            file.Position = start;
            (uint outer, long stored, _) = ReadTag(file);
            if (outer != CompressedType)
            {
                return (file, outer, stored);
            }

            Stream unpacked = new UnpackedStream(new ZLibStream(file, CompressionMode.Decompress), file, request);
            return (unpacked, ReadTag(unpacked).Type, stored);
        });
        return element;
    }

    private MatVariable? Describe(Stream element, long start)
    {
        byte[] flagField = ReadField(element);
        uint flags = flagField.Length >= 4 ? Word(flagField) : 0;
        if ((flags & 0xFF) is not (>= DoubleClass and <= UInt64Class and uint arrayClass))
        {
            return null;
        }

        long[] sides =
        [
            .. ReadField(element).Chunk(4).Where(side => side.Length == 4).Select(side => (long)Word(side)),
        ];
        string name = Encoding.ASCII.GetString(ReadField(element));
        return ArrayShape.Of(sides) is ArrayShape shape && name.Length > 0 && !name.Any(char.IsControl)
            ? new(name, start, Classes[arrayClass - DoubleClass], (flags & ComplexFlag) != 0, shape)
            : null;
    }

    private double ReadScalar(Stream element)
    {
        uint type = ReadTag(element).Type;
        if (type is Int64Type or UInt64Type)
        {
            byte[] bytes = element.ReadBytes(8);
            return bigEndian
                ? BinaryPrimitives.ReadInt64BigEndian(bytes)
                : BinaryPrimitives.ReadInt64LittleEndian(bytes);
        }

        SampleFormat stored = StoredAs(type);
        return stored.ValueAt(element.ReadBytes(stored.BytesPerValue));
    }

    private byte[] ReadField(Stream element)
    {
        (_, long length, int padding) = ReadTag(element);
        return length <= LongestField
            ? element.ReadBytes((int)length + padding)[..(int)length]
            : throw new InvalidDataException("an array's name or shape is too long.");
    }

    // Up to four bytes share eight with a short tag, which has their count in its upper half.
    private (uint Type, long Length, int Padding) ReadTag(Stream stream)
    {
        uint first = Word(stream.ReadBytes(4));
        if (first >> 16 is > 0 and uint small)
        {
            return (first & 0xFFFF, small, (int)(-small & 3));
        }

        long length = Word(stream.ReadBytes(4));
        return (first, length, (int)(-length & 7));
    }

    private uint Word(ReadOnlySpan<byte> bytes) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    private SampleFormat StoredAs(uint type)
    {
        Component component = type switch
        {
            1 => Component.I8,
            2 => Component.U8,
            3 => Component.I16,
            4 => Component.U16,
            5 => Component.I32,
            6 => Component.U32,
            7 => Component.F32,
            9 => Component.F64,
            _ => throw new InvalidDataException($"an array has numbers of the unknown type {type}."),
        };
        return SampleFormat.Of(component, bigEndian);
    }
}
