using System.Numerics;
using System.Runtime.CompilerServices;

namespace Radio.Coding;

/// <summary>The rate-1/2, 64-state code of IEEE 802.11-2020, 17.3.5.6, with generators 133 and 171 (octal).</summary>
internal static class ConvolutionalCode
{
    public const int Memory = 6;
    public const int States = 1 << Memory;

    /// <summary>Bit d is the tap on the input d steps ago.</summary>
    public const int TapsA = 0b110_1101,
        TapsB = 0b100_1111;

    /// <summary>Output A in bit 0 and B in bit 1, for a register whose bit d is the input d steps ago.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Outputs(int register) =>
        (BitOperations.PopCount((uint)(register & TapsA)) & 1)
        | ((BitOperations.PopCount((uint)(register & TapsB)) & 1) << 1);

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

    /// <summary>
    /// Encodes 64 steps at once, the earliest in bit 0. <paramref name="previous"/> is the word before, or 0 at the
    /// start.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (ulong A, ulong B) EncodeWord(ulong bits, ulong previous)
    {
        ulong shared = bits ^ Delay(bits, previous, 2) ^ Delay(bits, previous, 3) ^ Delay(bits, previous, 6);
        return (shared ^ Delay(bits, previous, 5), shared ^ Delay(bits, previous, 1));
    }

    /// <summary>One period over A0 B0 A1 B1 ...; 1 marks a bit that is sent.</summary>
    public static ReadOnlySpan<byte> PuncturePattern(CodeRate rate) =>
        rate switch
        {
            CodeRate.Half => [1, 1],
            CodeRate.TwoThirds => [1, 1, 1, 0],
            CodeRate.ThreeQuarters => [1, 1, 1, 0, 0, 1],
            CodeRate.FiveSixths => [1, 1, 1, 0, 0, 1, 1, 0, 0, 1],
            _ => throw new ArgumentOutOfRangeException(nameof(rate)),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Delay(ulong bits, ulong previous, int steps) => (bits << steps) | (previous >> (64 - steps));
}
