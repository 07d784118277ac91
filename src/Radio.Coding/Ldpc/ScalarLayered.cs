namespace Radio.Coding;

/// <summary>The layered decoder one check at a time: the twin that the vector kernels must equal bit for bit.</summary>
internal sealed class ScalarLayered(LdpcCode code) : ILayeredKernel
{
    private readonly sbyte[] beliefs = new sbyte[code.Length];
    private readonly sbyte[] messages = new sbyte[code.CirculantCount * code.BlockSize];
    private readonly byte[] decisions = new byte[code.Length];

    public void Load(ReadOnlySpan<sbyte> llrs)
    {
        llrs.CopyTo(beliefs);
        Array.Clear(messages);
    }

    public void Iterate()
    {
        int edge = 0;
        for (int layer = 0; layer < code.Layers.Count; layer++)
        {
            ReadOnlySpan<Circulant> blocks = code.Layers[layer];
            for (int row = 0; row < code.BlockSize; row++, edge += blocks.Length)
            {
                UpdateCheck(blocks, row, messages.AsSpan(edge, blocks.Length));
            }
        }
    }

    public bool ChecksHold()
    {
        Decide(decisions);
        return code.IsCodeword(decisions);
    }

    public void Decide(Span<byte> codeword)
    {
        for (int bit = 0; bit < beliefs.Length; bit++)
        {
            codeword[bit] = beliefs[bit] < 0 ? (byte)1 : (byte)0;
        }
    }

    private void UpdateCheck(ReadOnlySpan<Circulant> blocks, int row, Span<sbyte> toBits)
    {
        Span<int> inputs = stackalloc int[blocks.Length];
        int weakest = CheckRule.MaxMessage,
            second = weakest,
            third = weakest;
        bool odd = false;
        for (int i = 0; i < blocks.Length; i++)
        {
            // A saturated belief stands for a larger one. Taking the old message out of it would leave too little,
            // and a codeword that is nearly right could unravel.
            int belief = beliefs[code.BitOf(blocks[i], row)];
            inputs[i] = Math.Abs(belief) >= LayeredDecoder.MaxLlr ? belief : sbyte.CreateSaturating(belief - toBits[i]);
            int magnitude = Math.Abs(inputs[i]);
            third = Math.Min(third, Math.Max(second, magnitude));
            second = Math.Min(second, Math.Max(weakest, magnitude));
            weakest = Math.Min(weakest, magnitude);
            odd ^= inputs[i] < 0;
        }

        int toWeakest = CheckRule.Combine(second, third);
        int toOthers = CheckRule.Combine(weakest, toWeakest);
        for (int i = 0; i < blocks.Length; i++)
        {
            int magnitude = Math.Abs(inputs[i]) == weakest ? toWeakest : toOthers;
            sbyte belief = sbyte.CreateSaturating(inputs[i] + (odd ^ (inputs[i] < 0) ? -magnitude : magnitude));
            beliefs[code.BitOf(blocks[i], row)] = belief;

            // Only what the belief took in may be taken out again next time.
            toBits[i] = (sbyte)(belief - inputs[i]);
        }
    }
}
