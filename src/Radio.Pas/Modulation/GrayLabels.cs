using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Radio.Pas;

/// <summary>
/// The labels of 2^m-ASK in IEEE 802.11-2020, 17.3.5.8. Bit 0 of a label is sent first and is the sign (1 is positive);
/// the other m - 1 are the amplitude bits. Level l stands for amplitude 2l + 1.
/// </summary>
internal static class GrayLabels
{
    private const int MaxAmplitudeBits = 5;

    // Up to this many amplitude bits, several dimensions are converted at once.
    private const int MostPackedBits = 3;
    private const ulong LowBits = 0x0101010101010101;

    // By amplitude bits a dimension, less one: the four level bytes that the bits of four dimensions stand for.
    private static readonly uint[][] FourLevels = [.. Enumerable.Range(1, MostPackedBits).Select(TableOfFourLevels)];

    // By amplitude bits a dimension: the level of each value of those bits, and the reverse.
    private static readonly byte[][] LevelOfBits = [.. Enumerable.Range(0, MaxAmplitudeBits + 1).Select(TableOfLevels)];
    private static readonly byte[][] BitsOfLevel =
    [
        .. LevelOfBits.Select(levels =>
            levels.Index().OrderBy(entry => entry.Item).Select(entry => (byte)entry.Index).ToArray()
        ),
    ];

    /// <summary>The m of BPSK or of a square QAM. There are no other constellations.</summary>
    public static int BitsPerDimension(int bitsPerSubcarrier) =>
        bitsPerSubcarrier == 1 || (bitsPerSubcarrier > 0 && bitsPerSubcarrier % 2 == 0)
            ? (bitsPerSubcarrier + 1) / 2
            : throw new ArgumentOutOfRangeException(nameof(bitsPerSubcarrier), bitsPerSubcarrier, "Must be 1 or even.");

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
        int width = AmplitudeBits(bitsPerDimension);
        if (width > MostPackedBits)
        {
            for (int i = 0; i < count; i++)
            {
                PackedBits.Write(bits, i * width, BitsOfLevel[width][levels[i]]);
            }

            return;
        }

        // A lane takes eight levels, and closes the gaps between their fields in three steps.
        var fields = new Vector<ulong>(LowBits * (ulong)((1 << width) - 1));
        (Vector<ulong> ones, Vector<ulong> pairs, Vector<ulong> quads) = FieldMasks(width);
        for (int done = 0; done < count; done += Vector<byte>.Count)
        {
            Vector<ulong> eights = Vector.AsVectorUInt64(new Vector<byte>(levels[done..])) & fields;
            Vector<ulong> gray = eights ^ ((eights >>> 1) & new Vector<ulong>(3 * LowBits));
            eights = Reverse(gray, width) ^ new Vector<ulong>(LowBits);
            eights = (eights & ones) | ((eights >>> (8 - width)) & (ones << width));
            eights = (eights & pairs) | ((eights >>> (16 - 2 * width)) & (pairs << (2 * width)));
            eights = (eights & quads) | ((eights >>> (32 - 4 * width)) & (quads << (4 * width)));
            Span<byte> packed = bits[((done >> 3) * width)..];
            for (int lane = 0; lane < Vector<ulong>.Count; lane += 2)
            {
                ulong sixteen = eights[lane] | (eights[lane + 1] << (8 * width));
                BinaryPrimitives.WriteUInt64LittleEndian(packed[(lane * width)..], sixteen);
            }
        }
    }

    /// <summary>The inverse of <see cref="ToAmplitudeBits"/>.</summary>
    public static void ToLevels(ReadOnlySpan<byte> bits, int count, int bitsPerDimension, Span<byte> levels)
    {
        int width = AmplitudeBits(bitsPerDimension);
        if (width > MostPackedBits)
        {
            for (int i = 0; i < count; i++)
            {
                levels[i] = LevelOfBits[width][PackedBits.Read(bits, i * width, width)];
            }

            return;
        }

        uint[] table = FourLevels[width - 1];
        ulong mask = (ulong)table.Length - 1;
        ref uint first = ref MemoryMarshal.GetArrayDataReference(table);
        Span<uint> fours = MemoryMarshal.Cast<byte, uint>(levels);
        for (int done = 0; done < count; done += 16)
        {
            ulong sixteen = PackedBits.Peek(bits, done * width);
            Span<uint> group = fours.Slice(done >> 2, 4);
            group[0] = Unsafe.Add(ref first, (nuint)(sixteen & mask));
            group[1] = Unsafe.Add(ref first, (nuint)((sixteen >> (4 * width)) & mask));
            group[2] = Unsafe.Add(ref first, (nuint)((sixteen >> (8 * width)) & mask));
            group[3] = Unsafe.Add(ref first, (nuint)((sixteen >> (12 * width)) & mask));
        }
    }

    private static int AmplitudeBits(int bitsPerDimension)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(bitsPerDimension, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bitsPerDimension, MaxAmplitudeBits + 1);
        return bitsPerDimension - 1;
    }

    private static byte[] TableOfLevels(int width) =>
        [.. Enumerable.Range(0, 1 << width).Select(bits => (byte)(Point((bits << 1) | 1, width + 1) / 2))];

    private static uint[] TableOfFourLevels(int width)
    {
        var table = new uint[1 << (4 * width)];
        for (int bits = 0; bits < table.Length; bits++)
        {
            for (int dimension = 0; dimension < 4; dimension++)
            {
                int positiveLabel = (bits >> (dimension * width) << 1) | 1;
                int level = Point(positiveLabel, width + 1) / 2;
                table[bits] |= (uint)level << (8 * dimension);
            }
        }

        return table;
    }

    // One field at the bottom of every 16 bits, two at the bottom of every 32, and four at the bottom of the word.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<ulong> Ones, Vector<ulong> Pairs, Vector<ulong> Quads) FieldMasks(int width) =>
        (
            new(0x0001000100010001UL * ((1UL << width) - 1)),
            new(0x0000000100000001UL * ((1UL << (2 * width)) - 1)),
            new((1UL << (4 * width)) - 1)
        );

    // Reverses the low one to three bits of each byte, since the most significant Gray bit is sent first.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> Reverse(Vector<ulong> eights, int width)
    {
        Vector<ulong> differing = (eights ^ (eights >>> (width - 1))) & new Vector<ulong>(LowBits);
        return eights ^ differing ^ (differing << (width - 1));
    }
}
