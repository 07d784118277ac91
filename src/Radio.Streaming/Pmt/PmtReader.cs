using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace Radio.Streaming;

/// <summary>Parses serialised PMTs from an untrusted peer. Every fault is an <see cref="InvalidDataException"/>.</summary>
internal ref struct PmtReader(ReadOnlySpan<byte> bytes)
{
    public const int MaxDepth = 64;

    /// <summary>The most values in one message. A uniform vector counts as one.</summary>
    public const int MaxValues = 65536;

    private int values;

    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    private static ReadOnlySpan<byte> ElementSizes => [1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16];

    public object? Read() => Read(1);

    public ReadOnlySpan<byte> Take(long count)
    {
        if (count > Rest.Length)
        {
            throw new InvalidDataException("it is cut short");
        }

        ReadOnlySpan<byte> taken = Rest[..(int)count];
        Rest = Rest[(int)count..];
        return taken;
    }

    private object? Read(int depth)
    {
        if (depth > MaxDepth)
        {
            throw new InvalidDataException($"it nests deeper than the limit of {MaxDepth}");
        }

        if (++values > MaxValues)
        {
            throw TooManyValues();
        }

        var code = (PmtCode)Take(1)[0];
        return code switch
        {
            PmtCode.True => true,
            PmtCode.False => false,
            PmtCode.Nil => null,
            PmtCode.Symbol => Encoding.UTF8.GetString(Take(BinaryPrimitives.ReadUInt16BigEndian(Take(2)))),
            PmtCode.Int32 => (long)BinaryPrimitives.ReadInt32BigEndian(Take(4)),
            PmtCode.Int64 => BinaryPrimitives.ReadInt64BigEndian(Take(8)),
            PmtCode.UInt64 => BinaryPrimitives.ReadUInt64BigEndian(Take(8)),
            PmtCode.Double => ReadDouble(),
            PmtCode.Complex => new Complex(ReadDouble(), ReadDouble()),
            PmtCode.Pair => new PmtPair(Read(depth + 1), Read(depth + 1)),
            PmtCode.DictionaryLink => ReadDictionary(depth + 1),
            PmtCode.Vector => ReadItems(depth + 1),
            PmtCode.Tuple => new PmtTuple(ReadItems(depth + 1)),
            PmtCode.UniformVector => ReadUniformVector(),
            _ => throw new InvalidDataException($"0x{(byte)code:x2} is not a PMT type"),
        };
    }

    private static InvalidDataException TooManyValues() => new($"it holds more than the limit of {MaxValues} values");

    private double ReadDouble() => BinaryPrimitives.ReadDoubleBigEndian(Take(8));

    // The links form a chain, which is followed in a loop so that a long dictionary does not count as a deep one.
    private PmtDictionary ReadDictionary(int depth)
    {
        var entries = new List<PmtPair>();
        PmtCode next;
        do
        {
            entries.Add(Read(depth) as PmtPair ?? throw new InvalidDataException("a dictionary entry is not a pair"));
            next = (PmtCode)Take(1)[0];
        } while (next is PmtCode.DictionaryLink or PmtCode.Pair);

        return next == PmtCode.Nil ? new(entries) : throw new InvalidDataException("a dictionary does not end in nil");
    }

    private object?[] ReadItems(int depth)
    {
        uint count = BinaryPrimitives.ReadUInt32BigEndian(Take(4));
        if (count > MaxValues - values)
        {
            throw TooManyValues();
        }

        // The list grows with what is really there, not with what the count claims.
        var items = new List<object?>();
        while (items.Count < count)
        {
            items.Add(Read(depth));
        }

        return [.. items];
    }

    private object ReadUniformVector()
    {
        var element = (PmtElement)Take(1)[0];
        if (element > PmtElement.C64)
        {
            throw new InvalidDataException($"0x{(byte)element:x2} is not a vector element type");
        }

        long count = BinaryPrimitives.ReadUInt32BigEndian(Take(4));
        Take(Take(1)[0]);
        ReadOnlySpan<byte> elements = Take(count * ElementSizes[(int)element]);
        return element switch
        {
            PmtElement.U8 => elements.ToArray(),
            PmtElement.F32 => FromBigEndianFloats<float>(elements),
            PmtElement.C32 => FromBigEndianFloats<Iq>(elements),
            _ => new PmtRawVector(element, (int)count, elements.ToArray()),
        };
    }

    private static T[] FromBigEndianFloats<T>(ReadOnlySpan<byte> elements)
        where T : struct
    {
        T[] result = MemoryMarshal.Cast<byte, T>(elements).ToArray();
        Span<int> words = MemoryMarshal.Cast<T, int>(result.AsSpan());
        BinaryPrimitives.ReverseEndianness(words, words);
        return result;
    }
}
