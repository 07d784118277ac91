using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Radio.Coding;

/// <summary>The rate-1/2, 64-state code of IEEE 802.11-2020, 17.3.5.6, with generators 133 and 171 (octal).</summary>
internal static class ConvolutionalCode
{
    public const int Memory = 6;
    public const int States = 1 << Memory;

    /// <summary>Bit d is the tap on the input d steps ago.</summary>
    public const int TapsA = 0b110_1101, TapsB = 0b100_1111;

    /// <summary>Output A in bit 0 and B in bit 1, for a register whose bit d is the input d steps ago.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Outputs(int register) =>
        (BitOperations.PopCount((uint)(register & TapsA)) & 1) | ((BitOperations.PopCount((uint)(register & TapsB)) & 1) << 1);

    /// <summary>The six bits of a state in reverse order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Reverse(int state)
    {
        ReadOnlySpan<byte> ofThree = [0, 4, 2, 6, 1, 5, 3, 7];
        return (ofThree[state & 7] << 3) | ofThree[(state >> 3) & 7];
    }

    /// <summary>Encodes from state 0 into A0 B0 A1 B1 ..., one bit a byte. The caller supplies the tail.</summary>
    public static void Encode(ReadOnlySpan<byte> bits, Span<byte> coded)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(coded.Length, 2 * bits.Length);
        int register = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            register = (register << 1) | bits[i];
            int outputs = Outputs(register);
            coded[2 * i] = (byte)(outputs & 1);
            coded[2 * i + 1] = (byte)(outputs >> 1);
        }
    }

    /// <summary>Encodes 64 steps at once, the earliest in bit 0. <paramref name="previous"/> is the word before, or 0 at the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (ulong A, ulong B) EncodeWord(ulong bits, ulong previous)
    {
        ulong shared = bits ^ Delay(bits, previous, 2) ^ Delay(bits, previous, 3) ^ Delay(bits, previous, 6);
        return (shared ^ Delay(bits, previous, 5), shared ^ Delay(bits, previous, 1));
    }

    /// <summary>As <see cref="Encode"/>, with eight bits a byte on both sides, the earliest in bit 0.</summary>
    public static void EncodePacked(ReadOnlySpan<byte> packedLsbFirst, Span<byte> coded)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(coded.Length, 2 * packedLsbFirst.Length);
        ulong previous = 0;
        int i = 0;
        for (; i + 8 <= packedLsbFirst.Length; i += 8)
        {
            ulong bits = BinaryPrimitives.ReadUInt64LittleEndian(packedLsbFirst[i..]);
            (ulong a, ulong b) = EncodeWord(bits, previous);
            BinaryPrimitives.WriteUInt64LittleEndian(coded[(2 * i)..], Alternate((uint)a, (uint)b));
            BinaryPrimitives.WriteUInt64LittleEndian(coded[(2 * i + 8)..], Alternate((uint)(a >> 32), (uint)(b >> 32)));
            previous = bits;
        }

        for (; i < packedLsbFirst.Length; i++)
        {
            (ulong a, ulong b) = EncodeWord(packedLsbFirst[i], previous);
            BinaryPrimitives.WriteUInt16LittleEndian(coded[(2 * i)..], (ushort)Alternate((byte)a, (byte)b));
            previous = (ulong)packedLsbFirst[i] << 56;
        }
    }

    /// <summary>One period over A0 B0 A1 B1 ...; 1 marks a bit that is sent.</summary>
    public static ReadOnlySpan<byte> PuncturePattern(CodeRate rate) => rate switch
    {
        CodeRate.Half => [1, 1],
        CodeRate.TwoThirds => [1, 1, 1, 0],
        CodeRate.ThreeQuarters => [1, 1, 1, 0, 0, 1],
        CodeRate.FiveSixths => [1, 1, 1, 0, 0, 1, 1, 0, 0, 1],
        _ => throw new ArgumentOutOfRangeException(nameof(rate)),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Delay(ulong bits, ulong previous, int steps) => (bits << steps) | (previous >> (64 - steps));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Alternate(uint even, uint odd) => Spread(even) | (Spread(odd) << 1);

    // Moves bit i to bit 2i.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Spread(ulong bits)
    {
        bits = (bits | (bits << 16)) & 0x0000FFFF0000FFFF;
        bits = (bits | (bits << 8)) & 0x00FF00FF00FF00FF;
        bits = (bits | (bits << 4)) & 0x0F0F0F0F0F0F0F0F;
        bits = (bits | (bits << 2)) & 0x3333333333333333;
        return (bits | (bits << 1)) & 0x5555555555555555;
    }
}
