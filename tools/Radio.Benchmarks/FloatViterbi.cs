using static Radio.Coding.ConvolutionalCode;

namespace Radio.Benchmarks;

/// <summary>A Viterbi decoder with no rounding or clipping of its inputs: the yardstick for the radio's.</summary>
internal sealed class FloatViterbi(int steps)
{
    private static readonly int[] OutputsOf = [.. Enumerable.Range(0, 2 * States).Select(Outputs)];

    private readonly ulong[] decisions = new ulong[steps];

    /// <summary>Decodes a terminated frame to one bit a byte.</summary>
    public void Decode(ReadOnlySpan<float> llrs, Span<byte> bits)
    {
        Span<float> costs = stackalloc float[States];
        Span<float> next = stackalloc float[States];
        Span<float> branches = stackalloc float[4];
        costs.Fill(float.PositiveInfinity);
        costs[0] = 0;
        for (int step = 0; step < steps; step++)
        {
            (branches[1], branches[2], branches[3]) = (
                llrs[2 * step],
                llrs[2 * step + 1],
                llrs[2 * step] + llrs[2 * step + 1]
            );
            ulong chosen = 0;
            for (int to = 0; to < States; to++)
            {
                float viaZero = costs[to >> 1] + branches[OutputsOf[to]];
                float viaOne = costs[(to + States) >> 1] + branches[OutputsOf[to + States]];
                next[to] = float.MinNative(viaZero, viaOne) - costs[0];
                chosen |= (viaOne < viaZero ? 1UL : 0UL) << to;
            }

            decisions[step] = chosen;
            next.CopyTo(costs);
        }

        for (int step = steps - 1, state = 0; step >= 0; step--)
        {
            bits[step] = (byte)(state & 1);
            state = (state >> 1) | ((int)((decisions[step] >> state) & 1) << (Memory - 1));
        }
    }
}
