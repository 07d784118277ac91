using Radio.Coding;

namespace Radio.Pas.Loading;

/// <summary>Deals the sequence of <see cref="LoadSize"/> out to whole codewords that lie end to end, and collects it.</summary>
internal static class CodewordDealer
{
    /// <summary>Shortened bits become <paramref name="zero"/>.</summary>
    public static void DealInfo<T>(in LoadSize size, ReadOnlySpan<T> sequence, T zero, Span<T> codewords)
    {
        LdpcCode code = size.Framing.Code;
        for (int i = 0; i < size.Codewords; i++)
        {
            Span<T> info = codewords.Slice(i * code.Length, code.InfoLength);
            Take(sequence[i..], size.Codewords, info[..size.InfoOfCodeword]);
            info[size.InfoOfCodeword..].Fill(zero);
        }
    }

    /// <summary>Punctured bits become 0, which as an LLR is unknown.</summary>
    public static void DealParity(in LoadSize size, ReadOnlySpan<sbyte> sequence, Span<sbyte> codewords)
    {
        LdpcCode code = size.Framing.Code;
        for (int i = 0; i < size.Codewords; i++)
        {
            Span<sbyte> parity = codewords.Slice(i * code.Length, code.Length)[code.InfoLength..];
            parity.Clear();
            CodewordShare share = size.Share(i);
            for (int block = 0, sent = share.InfoBits; sent < share.SentBits; block++)
            {
                int kept = size.Framing.SentOfBlock(block, share);
                Take(
                    sequence[(sent * size.Codewords + i)..],
                    size.Codewords,
                    parity.Slice(block * code.BlockSize, kept)
                );
                sent += kept;
            }
        }
    }

    public static void CollectInfo(in LoadSize size, ReadOnlySpan<byte> codewords, Span<byte> sequence)
    {
        for (int i = 0; i < size.Codewords; i++)
        {
            Put(codewords.Slice(i * size.Framing.Code.Length, size.InfoOfCodeword), size.Codewords, sequence[i..]);
        }
    }

    public static void CollectParity(in LoadSize size, ReadOnlySpan<byte> codewords, Span<byte> sequence)
    {
        LdpcCode code = size.Framing.Code;
        for (int i = 0; i < size.Codewords; i++)
        {
            ReadOnlySpan<byte> parity = codewords.Slice(i * code.Length, code.Length)[code.InfoLength..];
            CodewordShare share = size.Share(i);
            for (int block = 0, sent = share.InfoBits; sent < share.SentBits; block++)
            {
                int kept = size.Framing.SentOfBlock(block, share);
                Put(
                    parity.Slice(block * code.BlockSize, kept),
                    size.Codewords,
                    sequence[(sent * size.Codewords + i)..]
                );
                sent += kept;
            }
        }
    }

    private static void Take<T>(ReadOnlySpan<T> strided, int stride, Span<T> run)
    {
        for (int n = 0, from = 0; n < run.Length; n++, from += stride)
        {
            run[n] = strided[from];
        }
    }

    private static void Put(ReadOnlySpan<byte> run, int stride, Span<byte> strided)
    {
        for (int n = 0, to = 0; n < run.Length; n++, to += stride)
        {
            strided[to] = run[n];
        }
    }
}
