using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace Radio.Streaming;

/// <summary>Serialises values byte for byte as GNU Radio 3.10 does. All numbers are big-endian.</summary>
internal readonly struct PmtWriter(IBufferWriter<byte> output)
{
    public void Write(object? value)
    {
        switch (value)
        {
            case null:
                Write(PmtCode.Nil);
                break;
            case bool truth:
                Write(truth ? PmtCode.True : PmtCode.False);
                break;
            case string symbol:
                WriteSymbol(symbol);
                break;
            case long or int or uint or short or ushort or byte or sbyte:
                WriteInteger(Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
            case ulong unsigned:
                Write(PmtCode.UInt64);
                WriteBigEndian(unsigned);
                break;
            case double or float:
                Write(PmtCode.Double);
                WriteDouble(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
            case Complex complex:
                Write(PmtCode.Complex);
                WriteDouble(complex.Real);
                WriteDouble(complex.Imaginary);
                break;
            default:
                WriteCollection(value);
                break;
        }
    }

    private void WriteCollection(object value)
    {
        switch (value)
        {
            case PmtPair pair:
                Write(PmtCode.Pair);
                Write(pair.First);
                Write(pair.Second);
                break;
            case PmtDictionary dictionary:
                foreach (PmtPair entry in dictionary.Entries)
                {
                    Write(PmtCode.DictionaryLink);
                    Write(entry);
                }

                Write(PmtCode.Nil);
                break;
            case PmtTuple tuple:
                WriteItems(PmtCode.Tuple, tuple.Items);
                break;
            case object?[] vector:
                WriteItems(PmtCode.Vector, vector);
                break;
            case byte[] bytes:
                WriteUniform(PmtElement.U8, bytes.Length, bytes);
                break;
            case ReadOnlyMemory<byte> bytes:
                WriteUniform(PmtElement.U8, bytes.Length, bytes.Span);
                break;
            case float[] floats:
                WriteFloats(PmtElement.F32, floats.Length, floats);
                break;
            case Iq[] samples:
                WriteFloats(PmtElement.C32, samples.Length, Iq.AsFloats(samples));
                break;
            case ReadOnlyMemory<Iq> samples:
                WriteFloats(PmtElement.C32, samples.Length, Iq.AsFloats(samples.Span));
                break;
            case PmtRawVector raw:
                WriteUniform(raw.Element, raw.Count, raw.Bytes);
                break;
            default:
                throw new ArgumentException($"A {value.GetType().Name} has no PMT form.", nameof(value));
        }
    }

    private void Write(PmtCode code) => WriteBigEndian((byte)code);

    private void WriteDouble(double value) => WriteBigEndian(BitConverter.DoubleToInt64Bits(value));

    private void WriteBigEndian<T>(T value)
        where T : IBinaryInteger<T> => output.Advance(value.WriteBigEndian(output.GetSpan(sizeof(long))));

    private void WriteSymbol(string symbol)
    {
        Write(PmtCode.Symbol);
        WriteBigEndian(checked((ushort)Encoding.UTF8.GetByteCount(symbol)));
        Encoding.UTF8.GetBytes(symbol, output);
    }

    private void WriteInteger(long value)
    {
        if (value == (int)value)
        {
            Write(PmtCode.Int32);
            WriteBigEndian((int)value);
        }
        else
        {
            Write(PmtCode.Int64);
            WriteBigEndian(value);
        }
    }

    private void WriteItems(PmtCode code, IReadOnlyList<object?> items)
    {
        Write(code);
        WriteBigEndian(items.Count);
        foreach (object? item in items)
        {
            Write(item);
        }
    }

    private void WriteUniform(PmtElement element, int count, ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> oneBytePad = [1, 0];
        Write(PmtCode.UniformVector);
        WriteBigEndian((byte)element);
        WriteBigEndian(count);
        output.Write(oneBytePad);
        output.Write(bytes);
    }

    private void WriteFloats(PmtElement element, int count, ReadOnlySpan<float> floats)
    {
        WriteUniform(element, count, []);
        int size = floats.Length * sizeof(float);
        BinaryPrimitives.ReverseEndianness(
            MemoryMarshal.Cast<float, int>(floats),
            MemoryMarshal.Cast<byte, int>(output.GetSpan(size))
        );
        output.Advance(size);
    }
}
