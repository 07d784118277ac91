using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Radio.Shaping.Trellises;

/// <summary>
/// Guesses one stage of a <see cref="FullTrellis"/> for many blocks, with a block in each lane of a vector. Each lane has
/// its own window on the index and the counts. A guess that overspends its budget reads on in earlier columns, which
/// keeps it inside the table, and fails when it is confirmed.
/// </summary>
internal readonly unsafe struct LockstepGuess
{
    public const int MostBlocks = 64;

    public const int ScratchBytes = (3 * MostBlocks + Lanes) * sizeof(long);

    private const int Lanes = 4;

    // The levels of this many amplitudes fill a lane, a byte each.
    private const int LevelsInLane = sizeof(long);

    private readonly Group* groups;
    private readonly int blocks;
    private readonly int[] weights;
    private readonly int branches;

    /// <param name="scratch"><see cref="ScratchBytes"/> of it.</param>
    /// <param name="blocks">Up to <see cref="MostBlocks"/>.</param>
    /// <param name="weights">Eight, of which the first <paramref name="branches"/> count.</param>
    /// <param name="branches">2, 4 or 8.</param>
    public LockstepGuess(byte* scratch, int blocks, int[] weights, int branches)
    {
        groups = (Group*)(scratch + (-(nint)scratch & (Vector256<byte>.Count - 1)));
        (this.blocks, this.weights, this.branches) = (blocks, weights, branches);
    }

    /// <summary>Whether this kernel can run, and is faster than guessing one block at a time.</summary>
    public static bool Pays(Branches branches, int blocks) =>
        Avx2.IsSupported && branches.Count is 2 or 4 or 8 && blocks > 1;

    /// <summary>Places a block at the window on the count of its first branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int block, byte* node, long index)
    {
        Group* group = groups + (uint)block / Lanes;
        ((byte**)&group->Nodes)[(uint)block % Lanes] = node;
        ((long*)&group->Indices)[(uint)block % Lanes] = index;
    }

    /// <summary>Writes the stage's levels in each of the sequences, which lie end to end.</summary>
    public void Run(in Stage stage, byte* levels, int length)
    {
        for (int spare = blocks; spare % Lanes != 0; spare++)
        {
            Start(spare, *(byte**)&groups->Nodes, 0);
        }

        for (int position = stage.Start; position < stage.End; position += LevelsInLane)
        {
            int columns = Math.Min(LevelsInLane, stage.End - position);
            switch (branches)
            {
                case 2:
                    Advance<Two>(stage, columns);
                    break;
                case 4:
                    Advance<Four>(stage, columns);
                    break;
                default:
                    Advance<Eight>(stage, columns);
                    break;
            }

            WriteLevels(levels + position, length, columns);
        }
    }

    // One comparison of Algorithm 1 in each lane. Returns 1 where the index stops at or before this branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> Pass(Vector256<long> counts, ref Vector256<long> beyond, ref Vector256<long> index)
    {
        beyond -= counts;
        index = Avx.BlendVariable(beyond.AsDouble(), index.AsDouble(), beyond.AsDouble()).AsInt64();
        return beyond >>> 63;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Advance<TBranches>(in Stage stage, int columns)
        where TBranches : struct, IBranchCount
    {
        // In bytes, from the count of the first branch down to that of each.
        Vector256<int> distances = Vector256.Create(weights) * (stage.Width * sizeof(ulong));
        (nint second, nint third, nint fourth) = (-distances[1], -distances[2], -distances[3]);
        (nint fifth, nint sixth, nint seventh) = (-distances[4], -distances[5], -distances[6]);
        Vector256<long> stride = Vector256.Create((long)stage.Stride * sizeof(ulong));
        Vector256<long> highest = Vector256.Create(TBranches.Value - 1L);
        Group* first = groups;
        for (Group* end = first + (blocks + Lanes - 1) / Lanes; columns > 0; columns--)
        {
            for (Group* group = first; group < end; group++)
            {
                var nodes = new Windows((byte**)&group->Nodes);
                Vector256<long> index = group->Indices;
                Vector256<long> beyond = index;
                Vector256<long> level = highest - Pass(nodes.Read(0), ref beyond, ref index);
                if (TBranches.Value > 2)
                {
                    level -= Pass(nodes.Read(second), ref beyond, ref index);
                    level -= Pass(nodes.Read(third), ref beyond, ref index);
                }

                if (TBranches.Value > 4)
                {
                    level -= Pass(nodes.Read(fourth), ref beyond, ref index);
                    level -= Pass(nodes.Read(fifth), ref beyond, ref index);
                    level -= Pass(nodes.Read(sixth), ref beyond, ref index);
                    level -= Pass(nodes.Read(seventh), ref beyond, ref index);
                }

                // The upper half of each lane looks up the first distance, which is zero.
                group->Nodes += stride - Avx2.PermuteVar8x32(distances, level.AsInt32()).AsInt64();
                group->Indices = index;
                group->Levels = (group->Levels >>> 8) | (level << 56);
            }
        }
    }

    private void WriteLevels(byte* levels, nint length, int columns)
    {
        Group* first = groups;
        for (uint block = 0, count = (uint)blocks; block < count; block++, levels += length)
        {
            ulong* eight = (ulong*)&first[block / Lanes].Levels + block % Lanes;
            if (columns == LevelsInLane)
            {
                Unsafe.WriteUnaligned(levels, *eight);
            }
            else
            {
                Unsafe.CopyBlockUnaligned(levels, (byte*)(eight + 1) - columns, (uint)columns);
            }
        }
    }

    // Four blocks: the address of each one's window on its node, what is left of its index, and its last levels.
    private struct Group
    {
        public Vector256<long> Nodes;
        public Vector256<long> Indices;
        public Vector256<long> Levels;
    }

    // Plain loads, since gather instructions are slower on many processors.
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Windows(byte** nodes)
    {
        private readonly byte* a = nodes[0];
        private readonly byte* b = nodes[1];
        private readonly byte* c = nodes[2];
        private readonly byte* d = nodes[3];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<long> Read(nint offset)
        {
            Vector128<double> low = Sse2.LoadHigh(
                Sse2.LoadScalarVector128((double*)(a + offset)),
                (double*)(b + offset)
            );
            Vector128<double> high = Sse2.LoadHigh(
                Sse2.LoadScalarVector128((double*)(c + offset)),
                (double*)(d + offset)
            );
            return Vector256.Create(low, high).AsInt64();
        }
    }
}
