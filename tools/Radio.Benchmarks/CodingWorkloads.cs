using Radio.Coding;
using Radio.Host.Speed;
using Radio.Vectors;

namespace Radio.Benchmarks;

/// <summary>
/// The encoders and decoders, counted in information bits. Each run takes many inputs, so that branch predictors cannot
/// learn one.
/// </summary>
internal static class CodingWorkloads
{
    private const int Codewords = 1024;

    /// <summary>Terminated rate-1/2 frames at an Eb/N0 of 3 dB.</summary>
    public static Workload Viterbi(int infoBits, VectorWidth width)
    {
        int steps = infoBits + ConvolutionalCode.Memory;
        sbyte[][] frames =
        [
            .. Enumerable.Range(0, 200_000 / steps).Select(frame => ViterbiFrame(frame, infoBits).Llrs),
        ];
        var decoder = new ViterbiDecoder(width);
        var decoded = new byte[(steps + 7) / 8];
        return new Workload(frames.Length * infoBits, () =>
            Array.ForEach(frames, llrs => decoder.Decode(llrs, decoded))
        );
    }

    public static (byte[] Bits, sbyte[] Llrs) ViterbiFrame(int frame, int infoBits)
    {
        var random = new SeededRandom(1, frame);
        var bits = new byte[infoBits + ConvolutionalCode.Memory];
        var coded = new byte[2 * bits.Length];
        var llrs = new float[coded.Length];
        var quantised = new sbyte[coded.Length];
        Bpsk.DrawBits(ref random, bits.AsSpan(0, infoBits));
        ConvolutionalCode.Encode(bits, coded);
        Bpsk.Receive(ref random, coded, CodeRate.Half, 3, llrs);
        Bpsk.Quantise(llrs, ViterbiDecoder.LlrScale, quantised);
        return (bits, quantised);
    }

    public static int BitErrors(ReadOnlySpan<byte> bits, ReadOnlySpan<byte> packedLsbFirst)
    {
        int errors = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            errors += bits[i] ^ ((packedLsbFirst[i / 8] >> (i % 8)) & 1);
        }

        return errors;
    }

    public static Workload Layered(LdpcCode code, double ebN0Db, int batch, VectorWidth width)
    {
        var llrs = new sbyte[Codewords * code.Length];
        Bpsk.Quantise(NoisyCodewords(code, ebN0Db), LayeredDecoder.LlrScale, llrs);
        var decoder = new LayeredDecoder(code, width);
        var decoded = new byte[batch * code.Length];
        return new Workload(Codewords * code.InfoLength, () =>
        {
            for (int start = 0; start < llrs.Length; start += decoded.Length)
            {
                decoder.DecodeBatch(llrs.AsSpan(start, decoded.Length), decoded);
            }
        });
    }

    public static Workload SumProduct(LdpcCode code, double ebN0Db, VectorWidth width)
    {
        float[][] codewords = [.. NoisyCodewords(code, ebN0Db).Chunk(code.Length)];
        var decoder = new SumProductDecoder(code, width);
        var decoded = new byte[code.Length];
        return new Workload(Codewords * code.InfoLength, () =>
            Array.ForEach(codewords, llrs => decoder.Decode(llrs, decoded))
        );
    }

    public static Workload LdpcEncoder(LdpcCode code)
    {
        var random = new SeededRandom(1);
        var info = new byte[code.InfoLength];
        var codeword = new byte[code.Length];
        Bpsk.DrawBits(ref random, info);
        return new Workload(code.InfoLength, () => code.Encode(info, codeword));
    }

    private static float[] NoisyCodewords(LdpcCode code, double ebN0Db)
    {
        var random = new SeededRandom(1);
        var codeword = new byte[code.Length];
        var llrs = new float[Codewords * code.Length];
        for (int start = 0; start < llrs.Length; start += code.Length)
        {
            Bpsk.DrawCodeword(ref random, code, codeword);
            Bpsk.Receive(ref random, codeword, code.Rate, ebN0Db, llrs.AsSpan(start, code.Length));
        }

        return llrs;
    }
}
