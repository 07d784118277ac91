using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Radio.Coding;
using Radio.Vectors;

namespace Radio.Pas;

/// <summary>
/// Which output of the convolutional encoder becomes which mapped bit of an OFDM symbol, after puncturing and
/// interleaving.
/// </summary>
internal sealed class CodedSymbol
{
    private static readonly ConcurrentDictionary<(int, int, CodeRate, int, int), CodedSymbol> Known = new();

    // For each mapped bit, its place in A0 B0 A1 B1 ...
    private readonly int[] outputOnAir;
    private readonly bool inVectors;
    private readonly int unshapedBits;

    private CodedSymbol(int subcarriers, int bitsPerSubcarrier, CodeRate rate, int rotation, int unshapedBits)
    {
        (Subcarriers, BitsPerSubcarrier, this.unshapedBits) = (subcarriers, bitsPerSubcarrier, unshapedBits);
        if (CodedBits % rate.Denominator() != 0)
        {
            throw new ArgumentOutOfRangeException(nameof(rate), rate, "A symbol must hold a whole number of inputs.");
        }

        Steps = Fraction.Of(rate, CodedBits).Numerator;
        inVectors = Vector.IsHardwareAccelerated && Steps > 128;
        int bytesAtOnce = inVectors ? Vector<byte>.Count : sizeof(ulong);
        OutputBytes = 2 * bytesAtOnce * ((PackedBits.BytesFor(Steps) + bytesAtOnce - 1) / bytesAtOnce);
        int[] interleaved = Interleaver.Permutation(subcarriers, bitsPerSubcarrier);
        ReadOnlySpan<byte> pattern = ConvolutionalCode.PuncturePattern(rate);
        outputOnAir = new int[CodedBits];
        int[] llrOfOutput = new int[2 * Steps];
        for (int output = 0, kept = 0; output < llrOfOutput.Length; output++)
        {
            llrOfOutput[output] = Gather.Nothing;
            if (pattern[output % pattern.Length] == 1)
            {
                int onAir = interleaved[(kept++ + CodedBits - rotation) % CodedBits];
                outputOnAir[onAir] = output;
                llrOfOutput[output] = Demapper.PositionInRow(onAir, subcarriers, bitsPerSubcarrier);
            }
        }

        Interleave = GatherOf(Enumerable.Range(0, CodedBits));
        Deinterleave = Gather.OfItems(llrOfOutput, Simd.Width);
    }

    public int Subcarriers { get; }

    public int BitsPerSubcarrier { get; }

    public int Dimensions => 2 * Subcarriers;

    public int CodedBits => Subcarriers * BitsPerSubcarrier;

    /// <summary>Encoder inputs a symbol: the standard's N_DBPS.</summary>
    public int Steps { get; }

    /// <summary>
    /// The size of a symbol's encoder outputs: the packed bits of A in one half, and those of B in the other.
    /// </summary>
    public int OutputBytes { get; }

    /// <summary>From encoder outputs to mapped bits.</summary>
    public Gather Interleave { get; }

    /// <summary>From a row of the demapper to A0 B0 A1 B1 ..., with zeros for punctured bits.</summary>
    public Gather Deinterleave { get; }

    /// <summary>
    /// With a <paramref name="rotation"/>, coded bit k enters the interleaver at k - rotation, wrapping within the
    /// symbol. The last <paramref name="unshapedBits"/> of each label are left to the encoder.
    /// </summary>
    public static CodedSymbol Get(
        int subcarriers,
        int bitsPerSubcarrier,
        CodeRate rate,
        int rotation = 0,
        int unshapedBits = 0
    ) =>
        Known.GetOrAdd((subcarriers, bitsPerSubcarrier, rate, rotation, unshapedBits), key =>
            new(key.Item1, key.Item2, key.Item3, key.Item4, key.Item5)
        );

    /// <summary>The symbol of a pas frame. Only one whose amplitude bits are all shaped is ever rotated.</summary>
    public static CodedSymbol For(CodingScheme scheme)
    {
        (int subcarriers, int bits, CodeRate rate) = (scheme.Subcarriers, scheme.BitsPerSubcarrier, scheme.CodeRate);
        if (scheme.Shaper is null)
        {
            return Get(subcarriers, bits, rate);
        }

        int rotation = scheme.UnshapedBits == 0 ? RotationForShaping(subcarriers, bits, rate) : 0;
        return Get(subcarriers, bits, rate, rotation, scheme.UnshapedBits);
    }

