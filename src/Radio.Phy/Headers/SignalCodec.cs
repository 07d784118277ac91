using System.Collections.Concurrent;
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

    /// <summary>In HE-SIG-A, which also uses the <see cref="EdgeTones"/>.</summary>
    public const int WidePointsPerSymbol = PointsPerSymbol + 2 * EdgeTones.EachSide;

    private static readonly int[] Positions = Interleaver.Permutation(PointsPerSymbol, 1);
    private static readonly ConcurrentDictionary<int, int[]> OtherPositions = new();

    private readonly ViterbiDecoder viterbi = new();

    public static Iq InPhase => new(1, 0);

    public static Iq Quadrature => new(0, 1);

    /// <summary>Bit 1 is sent as <paramref name="axis"/>, bit 0 as its negative. The bits end in six zeros.</summary>
    public static void Encode(ReadOnlySpan<byte> bits, Iq axis, Span<Iq> points, int perSymbol = PointsPerSymbol)
    {
        Span<byte> coded = stackalloc byte[2 * bits.Length];
        ConvolutionalCode.Encode(bits, coded);
        ReadOnlySpan<Iq> pointOfBit = [axis * -1, axis];
        ReadOnlySpan<int> positions = PositionsFor(perSymbol);
        for (int start = 0; start < coded.Length; start += perSymbol)
        {
            for (int i = 0; i < positions.Length; i++)
            {
                points[start + positions[i]] = pointOfBit[coded[start + i]];
            }
        }
    }

    /// <summary>Decodes received levels that are weighted by their channel gain, at any overall scale.</summary>
    public void Decode(ReadOnlySpan<float> soft, Span<byte> bits, int perSymbol = PointsPerSymbol)
    {
        // A mean of 0.4 of full scale leaves room for strong subcarriers and resolution for weak ones. A positive level
        // is bit 1.
        float scale = -0.4f * ViterbiDecoder.MaxLlr * soft.Length / TensorPrimitives.SumOfMagnitudes(soft);
        Span<sbyte> llrs = stackalloc sbyte[soft.Length];
        ReadOnlySpan<int> positions = PositionsFor(perSymbol);
        for (int start = 0; start < soft.Length; start += perSymbol)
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

        Span<byte> packed = stackalloc byte[(bits.Length + 7) / 8];
        viterbi.Decode(llrs, packed);
        for (int i = 0; i < packed.Length; i++)
        {
            SignalBits.Write(packed[i], bits[(8 * i)..Math.Min(8 * i + 8, bits.Length)]);
        }
    }

    /// <summary>Turns the symbols from <paramref name="firstRotated"/> on by 90 degrees.</summary>
    public static void Rotate(Span<Iq> points, int firstRotated)
    {
        foreach (ref Iq point in points[(Math.Min(firstRotated, points.Length / PointsPerSymbol) * PointsPerSymbol)..])
        {
            point *= Quadrature;
        }
    }

    private static int[] PositionsFor(int perSymbol) =>
        perSymbol == PointsPerSymbol
            ? Positions
            : OtherPositions.GetOrAdd(perSymbol, points => Interleaver.Permutation(points, 1));
}
