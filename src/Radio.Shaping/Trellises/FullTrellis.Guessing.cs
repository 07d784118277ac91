using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Radio.Shaping.Trellises;

// The kernels that guess one stage. Each lists the branches below its guess and returns how many there are, or -1 if
// the guess leaves the trellis.
internal sealed partial class FullTrellis
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe int Guess(in Stage stage, long* windows, long index, ref int budget, byte* levels, int* branches)
    {
        if (isPlain8Ask)
        {
            return GuessInRegisters<Four>(stage, windows, index, ref budget, levels, branches);
        }

        var cursor = new GuessCursor(windows, index, levels, branches);
        return Branches.Count switch
        {
            2 when Branches.AreEnergies => GuessInRegisters<Two>(stage, windows, index, ref budget, levels, branches),
            <= 4 => GuessByTable<Four>(stage, cursor, ref budget),
            <= UnrolledBranches => GuessByTable<Eight>(stage, cursor, ref budget),
            _ => GuessSingly(stage, cursor, ref budget),
        };
    }

    // One comparison of Algorithm 1, without a branch. Returns all ones if the index stops at or before this level.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe long Pass(int level, long* node, nint width, ref long beyond, ref long index, ref nint next)
    {
        long count = Unsafe.ReadUnaligned<long>(node - Alphabet.Weight(level) * width);
        beyond -= count;
        long stopped = beyond >> 63;
        index -= count & ~stopped;
        next -= (nint)(((level + 1) * width) & ~stopped);
        return stopped;
    }

    // Each column is in another page, and the path will be a few budgets lower when it gets there.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch(long* node)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(node - 4);
            Sse.Prefetch0(node - 12);
            Sse.Prefetch0(node - 20);
            Sse.Prefetch0(node - 28);
        }
    }

    // For the energies of 4- and 8-ASK, whose few branches stay in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe int GuessInRegisters<TBranches>(
        in Stage stage,
        long* windows,
        long index,
        ref int budget,
        byte* levels,
        int* branches
    )
        where TBranches : struct, IBranchCount
    {
        nint width = stage.Width;
        nint stride = stage.Stride;
        nint column = stage.Origin;
        nint node = column + budget * width;
        Vector128<int> distances = Vector128.Create(0, 1, 3, 6) * stage.Width;
        int* list = branches;
        for (byte* level = levels + stage.Start, end = levels + stage.End; level < end; level++)
        {
            Prefetch(windows + node + PrefetchedColumn * stride);

            // Every branch is written. Moving on by the chosen level keeps those below it.
            (Vector128.Create((int)node) - distances).Store(list);
            long beyond = index;
            nint next = node + stride;
            long chosen = TBranches.Value - 1 + Pass(0, windows + node, width, ref beyond, ref index, ref next);
            if (TBranches.Value > 2)
            {
                chosen += Pass(1, windows + node, width, ref beyond, ref index, ref next);
                chosen += Pass(2, windows + node, width, ref beyond, ref index, ref next);
            }

            *level = (byte)chosen;
            list += chosen;
            node = next;
            column += stride;
            if (node < column)
            {
                return -1;
            }
        }

        budget = (int)((uint)(node - column) / (uint)width);
        return (int)(list - branches);
    }

    // For up to eight branches of any weights.
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)]
    private unsafe int GuessByTable<TBranches>(in Stage stage, in GuessCursor cursor, ref int budget)
        where TBranches : struct, IBranchCount
    {
        nint* offsets = stackalloc nint[UnrolledBranches];
        long* left = stackalloc long[UnrolledBranches];
        Vector256<int> distances = FillOffsets(stage, offsets);
        (nint column, nint stride) = (stage.Origin, stage.Stride);
        var walk = new Walk(cursor.Windows, column + budget * stage.Width, cursor.Index, cursor.List);
        for (byte* level = cursor.Levels + stage.Start, end = cursor.Levels + stage.End; level < end; level++)
        {
            walk.PrefetchAhead(stride + offsets[TBranches.Value / 4]);
            *level = walk.Step<TBranches>(offsets, distances, stride, left);
            column += stride;
            if (walk.Node < column)
            {
                return -1;
            }
        }

        budget = walk.BudgetAfter(stage);
        return (int)(walk.List - cursor.List);
    }

    // With 16 or 32 branches, most are never reached, so stopping at the chosen one beats comparing with all.
    private unsafe int GuessSingly(in Stage stage, in GuessCursor cursor, ref int budget)
    {
        Branches weights = Branches;
        (long index, int listed, int column) = (cursor.Index, 0, stage.Origin);
        for (int position = stage.Start; position < stage.End; position++, column += stage.Stride)
        {
            int level = 0;
            for (; level < weights.Count - 1; level++)
            {
                int node = column + (budget - weights[level]) * stage.Width;
                long paths = Unsafe.ReadUnaligned<long>(cursor.Windows + node);
                if (index < paths)
                {
                    break;
                }

                index -= paths;
                cursor.List[listed++] = node;
            }

            cursor.Levels[position] = (byte)level;
            budget -= weights[level];
            if (budget < 0)
            {
                return -1;
            }
        }

        return listed;
    }

    // The table and the index as seen through the stage's window, and where the levels and the branches go.
    private readonly unsafe struct GuessCursor(long* windows, long index, byte* levels, int* list)
    {
        public long* Windows => windows;

        public long Index => index;

        public byte* Levels => levels;

        public int* List => list;
    }
}
