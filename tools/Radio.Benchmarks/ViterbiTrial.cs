using Radio.Channels;
using Radio.Coding;

namespace Radio.Benchmarks;

/// <summary>
/// Eight legacy symbols of 64-QAM through a known channel, with exact LLRs, decoded by the radio's Viterbi decoder and
/// by <see cref="FloatViterbi"/>.
/// </summary>
internal sealed class ViterbiTrial : ITrial
{
    private const int Subcarriers = 48,
        BitsPerAxis = 3,
        Levels = 1 << BitsPerAxis,
        Symbols = 8;
    private const int BitsPerSymbol = 2 * BitsPerAxis * Subcarriers;
    private const float MeanEnergy = 21;

    private static readonly int[] Frequencies =
    [
        .. Enumerable.Range(-26, 53).Where(index => Math.Abs(index) is not (0 or 7 or 21)),
    ];

    private readonly FadingModel? fading;
    private readonly FloatViterbi reference;
    private readonly ViterbiDecoder decoder = new();
    private readonly int[] codedBitOnAir = new int[Symbols * BitsPerSymbol];
    private readonly Iq[] gains = [.. Enumerable.Repeat(new Iq(1, 0), Subcarriers)];
    private readonly byte[] bits,
        coded,
        decoded;
    private readonly float[] llrs;
    private readonly sbyte[] quantised;

    public ViterbiTrial(CodeRate rate, string channel)
    {
        int steps = codedBitOnAir.Length * rate.Numerator() / rate.Denominator();
        fading = FadingModel.Parse(channel);
        reference = new FloatViterbi(steps);
        (bits, decoded, coded, llrs, quantised) = (
            new byte[steps],
            new byte[steps],
            new byte[2 * steps],
            new float[2 * steps],
            new sbyte[2 * steps]
        );

        byte[] pattern = ConvolutionalCode.PuncturePattern(rate).ToArray();
        int[] positions = Interleaver.Permutation(Subcarriers, 2 * BitsPerAxis);
        foreach (
            (int sent, int index) in Enumerable
                .Range(0, coded.Length)
                .Where(i => pattern[i % pattern.Length] == 1)
                .Index()
        )
        {
            codedBitOnAir[sent - sent % BitsPerSymbol + positions[sent % BitsPerSymbol]] = index;
        }
    }

    public (bool Reference, bool Radio) Fails(ref SeededRandom random, double snrDb)
    {
        Bpsk.DrawBits(ref random, bits.AsSpan(..^ConvolutionalCode.Memory));
        ConvolutionalCode.Encode(bits, coded);
        fading?.DrawFrequencyResponse(ref random, Frequencies, 312.5e3, gains);
        float variance = MeanEnergy / (float)Decibels.ToPower(snrDb);
        for (int axis = 0; axis < codedBitOnAir.Length / BitsPerAxis; axis++)
        {
            Send(
                codedBitOnAir.AsSpan(axis * BitsPerAxis, BitsPerAxis),
                variance / gains[axis / 2 % Subcarriers].Power,
                random.NextGaussian()
            );
        }

        reference.Decode(llrs, decoded);
        bool referenceFails = !decoded.AsSpan().SequenceEqual(bits);
        Bpsk.Quantise(llrs, ViterbiDecoder.LlrScale, quantised);
        decoder.Decode(quantised, decoded);
        return (referenceFails, CodingWorkloads.BitErrors(bits, decoded) > 0);
    }

    private void Send(ReadOnlySpan<int> label, float variance, float noise)
    {
        int gray = (coded[label[0]] << 2) | (coded[label[1]] << 1) | coded[label[2]];
        float received = 2 * (gray ^ (gray >> 1) ^ (gray >> 2)) + noise * MathF.Sqrt(variance);
        Span<double> sums = stackalloc double[2 * BitsPerAxis];
        for (int level = 0; level < Levels; level++)
        {
            double likelihood = Math.Exp(
                Math.Max(-(received - 2 * level) * (received - 2 * level) / (2 * variance), -700)
            );
            for (int bit = 0; bit < BitsPerAxis; bit++)
            {
                sums[2 * bit + (((level ^ (level >> 1)) >> (BitsPerAxis - 1 - bit)) & 1)] += likelihood;
            }
        }

        for (int bit = 0; bit < BitsPerAxis; bit++)
        {
            llrs[label[bit]] = (float)Math.Log(sums[2 * bit] / sums[2 * bit + 1]);
        }
    }
}
