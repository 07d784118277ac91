using Radio.Coding;

namespace Radio.Benchmarks;

/// <summary>One BPSK codeword, decoded by sum-product and by the layered decoder. The SNR is Eb/N0.</summary>
internal sealed class LdpcTrial(LdpcCode code) : ITrial
{
    private readonly SumProductDecoder reference = new(code);
    private readonly LayeredDecoder decoder = new(code);
    private readonly byte[] codeword = new byte[code.Length],
        decoded = new byte[code.Length];
    private readonly float[] llrs = new float[code.Length];
    private readonly sbyte[] quantised = new sbyte[code.Length];

    private bool IsWrong => !decoded.AsSpan(0, code.InfoLength).SequenceEqual(codeword.AsSpan(0, code.InfoLength));

    public (bool Reference, bool Radio) Fails(ref SeededRandom random, double snrDb)
    {
        Bpsk.DrawCodeword(ref random, code, codeword);
        Bpsk.Receive(ref random, codeword, code.Rate, snrDb, llrs);
        reference.Decode(llrs, decoded);
        bool referenceFails = IsWrong;
        Bpsk.Quantise(llrs, LayeredDecoder.LlrScale, quantised);
        decoder.Decode(quantised, decoded);
        return (referenceFails, IsWrong);
    }
}
