using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Radio.Pas;

/// <summary>Turns packed bits into BPSK or square QAM points, which are odd integers times a scale.</summary>
internal sealed class Mapper
{
    /// <summary>4096-QAM.</summary>
    public const int MaxBitsPerSubcarrier = 12;

    // The labels of this many points fit in one read of packed bits.
    private const int Group = 4;

    // In place of a number of shaped bits: the table is by whole labels.
    private const int InOrder = -1;

    private readonly int bitsPerSubcarrier;
    private readonly Iq[] table;

    // The odd integer of each label of one dimension.
    private readonly int[] axis;
    private (float Scale, int ShapedBits) tableKey;

    public Mapper(int bitsPerSubcarrier)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            GrayLabels.BitsPerDimension(bitsPerSubcarrier),
            MaxBitsPerSubcarrier / 2,
            nameof(bitsPerSubcarrier)
        );
        this.bitsPerSubcarrier = bitsPerSubcarrier;
        table = new Iq[1 << bitsPerSubcarrier];
        int bits = GrayLabels.BitsPerDimension(bitsPerSubcarrier);
        axis = [.. Enumerable.Range(0, 1 << bits).Select(label => GrayLabels.Point(label, bits))];
    }

    /// <summary>The scale that gives equally likely points a mean power of 1.</summary>
    public static float UniformScale(int bitsPerSubcarrier) =>
        bitsPerSubcarrier == 1 ? 1 : (float)(1 / Math.Sqrt(2 * GrayLabels.UniformEnergy(bitsPerSubcarrier / 2)));

    /// <summary>Fills <paramref name="points"/>, taking for each the label of I and then that of Q.</summary>
    public void Map(ReadOnlySpan<byte> bits, float scale, Span<Iq> points)
    {
        ref Iq first = ref MemoryMarshal.GetArrayDataReference(TableFor(scale));
        int width = bitsPerSubcarrier;
        nuint mask = (nuint)table.Length - 1;
        int i = 0;
        for (; i <= points.Length - Group; i += Group)
        {
            nuint labels = (nuint)PackedBits.Peek(bits, i * width);
            Span<Iq> group = points.Slice(i, Group);
            group[0] = Unsafe.Add(ref first, labels & mask);
            group[1] = Unsafe.Add(ref first, (labels >>= width) & mask);
            group[2] = Unsafe.Add(ref first, (labels >>= width) & mask);
            group[3] = Unsafe.Add(ref first, (labels >> width) & mask);
        }

        for (; i < points.Length; i++)
        {
            points[i] = table[PackedBits.Read(bits, i * width, width)];
        }
    }

    /// <summary>
    /// As <see cref="Map"/>, from two strings. One has the first <paramref name="shapedBits"/> amplitude bits of each
    /// dimension, and the other its sign and then the rest of its label.
    /// </summary>
    public void MapSplit(
        ReadOnlySpan<byte> shaped,
        ReadOnlySpan<byte> uniform,
        int shapedBits,
        float scale,
        Span<Iq> points
    )
    {
        int uniformBits = bitsPerSubcarrier / 2 - shapedBits;
        ArgumentOutOfRangeException.ThrowIfLessThan(uniformBits, 1);
        int done = SplitMapping.Map(shaped, uniform, shapedBits, uniformBits, scale, points);
        if (done == points.Length)
        {
            return;
        }

        ref Iq first = ref MemoryMarshal.GetArrayDataReference(SplitTableFor(scale, shapedBits));
        (int shapedWidth, int uniformWidth) = (2 * shapedBits, 2 * uniformBits);
        (ulong shapedMask, ulong uniformMask) = ((1UL << shapedWidth) - 1, (1UL << uniformWidth) - 1);
        for (int i = done; i < points.Length; i += Group)
        {
            ulong low = PackedBits.Peek(shaped, i * shapedWidth);
            ulong high = PackedBits.Peek(uniform, i * uniformWidth);
            foreach (ref Iq point in points.Slice(i, Math.Min(Group, points.Length - i)))
            {
                point = Unsafe.Add(ref first, (nuint)((low & shapedMask) | ((high & uniformMask) << shapedWidth)));
                low >>= shapedWidth;
                high >>= uniformWidth;
            }
        }
    }

    private Iq[] TableFor(float scale)
    {
        if (tableKey != (scale, InOrder))
        {
            int half = bitsPerSubcarrier / 2;
            for (int label = 0; label < table.Length; label++)
            {
                table[label] = new(
                    axis[label & (axis.Length - 1)] * scale,
                    half == 0 ? 0 : axis[label >> half] * scale
                );
            }

            tableKey = (scale, InOrder);
        }

        return table;
    }

    // From the lowest bit of an entry's number: the shaped bits of I, those of Q, the uniform bits of I, those of Q.
    private Iq[] SplitTableFor(float scale, int shapedBits)
    {
        if (tableKey != (scale, shapedBits))
        {
            int uniformBits = bitsPerSubcarrier / 2 - shapedBits;
            float Value(int shaped, int uniform)
            {
                int label =
                    (uniform & 1) | ((shaped & ((1 << shapedBits) - 1)) << 1) | (uniform >> 1 << (shapedBits + 1));
                return axis[label & (axis.Length - 1)] * scale;
            }

            for (int entry = 0; entry < table.Length; entry++)
            {
                int uniform = entry >> (2 * shapedBits);
                table[entry] = new(Value(entry, uniform), Value(entry >> shapedBits, uniform >> uniformBits));
            }

            tableKey = (scale, shapedBits);
        }

        return table;
    }
}
