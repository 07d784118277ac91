using System.Numerics.Tensors;
using Radio.Coding;

namespace Radio.Phy.Headers;

/// <summary>
/// Codes signal fields as the standard codes L-SIG: rate 1/2, terminated, interleaved, BPSK, not scrambled.
/// </summary>
internal sealed class SignalCodec
{
    public const int PointsPerSymbol = 2 * SignalBits.PerSymbol;

    /// <summary>The longest run of symbols that is decoded as one.</summary>
    public const int MaxSymbols = 4;

    private static readonly int[] Positions = Interleaver.Permutation(PointsPerSymbol, 1);

    private readonly ViterbiDecoder viterbi = new();

    public static Iq InPhase => new(1, 0);

    public static Iq Quadrature => new(0, 1);

    /// <summary>Bit 1 is sent as <paramref name="axis"/>, bit 0 as its negative. The bits end in six zeros.</summary>
    public static void Encode(ReadOnlySpan<byte> bits, Iq axis, Span<Iq> points)
    {
        Span<byte> coded = stackalloc byte[2 * bits.Length];
        ConvolutionalCode.Encode(bits, coded);
        ReadOnlySpan<Iq> pointOfBit = [axis * -1, axis];
        ReadOnlySpan<int> positions = Positions;
        for (int start = 0; start < coded.Length; start += PointsPerSymbol)
        {
            for (int i = 0; i < positions.Length; i++)
            {
                points[start + positions[i]] = pointOfBit[coded[start + i]];
            }
        }
    }

    /// <summary>Decodes received levels that are weighted by their channel gain, at any overall scale.</summary>
    public void Decode(ReadOnlySpan<float> soft, Span<byte> bits)
    {
        // A mean of 0.4 of full scale leaves room for strong subcarriers and resolution for weak ones. A positive level
        // is bit 1.
        float scale = -0.4f * ViterbiDecoder.MaxLlr * soft.Length / TensorPrimitives.SumOfMagnitudes(soft);
        Span<sbyte> llrs = stackalloc sbyte[soft.Length];
        ReadOnlySpan<int> positions = Positions;
        for (int start = 0; start < soft.Length; start += PointsPerSymbol)
        {
            for (int i = 0; i < positions.Length; i++)
            {
                float llr = float.ClampNative(
                    soft[start + positions[i]] * scale,
                    -ViterbiDecoder.MaxLlr,
                    ViterbiDecoder.MaxLlr
                );
                llrs[start + i] = (sbyte)float.ConvertToIntegerNative<int>(MathF.Round(llr));
            }
        }

        Span<byte> packed = stackalloc byte[soft.Length / 16];
        viterbi.Decode(llrs, packed);
        for (int i = 0; i < packed.Length; i++)
        {
            SignalBits.Write(packed[i], bits.Slice(8 * i, 8));
        }
    }
}
