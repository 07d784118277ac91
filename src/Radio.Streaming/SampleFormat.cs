using System.Buffers.Binary;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Radio.Streaming;

/// <summary>The number type of I and of Q, named as in SigMF. I24 is only found in WAV files.</summary>
internal enum Component
{
    F32,
    F64,
    I32,
    I24,
    I16,
    I8,
    U32,
    U16,
    U8,
}

/// <summary>How a complex sample is stored, I then Q. Integers map their whole range to ±1.</summary>
internal readonly partial record struct SampleFormat(Component Component, bool BigEndian = false)
{
    public static SampleFormat Cf32 => new(Component.F32);

    public static SampleFormat Cf64 => new(Component.F64);

    public static SampleFormat Cs16 => new(Component.I16);

    public static SampleFormat Cs8 => new(Component.I8);

    public static SampleFormat Cu8 => new(Component.U8);

    /// <summary>The formats that can be written.</summary>
    public static IReadOnlyList<SampleFormat> Raw { get; } = [Cf32, Cs16, Cs8, Cu8, Cf64];

    public int BytesPerSample => 2 * BytesPerValue;

    public int BytesPerValue =>
        Component switch
        {
            Component.F64 => 8,
            Component.F32 or Component.I32 or Component.U32 => 4,
            Component.I24 => 3,
            Component.I16 or Component.U16 => 2,
            _ => 1,
        };

    public bool IsFloat => Component is Component.F32 or Component.F64;

    /// <summary>The stored value that stands for 1.</summary>
    public double FullScale => IsFloat ? 1 : 1L << (8 * BytesPerValue - 1);

    /// <summary>The stored value that stands for 0.</summary>
    public double Zero => Component is Component.U32 or Component.U16 or Component.U8 ? FullScale - 0.5 : 0;

    public string SigMfName =>
        $"c{Component.ToString().ToLowerInvariant()}{(BytesPerSample == 2 ? "" : BigEndian ? "_be" : "_le")}";

    /// <summary>Single bytes have no order, so that formats which read alike are equal.</summary>
    public static SampleFormat Of(Component component, bool bigEndian) =>
        new(component, bigEndian && component is not (Component.I8 or Component.U8));

    /// <summary>Knows the names and file extensions that other SDR programs use too.</summary>
    public static SampleFormat? FromName(string name) =>
        name.Trim().ToUpperInvariant() switch
        {
            "FC32" or "CFILE" or "COMPLEX" or "COMPLEX64" => Cf32,
            "FC64" or "COMPLEX128" => Cf64,
            "SC16" or "C16" => Cs16,
            "SC8" or "C8" => Cs8,
            string other when SpelledOut().Match(other) is { Success: true } match => Of(
                Enum.Parse<Component>(match.Groups["type"].Value.Replace('S', 'I')),
                match.Groups["big"].Success
            ),
            _ => null,
        };

    public static SampleFormat Parse(string name, string settingName) =>
        FromName(name)
        ?? throw new BadInputException(
            $"{settingName}: unknown sample format '{name}'. Give cf32, cs16, cs8 or cu8, cf64, or a SigMF type like ci16_be."
        );

    public static void SwapIq(Span<Iq> samples)
    {
        foreach (ref Iq sample in samples)
        {
            sample = new(sample.Q, sample.I);
        }
    }

    public override string ToString() => BigEndian ? SigMfName : SigMfName.Replace("_le", "").Replace("ci", "cs");

    /// <summary>Fills <paramref name="samples"/> from the start of <paramref name="bytes"/>.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, Span<Iq> samples)
    {
        Span<float> values = Iq.AsFloats(samples);
        bytes = bytes[..(samples.Length * BytesPerSample)];
        switch (this)
        {
            case { Component: Component.F32, BigEndian: false }:
                bytes.CopyTo(MemoryMarshal.AsBytes(values));
                break;
            case { Component: Component.F32 }:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, int>(bytes),
                    MemoryMarshal.Cast<float, int>(values)
                );
                break;
            case { Component: Component.F64, BigEndian: false }:
                TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, double>(bytes), values);
                break;
            case { Component: Component.I16, BigEndian: false }:
                Widen<short>(bytes, values, zero: 0, fullScale: 32768);
                break;
            case { Component: Component.I8 }:
                Widen<sbyte>(bytes, values, zero: 0, fullScale: 128);
                break;
            case { Component: Component.U8 }:
                Widen<byte>(bytes, values, zero: 127.5f, fullScale: 128);
                break;
            default:
                DecodeEach(bytes, values);
                break;
        }
    }

    /// <summary>Rounds to one of the <see cref="Raw"/> formats. Integers saturate.</summary>
    public void Encode(ReadOnlySpan<Iq> samples, Span<byte> bytes)
    {
        ReadOnlySpan<float> values = Iq.AsFloats(samples);
        switch (this)
        {
            case { Component: Component.F32, BigEndian: false }:
                MemoryMarshal.AsBytes(values).CopyTo(bytes);
                break;
            case { Component: Component.F64, BigEndian: false }:
                TensorPrimitives.ConvertTruncating(values, MemoryMarshal.Cast<byte, double>(bytes));
                break;
            case { Component: Component.I16, BigEndian: false }:
                Narrow<short>(values, bytes, zero: 0, fullScale: 32768);
                break;
            case { Component: Component.I8 }:
                Narrow<sbyte>(values, bytes, zero: 0, fullScale: 128);
                break;
            case { Component: Component.U8 }:
                Narrow<byte>(values, bytes, zero: 127.5f, fullScale: 128);
                break;
            default:
                throw new NotSupportedException($"{this} is only read, never written.");
        }
    }

    /// <summary>The number at the start of <paramref name="bytes"/>, as it is stored and without scaling.</summary>
    public double ValueAt(ReadOnlySpan<byte> bytes) =>
        Component switch
        {
            Component.F64 => BitConverter.Int64BitsToDouble(Integer<long>(bytes[..8])),
            Component.F32 => BitConverter.Int32BitsToSingle(Integer<int>(bytes[..4])),
            Component.I32 => Integer<int>(bytes[..4]),
            Component.I24 => Integer<int>(bytes[..3]),
            Component.I16 => Integer<short>(bytes[..2]),
            Component.I8 => (sbyte)bytes[0],
            Component.U32 => (uint)Integer<int>(bytes[..4]),
            Component.U16 => (ushort)Integer<short>(bytes[..2]),
            _ => bytes[0],
        };

    [GeneratedRegex("^C(?<type>F32|F64|[ISU](8|16|32))([_-]?(LE|(?<big>BE)))?$")]
    private static partial Regex SpelledOut();

    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<float> values, float zero, float fullScale)
        where T : unmanaged, INumberBase<T>
    {
        TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, T>(bytes), values);
        TensorPrimitives.Subtract(values, zero, values);
        TensorPrimitives.Multiply(values, 1 / fullScale, values);
    }

    private static void Narrow<T>(ReadOnlySpan<float> values, Span<byte> bytes, float zero, float fullScale)
        where T : unmanaged, INumberBase<T>
    {
        Span<T> stored = MemoryMarshal.Cast<byte, T>(bytes);
        Span<float> scratch = stackalloc float[2048];
        for (int done = 0; done < values.Length; done += scratch.Length)
        {
            Span<float> piece = scratch[..Math.Min(scratch.Length, values.Length - done)];
            TensorPrimitives.Multiply(values.Slice(done, piece.Length), fullScale, piece);
            TensorPrimitives.Add(piece, zero, piece);
            TensorPrimitives.Round<float>(piece, piece);
            TensorPrimitives.ConvertSaturating<float, T>(piece, stored[done..]);
        }
    }

    private T Integer<T>(ReadOnlySpan<byte> bytes)
        where T : IBinaryInteger<T> =>
        BigEndian ? T.ReadBigEndian(bytes, isUnsigned: false) : T.ReadLittleEndian(bytes, isUnsigned: false);

    private void DecodeEach(ReadOnlySpan<byte> bytes, Span<float> values)
    {
        (int size, double zero, double step) = (BytesPerValue, Zero, 1 / FullScale);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (float)((ValueAt(bytes[(i * size)..]) - zero) * step);
        }
    }
}
