using Radio.Coding;
using Radio.Vectors;

namespace Radio.Pas.Loading;

/// <summary>
/// Deals the sequence of <see cref="LoadSize"/> out to whole codewords that lie end to end, and collects it. Each byte
/// is a bit or an LLR. The sequence needs room for a whole last round: <see cref="LoadSize.Room"/>.
/// </summary>
internal static class CodewordDealer
{
    /// <summary>Shortened bits become <paramref name="shortened"/>, and punctured ones 0, which as an LLR is unknown.</summary>
    public static void Deal(in LoadSize size, Span<byte> sequence, byte shortened, Span<byte> codewords)
    {
        LdpcCode code = size.Framing.Code;
        new ByteMatrix(sequence, size.Share(0).SentBits, size.Codewords, size.Codewords).Transpose(
            codewords,
            code.Length,
            Simd.Width
        );
        for (int i = 0; i < size.Codewords; i++)
        {
            Span<byte> codeword = codewords.Slice(i * code.Length, code.Length);
            CodewordShare share = size.Share(i);

            // Every block moves towards the end, so the last goes first.
            for (int block = size.Framing.ParityBlocks - 1, end = share.SentBits; block >= 0; block--)
            {
                int kept = size.Framing.SentOfBlock(block, share);
                Span<byte> place = codeword.Slice(code.InfoLength + block * code.BlockSize, code.BlockSize);
                codeword.Slice(end -= kept, kept).CopyTo(place);
                place[kept..].Clear();
            }

            codeword[share.InfoBits..code.InfoLength].Fill(shortened);
        }
    }

    /// <summary><paramref name="space"/> is as long as the codewords, and may be them.</summary>
    public static void Collect(in LoadSize size, ReadOnlySpan<byte> codewords, Span<byte> space, Span<byte> sequence)
    {
        LdpcCode code = size.Framing.Code;
        for (int i = 0; i < size.Codewords; i++)
        {
            ReadOnlySpan<byte> codeword = codewords.Slice(i * code.Length, code.Length);
            Span<byte> sent = space.Slice(i * code.Length, code.Length);
            CodewordShare share = size.Share(i);
            codeword[..share.InfoBits].CopyTo(sent);
            for (int block = 0, end = share.InfoBits; block < size.Framing.ParityBlocks; block++)
            {
                int kept = size.Framing.SentOfBlock(block, share);
                codeword.Slice(code.InfoLength + block * code.BlockSize, kept).CopyTo(sent[end..]);
                end += kept;
            }
        }

        new ByteMatrix(space, size.Codewords, size.Share(0).SentBits, code.Length).Transpose(
            sequence,
            size.Codewords,
            Simd.Width
        );
    }
}
