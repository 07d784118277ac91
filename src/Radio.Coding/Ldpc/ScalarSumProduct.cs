namespace Radio.Coding;

/// <summary>Flooding sum-product as the textbooks give it, in doubles: the twin of the vector kernel.</summary>
internal sealed class ScalarSumProduct(LdpcCode code) : ISumProductKernel
{
    private readonly double[] messages = new double[code.CirculantCount * code.BlockSize];
    private readonly double[] beliefs = new double[code.Length];
    private readonly double[] nextBeliefs = new double[code.Length];

    public bool Decode(ReadOnlySpan<float> llrs, Span<byte> codeword, int maxIterations)
    {
        Array.Clear(messages);
        Load(llrs, beliefs);
        for (int iteration = 0; ; iteration++)
        {
            for (int bit = 0; bit < code.Length; bit++)
            {
                codeword[bit] = beliefs[bit] < 0 ? (byte)1 : (byte)0;
            }

            bool valid = code.IsCodeword(codeword);
            if (valid || iteration == maxIterations)
            {
                return valid;
            }

            Load(llrs, nextBeliefs);
            int edge = 0;
            for (int layer = 0; layer < code.Layers.Count; layer++)
            {
                ReadOnlySpan<Circulant> blocks = code.Layers[layer];
                for (int row = 0; row < code.BlockSize; row++, edge += blocks.Length)
                {
                    UpdateCheck(blocks, row, messages.AsSpan(edge, blocks.Length));
                }
            }

            nextBeliefs.CopyTo(beliefs, 0);
        }
    }

    private static void Load(ReadOnlySpan<float> llrs, double[] destination)
    {
        for (int bit = 0; bit < destination.Length; bit++)
        {
            destination[bit] = llrs[bit];
        }
    }

    private void UpdateCheck(ReadOnlySpan<Circulant> blocks, int row, Span<double> toBits)
    {
        Span<double> tanhs = stackalloc double[blocks.Length];
        double before = SumProductDecoder.MaxTanh;
        for (int i = 0; i < blocks.Length; i++)
        {
            tanhs[i] = Math.Tanh((beliefs[code.BitOf(blocks[i], row)] - toBits[i]) / 2);
            toBits[i] = before;
            before *= tanhs[i];
        }

        double after = 1;
        for (int i = blocks.Length - 1; i >= 0; i--)
        {
            toBits[i] = 2 * Math.Atanh(toBits[i] * after);
            nextBeliefs[code.BitOf(blocks[i], row)] += toBits[i];
            after *= tanhs[i];
        }
    }
}
