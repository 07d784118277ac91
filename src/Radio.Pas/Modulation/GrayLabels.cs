using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Radio.Pas;

/// <summary>
/// The labels of 2^m-ASK in IEEE 802.11-2020, 17.3.5.8. Bit 0 of a label is sent first and is the sign (1 is positive);
/// the other m - 1 are the amplitude bits. Level l stands for amplitude 2l + 1.
/// </summary>
internal static class GrayLabels
{
    private const ulong LowBits = 0x0101010101010101;

    /// <summary>The odd integer that a label stands for.</summary>
    public static int Point(int label, int bitsPerDimension)
    {
        int position = 0;
        for (int bit = 0; bit < bitsPerDimension; bit++)
        {
            position = (position << 1) | (((label >> bit) ^ position) & 1);
        }

        return 2 * position + 1 - (1 << bitsPerDimension);
    }

    /// <summary>The mean of x^2 over all points.</summary>
    public static double UniformEnergy(int bitsPerDimension) => ((1 << (2 * bitsPerDimension)) - 1) / 3.0;

    /// <summary>Packs the amplitude bits of <paramref name="count"/> levels. Both buffers need slack.</summary>
    public static void ToAmplitudeBits(ReadOnlySpan<byte> levels, int count, int bitsPerDimension, Span<byte> bits)
    {
        int width = bitsPerDimension - 1;
        (ulong ones, ulong pairs, ulong quads) = FieldMasks(width);
        for (int group = 0; 8 * group < count; group++)
        {
            ulong eight = BinaryPrimitives.ReadUInt64LittleEndian(levels.Slice(8 * group, 8)) & (LowBits * (ulong)((1 << width) - 1));
            eight = Reverse(eight ^ ((eight >> 1) & (3 * LowBits)), width) ^ LowBits;
            eight = (eight & ones) | ((eight >> (8 - width)) & (ones << width));
            eight = (eight & pairs) | ((eight >> (16 - 2 * width)) & (pairs << (2 * width)));
            eight = (eight & quads) | ((eight >> (32 - 4 * width)) & (quads << (4 * width)));
            BinaryPrimitives.WriteUInt32LittleEndian(bits.Slice(group * width, 4), (uint)eight);
        }
    }

    /// <summary>The inverse of <see cref="ToAmplitudeBits"/>.</summary>
    public static void ToLevels(ReadOnlySpan<byte> bits, int count, int bitsPerDimension, Span<byte> levels)
    {
        int width = bitsPerDimension - 1;
        (ulong ones, ulong pairs, ulong quads) = FieldMasks(width);
        for (int group = 0; 8 * group < count; group++)
        {
            ulong eight = BinaryPrimitives.ReadUInt32LittleEndian(bits.Slice(group * width, 4));
            eight = (eight & quads) | ((eight & (quads << (4 * width))) << (32 - 4 * width));
            eight = (eight & pairs) | ((eight & (pairs << (2 * width))) << (16 - 2 * width));
            eight = (eight & ones) | ((eight & (ones << width)) << (8 - width));
            eight = Reverse(eight ^ LowBits, width);
            BinaryPrimitives.WriteUInt64LittleEndian(levels.Slice(8 * group, 8), eight ^ ((eight >> 1) & (3 * LowBits)) ^ ((eight >> 2) & LowBits));
        }
    }

    // One field at the bottom of every 16 bits, two at the bottom of every 32, and four at the bottom of the word.
    private static (ulong Ones, ulong Pairs, ulong Quads) FieldMasks(int width) =>
        (0x0001000100010001UL * ((1UL << width) - 1), 0x0000000100000001UL * ((1UL << (2 * width)) - 1), (1UL << (4 * width)) - 1);

    // Reverses the low one to three bits of each byte, since the most significant Gray bit is sent first.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Reverse(ulong eight, int width)
    {
        ulong differing = (eight ^ (eight >> (width - 1))) & LowBits;
        return eight ^ differing ^ (differing << (width - 1));
    }
}
