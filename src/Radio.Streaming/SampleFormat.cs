using System.Buffers.Binary;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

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
internal readonly record struct SampleFormat(Component Component, bool BigEndian = false)
{
    public static SampleFormat Cf32 => new(Component.F32);

    public static SampleFormat Cs16 => new(Component.I16);

    public static SampleFormat Cs8 => new(Component.I8);

    public static SampleFormat Cu8 => new(Component.U8);

    /// <summary>The formats that can be written, and named for a raw file.</summary>
    public static IReadOnlyList<SampleFormat> Raw { get; } = [Cf32, Cs16, Cs8, Cu8];

    public int BytesPerSample =>
        2
        * Component switch
        {
            Component.F64 => 8,
            Component.F32 or Component.I32 or Component.U32 => 4,
            Component.I24 => 3,
            Component.I16 or Component.U16 => 2,
            _ => 1,
        };

    public bool IsFloat => Component is Component.F32 or Component.F64;

    public string SigMfName =>
        $"c{Component.ToString().ToLowerInvariant()}{(BytesPerSample == 2 ? "" : BigEndian ? "_be" : "_le")}";

    /// <summary>Knows the names and file extensions that other SDR programs use too.</summary>
    public static SampleFormat? FromName(string name) =>
        name.Trim().ToUpperInvariant() switch
        {
            "CF32" or "FC32" or "CFILE" or "CF32_LE" or "COMPLEX" => Cf32,
            "CS16" or "SC16" or "CI16" or "CI16_LE" or "C16" => Cs16,
            "CS8" or "SC8" or "CI8" or "C8" => Cs8,
            "CU8" => Cu8,
            _ => null,
        };

    public static SampleFormat Parse(string name, string settingName) =>
        FromName(name)
        ?? throw new BadInputException($"{settingName}: unknown sample format '{name}'. Give cf32, cs16, cs8 or cu8.");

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

    private void DecodeEach(ReadOnlySpan<byte> bytes, Span<float> values)
    {
        int size = BytesPerSample / 2;
        Span<byte> value = stackalloc byte[size];
        for (int i = 0; i < values.Length; i++)
        {
            bytes.Slice(i * size, size).CopyTo(value);
            if (BigEndian)
            {
                value.Reverse();
            }

            values[i] = Component switch
            {
                Component.F32 => BinaryPrimitives.ReadSingleLittleEndian(value),
                Component.F64 => (float)BinaryPrimitives.ReadDoubleLittleEndian(value),
                Component.I32 => BinaryPrimitives.ReadInt32LittleEndian(value) / 2147483648f,
                Component.I24 => (value[0] | value[1] << 8 | (sbyte)value[2] << 16) / 8388608f,
                Component.I16 => BinaryPrimitives.ReadInt16LittleEndian(value) / 32768f,
                Component.U32 => (float)((BinaryPrimitives.ReadUInt32LittleEndian(value) - 2147483647.5) / 2147483648),
                _ => (BinaryPrimitives.ReadUInt16LittleEndian(value) - 32767.5f) / 32768,
            };
        }
    }
}
