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

    private readonly int bitsPerSubcarrier;
    private readonly Iq[] table;
    private float tableScale;

    public Mapper(int bitsPerSubcarrier)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            GrayLabels.BitsPerDimension(bitsPerSubcarrier),
            MaxBitsPerSubcarrier / 2,
            nameof(bitsPerSubcarrier)
        );
        this.bitsPerSubcarrier = bitsPerSubcarrier;
        table = new Iq[1 << bitsPerSubcarrier];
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
    /// As <see cref="Map"/>, with the amplitude bits and the signs of the dimensions in separate strings.
    /// </summary>
    public void MapSplit(ReadOnlySpan<byte> amplitudeBits, ReadOnlySpan<byte> signs, float scale, Span<Iq> points)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(bitsPerSubcarrier, 2);
        Iq[] pointOf = TableFor(scale);
        int width = bitsPerSubcarrier / 2 - 1;
        ulong mask = (1UL << width) - 1;
        for (int i = 0; i < points.Length; i += Group)
        {
            ulong amplitudes = PackedBits.Peek(amplitudeBits, 2 * i * width);
            ulong positive = PackedBits.Peek(signs, 2 * i);
            foreach (ref Iq point in points.Slice(i, Math.Min(Group, points.Length - i)))
            {
                ulong inPhase = (positive & 1) | ((amplitudes & mask) << 1);
                ulong quadrature = ((positive >> 1) & 1) | (((amplitudes >> width) & mask) << 1);
                point = pointOf[inPhase | (quadrature << (width + 1))];
                amplitudes >>= 2 * width;
                positive >>= 2;
            }
        }
    }

    private Iq[] TableFor(float scale)
    {
        if (scale != tableScale)
        {
            int half = bitsPerSubcarrier / 2;
            for (int label = 0; label < table.Length; label++)
            {
                table[label] =
                    half == 0
                        ? new Iq(GrayLabels.Point(label, 1) * scale, 0)
                        : new Iq(GrayLabels.Point(label, half) * scale, GrayLabels.Point(label >> half, half) * scale);
            }

            tableScale = scale;
        }

        return table;
    }
}
