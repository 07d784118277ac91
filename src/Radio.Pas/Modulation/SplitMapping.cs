using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Radio.Pas;

/// <summary>
/// The vector form of <see cref="Mapper.MapSplit"/>, whose table is its scalar twin. The shaped bits of a dimension
/// pick a group of neighbouring amplitudes, and its uniform bits the sign and the member. Each look-up has eight entries
/// at most, so it is a shuffle.
/// </summary>
internal static class SplitMapping
{
    private const int MostBits = 3;
    private const int Lanes = 1 << MostBits;
    private const int PointsInVector = Lanes / 2;

    private static readonly Tables[] TablesByBits =
    [
        .. Enumerable.Range(0, MostBits * MostBits).Select(i => new Tables(i / MostBits + 1, i % MostBits + 1)),
    ];

    /// <summary>Maps whole vectors of points, and returns how many points. That is none if the kernel cannot run.</summary>
    public static int Map(
        ReadOnlySpan<byte> shaped,
        ReadOnlySpan<byte> uniform,
        int shapedBits,
        int uniformBits,
        float scale,
        Span<Iq> points
    )
    {
        if (!Avx2.IsSupported || shapedBits is < 1 or > MostBits || uniformBits > MostBits)
        {
            return 0;
        }

        // The bits of eight dimensions fill whole bytes.
        int vectors = points.Length / PointsInVector;
        ref byte groups = ref MemoryMarshal.GetReference(shaped[..(vectors * shapedBits + sizeof(uint))]);
        ref byte members = ref MemoryMarshal.GetReference(uniform[..(vectors * uniformBits + sizeof(uint))]);
        Vector256<uint> groupShifts = Vector256<uint>.Indices * (uint)shapedBits;
        Vector256<uint> memberShifts = Vector256<uint>.Indices * (uint)uniformBits;
        Tables tables = TablesByBits[(shapedBits - 1) * MostBits + uniformBits - 1];
        foreach (ref Vector256<float> values in MemoryMarshal.Cast<Iq, Vector256<float>>(points))
        {
            Vector256<int> group = Fields(ref groups, groupShifts);
            Vector256<int> member = Fields(ref members, memberShifts);
            Vector256<float> centre = Pick(tables.Centres, group) * Pick(tables.Signs, member);
            values = (centre + Pick(tables.Mirrors, group) * Pick(tables.Offsets, member)) * scale;
            groups = ref Unsafe.Add(ref groups, shapedBits);
            members = ref Unsafe.Add(ref members, uniformBits);
        }

        return vectors * PointsInVector;
    }

    // A shuffle reads three bits of each lane. The tables repeat, so the bits of the next field do no harm.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Fields(ref byte bits, Vector256<uint> shifts) =>
        Avx2.ShiftRightLogicalVariable(Vector256.Create(Unsafe.ReadUnaligned<uint>(ref bits)), shifts).AsInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Pick(Vector256<float> table, Vector256<int> entries) =>
        Avx2.PermuteVar8x32(table, entries);

    // A point is its group's centre times its sign, plus its offset. A Gray code mirrors every other group.
    private readonly struct Tables
    {
        public Tables(int shapedBits, int uniformBits)
        {
            int Point(int group, int member)
            {
                int label = (member & 1) | (group % (1 << shapedBits) << 1) | (member >> 1 << (shapedBits + 1));
                return GrayLabels.Point(label, shapedBits + uniformBits);
            }

            float Centre(int group) => Enumerable.Range(0, Lanes).Sum(member => Math.Abs(Point(group, member))) / Lanes;
            float Offset(int group, int member) =>
                Point(group, member) - Math.Sign(Point(group, member)) * Centre(group);
            static Vector256<float> Table(Func<int, float> entry) =>
                Vector256.Create([.. Enumerable.Range(0, Lanes).Select(entry)]);

            Centres = Table(Centre);
            Signs = Table(member => Math.Sign(Point(0, member)));
            Mirrors = Table(group => Offset(group, 0) == Offset(0, 0) ? 1 : -1);
            Offsets = Table(member => Offset(0, member));
        }

        public Vector256<float> Centres { get; }

        public Vector256<float> Signs { get; }

        public Vector256<float> Mirrors { get; }

        public Vector256<float> Offsets { get; }
    }
}