    /// <summary>
    /// The smallest rotation that makes a symbol's amplitude bits linearly independent, so that the input selector can
    /// set them all. Up to 256-QAM it is 0, the standard's order, in all but three cases. Larger QAM is never rotated.
    /// </summary>
    public static int RotationForShaping(int subcarriers, int bitsPerSubcarrier, CodeRate rate) =>
        (subcarriers, bitsPerSubcarrier, rate) switch
        {
            (48, 8, CodeRate.ThreeQuarters) or (108, 6, CodeRate.TwoThirds) => 1,
            (52, 8, CodeRate.ThreeQuarters) => 3,
            _ => 0,
        };

    /// <summary>The mapped bits of a real dimension that a shaper sets.</summary>
    public IEnumerable<int> AmplitudeBitsOf(int dimension) =>
        Enumerable.Range(dimension * BitsPerSubcarrier / 2 + 1, BitsPerSubcarrier / 2 - 1 - unshapedBits);

    /// <summary>A mapped bit's place in A0 B0 A1 B1 ...</summary>
    public int OutputOf(int bitOnAir) => outputOnAir[bitOnAir];

    /// <summary>
    /// The inputs whose sum is a mapped bit. Bit t + 6 stands for input t, so the lowest six are the encoder's state.
    /// </summary>
    public BigInteger InputsOf(int bitOnAir)
    {
        (int step, int branch) = Math.DivRem(outputOnAir[bitOnAir], 2);
        int taps = branch == 0 ? ConvolutionalCode.TapsA : ConvolutionalCode.TapsB;
        BigInteger inputs = 0;
        for (int delay = 0; delay <= ConvolutionalCode.Memory; delay++)
        {
            inputs |= new BigInteger((taps >> delay) & 1) << (step + ConvolutionalCode.Memory - delay);
        }

        return inputs;
    }

    /// <summary>Picks the given mapped bits from a symbol's encoder outputs.</summary>
    public Gather GatherOf(IEnumerable<int> bitsOnAir) =>
        Gather.OfBits(
            [.. bitsOnAir.Select(OutputOf).Select(output => output % 2 * 4 * OutputBytes + output / 2)],
            Simd.Width
        );

    /// <summary>
    /// Runs the encoder over consecutive symbols of <paramref name="input"/>, writing <see cref="OutputBytes"/> for
    /// each.
    /// </summary>
    public void Encode(ReadOnlySpan<byte> input, int firstSymbol, int symbols, Span<byte> outputs)
    {
        (int steps, int stride) = (Steps, OutputBytes);
        for (int i = 0; i < symbols; i++)
        {
            int start = (firstSymbol + i) * steps;
            Span<ulong> words = MemoryMarshal.Cast<byte, ulong>(outputs.Slice(i * stride, stride));
            if (inVectors && start > 0)
            {
                EncodeVectors(input, start, words);
            }
            else
            {
                EncodeWords(input, start, words);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EncodeWords(ReadOnlySpan<byte> input, int start, Span<ulong> words)
    {
        int half = words.Length / 2;
        ulong previous =
            start == 0
                ? 0
                : PackedBits.Peek(input, start - ConvolutionalCode.Memory) << (64 - ConvolutionalCode.Memory);
        for (int word = 0; word < half; word++)
        {
            ulong bits = PackedBits.ReadWord(input, start + 64 * word);
            (words[word], words[half + word]) = ConvolutionalCode.EncodeWord(bits, previous);
            previous = bits;
        }
    }

    // Each lane does what EncodeWords does for one word.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EncodeVectors(ReadOnlySpan<byte> input, int start, Span<ulong> words)
    {
        int half = words.Length / 2;
        for (int word = 0; word < half; word += Vector<ulong>.Count)
        {
            Vector<ulong> bits = PackedBits.ReadWords(input, start + 64 * word);
            Vector<ulong> previous = PackedBits.ReadWords(input, start + 64 * (word - 1));
            Vector<ulong> shared =
                bits ^ Delay(bits, previous, 2) ^ Delay(bits, previous, 3) ^ Delay(bits, previous, 6);
            (shared ^ Delay(bits, previous, 5)).CopyTo(words[word..]);
            (shared ^ Delay(bits, previous, 1)).CopyTo(words[(half + word)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> Delay(Vector<ulong> bits, Vector<ulong> previous, int steps) =>
        (bits << steps) | (previous >>> (64 - steps));
}
