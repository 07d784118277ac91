using static Radio.Coding.ConvolutionalCode;
using static Radio.Coding.ViterbiDecoder;

namespace Radio.Coding;

/// <summary>
/// The textbook Viterbi algorithm: the twin that the vector kernels must equal bit for bit. Bit d of a state is the
/// input d + 1 steps ago.
/// </summary>
internal sealed class ScalarViterbi : IViterbiKernel
{
    private const int Unreachable = 1 << 30;

    private ulong[] decisions = [];

    public void Decode(ReadOnlySpan<sbyte> llrs, Span<byte> packedLsbFirst, bool terminated)
    {
        int steps = llrs.Length / 2;
        if (decisions.Length < steps)
        {
            decisions = new ulong[steps];
        }

        Span<int> costs = stackalloc int[States];
        Span<int> next = stackalloc int[States];
        costs.Fill(Unreachable);
        costs[0] = 0;
        for (int step = 0; step < steps; step++)
        {
            decisions[step] = Advance(costs, next, Clip(llrs[2 * step]), Clip(llrs[2 * step + 1]));
            next.CopyTo(costs);
        }

        // Among equals, the final state is the one with zeros from the newest input back.
        int state = 0;
        for (int rank = 1; rank < States && !terminated; rank++)
        {
            int other = Reverse(rank);
            state = costs[other] < costs[state] ? other : state;
        }

        packedLsbFirst[..((steps + 7) / 8)].Clear();
        for (int step = steps - 1; step >= 0; step--)
        {
            packedLsbFirst[step / 8] |= (byte)((state & 1) << (step % 8));
            state = (state >> 1) | ((int)((decisions[step] >> state) & 1) << (Memory - 1));
        }
    }

    // Returns, for each new state, the oldest bit of its better predecessor; a tie goes to 0.
    private static ulong Advance(ReadOnlySpan<int> costs, Span<int> next, int llrA, int llrB)
    {
        ReadOnlySpan<int> costOfOutputs = [0, llrA, llrB, llrA + llrB];
        ulong chosen = 0;
        for (int state = 0; state < States; state++)
        {
            int viaZero = costs[state >> 1] + costOfOutputs[Outputs(state)];
            int viaOne = costs[(state + States) >> 1] + costOfOutputs[Outputs(state + States)];
            next[state] = Math.Min(viaZero, viaOne);
            chosen |= (viaOne < viaZero ? 1UL : 0UL) << state;
        }

        return chosen;
    }
}
