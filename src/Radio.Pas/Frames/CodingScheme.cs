using Radio.Coding;
using Radio.Shaping;

namespace Radio.Pas;

/// <summary>Everything that decides how data bits become points.</summary>
/// <param name="Subcarriers">Data subcarriers in an OFDM symbol.</param>
/// <param name="BitsPerDimension">The paper's m: 2^m-ASK on I and on Q.</param>
/// <param name="CodeRate">The rate of the channel code.</param>
/// <param name="CodeLength">The longest LDPC codeword, or 0 for the convolutional code.</param>
/// <param name="Rate">Rt: data bits for each real dimension.</param>
/// <param name="Shaper">The shaper of a full block, or null for uniform signalling.</param>
internal sealed record CodingScheme(
    int Subcarriers,
    int BitsPerDimension,
    CodeRate CodeRate,
    int CodeLength,
    Fraction Rate,
    ShaperSpec? Shaper
)
{
    public int SymbolDimensions => 2 * Subcarriers;

    /// <summary>The part of the rate that the amplitudes carry.</summary>
    public Fraction ShapingRate => Rate - Gamma(BitsPerDimension, CodeRate);

    /// <summary>The fraction of signs that carry data. Shaping needs it to be at least 0.</summary>
    public static Fraction Gamma(int bitsPerDimension, CodeRate codeRate) =>
        Fraction.Of(codeRate, bitsPerDimension) - new Fraction(bitsPerDimension - 1, 1);
}
