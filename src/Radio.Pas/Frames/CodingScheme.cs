using Radio.Coding;
using Radio.Shaping;

namespace Radio.Pas;

/// <summary>Everything that decides how data bits become points.</summary>
/// <param name="Subcarriers">Data subcarriers in an OFDM symbol.</param>
/// <param name="BitsPerDimension">The paper's m: 2^m-ASK on I and on Q.</param>
/// <param name="CodeRate">The rate of the channel code.</param>
/// <param name="CodeLength">The longest LDPC codeword, or 0 for the convolutional code.</param>
/// <param name="Rate">Rt: data bits for each real dimension.</param>
/// <param name="Shaper">
/// The shaper of a full block, or null for uniform signalling. If its ASK is smaller than 2^m, it sets only the first
/// amplitude bits.
/// </param>
internal sealed record CodingScheme(
    int Subcarriers,
    int BitsPerDimension,
    CodeRate CodeRate,
    int CodeLength,
    Fraction Rate,
    ShaperSpec? Shaper
)
{
    /// <summary>BPSK, which leaves Q empty.</summary>
    public bool InPhaseOnly { get; init; }

    public int SymbolDimensions => InPhaseOnly ? Subcarriers : 2 * Subcarriers;

    public int BitsPerSubcarrier => InPhaseOnly ? 1 : 2 * BitsPerDimension;

    /// <summary>s: the bits of each label that the shaper sets.</summary>
    public int ShapedBits => Shaper?.Alphabet.BitsPerAmplitude ?? 0;

    /// <summary>u: the amplitude bits that stay uniform.</summary>
    public int UnshapedBits => BitsPerDimension - 1 - ShapedBits;

    /// <summary>The part of the rate that the shaper carries.</summary>
    public Fraction ShapingRate => Rate - Gamma(BitsPerDimension, CodeRate, ShapedBits);

    /// <summary>
    /// The data bits a dimension in the signs and the unshaped bits, beside the parity. Shaping needs at least 0.
    /// </summary>
    public static Fraction Gamma(int bitsPerDimension, CodeRate codeRate, int shapedBits) =>
        Fraction.Of(codeRate, bitsPerDimension) - new Fraction(shapedBits, 1);

    /// <summary>The probability of each amplitude in a full block. It may build the shaper.</summary>
    public double[] AmplitudePmf() =>
        PartialShaper.Spread(Shaper is null ? [1] : ShaperCache.Get(Shaper).Pmf, UnshapedBits);
}
