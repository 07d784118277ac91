using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Radio.Vectors;
using static Radio.Coding.ConvolutionalCode;
using static Radio.Coding.ViterbiDecoder;

namespace Radio.Coding;

/// <summary>
/// Cuts a frame into one stretch for each 128-bit lane, and decodes the stretches side by side. Each begins with a
/// guess; it is then redone from its neighbour's result until the two runs merge, so the outcome is that of one
/// unbroken pass.
/// </summary>
/// <remarks>
/// Hop h lies in lane h / rows at row h % rows. A state is named by its tag: its six inputs, earliest in bit 0.
/// </remarks>
internal sealed unsafe class VectorViterbi<T> : IViterbiKernel
    where T : unmanaged, IWords<T>
{
    private const int StepsPerHop = Memory;
    private const int LlrsPerHop = 2 * StepsPerHop;
    private const int WordsPerLane = 8;
    private const int Chains = 4;
    private const int VectorsPerRow = TrellisSweep<T>.VectorsPerRow;
    private const int TagMask = TrellisSweep<T>.TagMask;
    private const int CostUnit = TrellisSweep<T>.CostUnit;

    // Where in a row of records each tag's word is, for lane 0.
    private readonly byte[] wordOfTag = [.. Enumerable.Range(0, States).Select(tag => (byte)WordOfState(Reverse(tag)))];
    private readonly AlignedBuffer<T> start = new(VectorsPerRow);
    private AlignedBuffer<T> hopLlrs;
    private AlignedBuffer<T> records;
    private byte[] path = [];
    private int rows;

    private static int WordsPerRow => States * T.Lanes;

    private static int ChainsPerLane => Chains / T.Lanes;

    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> packedLsbFirst, bool terminated)
    {
        int steps = llrs.Length / 2;
        int hops = (steps + StepsPerHop - 1) / StepsPerHop;
        Reserve((hops + Chains - 1) / Chains * ChainsPerLane);
        fixed (
            T* hopLlrsAt = hopLlrs.Span,
                startAt = start.Span,
                recordsAt = records.Span
        )
        fixed (
            byte* pathAt = path,
                wordOfTagAt = wordOfTag
        )
        {
            Deal(llrs, (Vector128<sbyte>*)hopLlrsAt);
            Sweep(hopLlrsAt, startAt, recordsAt);

            // The last hop is padded with erasures. They do no harm, unless the path must reach state 0 before them.
            int traced = terminated ? steps / StepsPerHop : hops;
            int lastTag = terminated
                ? BestTail((short*)recordsAt, traced, llrs[(traced * LlrsPerHop)..])
                : BestState((short*)recordsAt, traced);
            TraceBack((short*)recordsAt, wordOfTagAt, pathAt, traced - 1, lastTag);
            path.AsSpan(traced, sizeof(ulong)).Clear();
        }

        Pack(path, packedLsbFirst);
    }

    private void Reserve(int rowsNeeded)
    {
        rows = rowsNeeded;
        if (hopLlrs.Length < rows)
        {
            int capacity = Math.Max(rows, hopLlrs.Length * 3 / 2);
            hopLlrs = new AlignedBuffer<T>(capacity);
            records = new AlignedBuffer<T>(capacity * VectorsPerRow);
            path = new byte[capacity * T.Lanes + 2 * sizeof(ulong)];
        }
    }

    // Clips each hop's LLRs and puts them in its lane.
    private void Deal(ReadOnlySpan<sbyte> llrs, Vector128<sbyte>* slots)
    {
        Vector128<sbyte> limit = Vector128.Create((sbyte)MaxLlr);
        for (int lane = 0; lane < T.Lanes; lane++)
        {
            for (Vector128<sbyte>* slot = slots + lane, end = slot + rows * T.Lanes; slot < end; slot += T.Lanes)
            {
                if (llrs.Length >= Vector128<sbyte>.Count)
                {
                    *slot = Vector128.Min(Vector128.Max(Vector128.Create(llrs), -limit), limit);
                    llrs = llrs[LlrsPerHop..];
                    continue;
                }

                *slot = Vector128<sbyte>.Zero;
                for (int i = 0; i < LlrsPerHop && !llrs.IsEmpty; i++, llrs = llrs[1..])
                {
                    ((sbyte*)slot)[i] = (sbyte)Clip(llrs[0]);
                }
            }
        }
    }

    private void Sweep(T* llrs, T* first, T* recorded)
    {
        // Lane 0 starts in state 0, by a margin that no path can make up within a hop. The others start with all states
        // equal.
        var firstLanes = (Vector128<short>*)first;
        new Span<short>(first, WordsPerRow).Fill(7 * MaxLlr * CostUnit);
        *(short*)first = -6 * MaxLlr * CostUnit;
        TrellisSweep<T>.Run(llrs, first, recorded, rows, stopWhenMerged: false);

        // After n sweeps the first n lanes are right. Usually the second sweep merges within a few rows, and then all
        // are.
        var lastLanes = (Vector128<short>*)(recorded + (rows - 1) * VectorsPerRow);
        bool merged = false;
        for (int sweeps = 1; sweeps < T.Lanes && !merged; sweeps++)
        {
            for (int vector = 0; vector < VectorsPerRow; vector++)
            {
                for (int lane = 1; lane < T.Lanes; lane++)
                {
                    firstLanes[vector * T.Lanes + lane] = lastLanes[vector * T.Lanes + lane - 1];
                }
            }

            merged = TrellisSweep<T>.Run(llrs, first, recorded, rows, stopWhenMerged: true);
        }
    }

    // Here and below, a tie goes to the lowest tag, as it does in the sweep.
    private int BestState(short* words, int hops)
    {
        short* row = WordsAfter(words, hops);
        int best = int.MaxValue;
        for (int tag = 0; tag < States; tag++)
        {
            best = Math.Min(best, (row[wordOfTag[tag]] & ~TagMask) | tag);
        }

        return best & TagMask;
    }

    // The best state after the whole hops from which the steps left, fewer than six and all zeros, lead to state 0.
    private int BestTail(short* words, int hops, ReadOnlySpan<sbyte> llrs)
    {
        int steps = llrs.Length / 2;
        if (hops == 0 || steps == 0)
        {
            return 0;
        }

        Span<int> costOfOutputs = stackalloc int[4 * StepsPerHop];
        for (int step = 0; step < steps; step++)
        {
            int a = Clip(llrs[2 * step]) * CostUnit,
                b = Clip(llrs[2 * step + 1]) * CostUnit;
            (costOfOutputs[4 * step + 1], costOfOutputs[4 * step + 2], costOfOutputs[4 * step + 3]) = (a, b, a + b);
        }

        short* row = WordsAfter(words, hops);
        int best = int.MaxValue;
        for (int tag = 0; tag < 1 << steps; tag++)
        {
            int cost = row[wordOfTag[tag]] & ~TagMask;
            for (int step = 0, register = Reverse(tag) << 1; step < steps; step++, register <<= 1)
            {
                cost += costOfOutputs[4 * step + Outputs(register)];
            }

            best = Math.Min(best, cost | tag);
        }

        return best & TagMask;
    }

    private short* WordsAfter(short* words, int hops) =>
        words + (hops - 1) % rows * WordsPerRow + (hops - 1) / rows * WordsPerLane;

    // Fills tags[h] with the six inputs of hop h, for h up to lastHop.
    private void TraceBack(short* words, byte* wordOf, byte* tags, int lastHop, int lastTag)
    {
        // One chain of loads would wait on each, so the four quarters of the frame are first traced at once, from a
        // guess.
        nint length = rows / ChainsPerLane;
        nint tag0 = 0,
            tag1 = 0,
            tag2 = 0,
            tag3 = 0;
        short* at = words + (length - 1) * WordsPerRow;
        for (byte* note = tags + length - 1; note >= tags; note--, at -= WordsPerRow)
        {
            tag0 = Hop(at, wordOf, note, tag0);
            tag1 = Hop(at + FirstWordOf(1, length), wordOf, note + length, tag1);
            tag2 = Hop(at + FirstWordOf(2, length), wordOf, note + 2 * length, tag2);
            tag3 = Hop(at + FirstWordOf(3, length), wordOf, note + 3 * length, tag3);
        }

        // The true path is then followed through each quarter until it joins the guessed one.
        nint tag = lastTag;
        for (int chain = Chains - 1; chain >= 0; chain--)
        {
            byte* notes = tags + chain * length;
            short* first = words + FirstWordOf(chain, length);
            nint last = Math.Min(length - 1, lastHop - chain * length);
            for (nint row = last; row >= 0 && notes[row] != tag; row--)
            {
                tag = Hop(first + row * WordsPerRow, wordOf, notes + row, tag);
            }

            tag = last >= 0 ? first[wordOf[notes[0]]] & TagMask : tag;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint FirstWordOf(int chain, nint length) =>
        chain / ChainsPerLane * WordsPerLane + chain % ChainsPerLane * WordsPerRow * length;

    // Notes the state at the end of a hop, and returns the one at its start.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Hop(short* words, byte* wordOf, byte* note, nint tag)
    {
        *note = (byte)tag;
        return (nint)((ushort*)words)[wordOf[tag]] & TagMask;
    }

    // Eight tags make six bytes.
    private static void Pack(ReadOnlySpan<byte> tags, Span<byte> packed)
    {
        for (; packed.Length >= sizeof(ulong); tags = tags[8..], packed = packed[6..])
        {
            BinaryPrimitives.WriteUInt64LittleEndian(packed, Squeeze(BinaryPrimitives.ReadUInt64LittleEndian(tags)));
        }

        for (int i = 0; i < packed.Length; i++)
        {
            packed[i] = (byte)(Squeeze(BinaryPrimitives.ReadUInt64LittleEndian(tags[(i / 6 * 8)..])) >> (i % 6 * 8));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Squeeze(ulong tags)
    {
        tags = (tags & 0x003F003F003F003F) | ((tags & 0x3F003F003F003F00) >> 2);
        tags = (tags & 0x00000FFF00000FFF) | ((tags & 0x0FFF00000FFF0000) >> 4);
        return (tags & 0xFFFFFF) | (tags >> 32 << 24);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WordOfState(int state) => (state >> 3) * WordsPerLane * T.Lanes + (state & 7);
}
