using Radio.Coding;

namespace Radio.Pas.Loading;

/// <summary>So many subcarriers of one class.</summary>
internal readonly record struct ToneGroup(ToneClass Class, int Tones);

/// <summary>
/// The sizes of a loaded frame. Its coded bits form one sequence: the shaped bits, further data bits, then parity. Bit
/// t of it belongs to codeword t mod C, so every codeword has the same share of each subcarrier and label bit.
/// </summary>
internal readonly struct LoadSize
{
    private readonly int shaperBits;

    public LoadSize(ReadOnlySpan<ToneGroup> groups, int symbols, int longestCode, CodeRate rate)
    {
        foreach ((ToneClass kind, int tones) in groups)
        {
            int amplitudes = tones * symbols * kind.Dimensions;
            CodedBits += amplitudes * kind.LabelBits;
            ShapedBits += amplitudes * kind.ShapedBits;
            shaperBits += kind.ShaperBits(amplitudes);
        }

        Symbols = symbols;
        Framing = LdpcFraming.ForPas(Math.Max(CodedBits, 1), 1, longestCode, rate);
        InfoOfCodeword = CodedBits == 0 ? 0 : Framing.Share(0).InfoBits;
    }

    public int Symbols { get; }

    public int CodedBits { get; }

    /// <summary>The coded bits that the shapers set.</summary>
    public int ShapedBits { get; }

    public LdpcFraming Framing { get; }

    public int Codewords => Framing.Count;

    /// <summary>The coded bits, up to a whole number for each codeword.</summary>
    public int Room => Codewords * Share(0).SentBits;

    /// <summary>The same in every codeword.</summary>
    public int InfoOfCodeword { get; }

    /// <summary>Data bits that ride on signs and unshaped bits. Negative if not even the parity fits there.</summary>
    public int ExtraBits => Codewords * InfoOfCodeword - ShapedBits;

    /// <summary>0 if there is no such frame.</summary>
    public int DataBits => ExtraBits < 0 ? 0 : shaperBits + ExtraBits;

    /// <summary>The shortest frame that holds so many bits; null if none does within <paramref name="mostSymbols"/>.</summary>
    public static LoadSize? Holding(
        int dataBits,
        ReadOnlySpan<ToneGroup> groups,
        int longestCode,
        CodeRate rate,
        int mostSymbols
    )
    {
        // Rounding up each codeword's information adds under two bits to it, so no frame is much shorter than this.
        double estimate = 0.99 * dataBits / Math.Max(DataBitsOfSymbol(groups, rate), 1e-3);
        for (int symbols = Math.Max(1, (int)Math.Min(estimate, mostSymbols + 1)); symbols <= mostSymbols; symbols++)
        {
            var size = new LoadSize(groups, symbols, longestCode, rate);
            if (size.DataBits >= dataBits)
            {
                return size;
            }
        }

        return null;
    }

    /// <summary>In a long frame; 0 if the parity does not fit beside the shaped bits.</summary>
    public static double DataBitsOfSymbol(ReadOnlySpan<ToneGroup> groups, CodeRate rate)
    {
        (double data, int coded, int shaped) = (0, 0, 0);
        double codeRate = (double)rate.Numerator() / rate.Denominator();
        foreach ((ToneClass kind, int tones) in groups)
        {
            data += tones * kind.DataBits(codeRate);
            coded += tones * kind.Bits;
            shaped += tones * kind.Dimensions * kind.ShapedBits;
        }

        return shaped * rate.Denominator() <= coded * rate.Numerator() ? data : 0;
    }

    public CodewordShare Share(int codeword) =>
        new(InfoOfCodeword, (CodedBits - codeword + Codewords - 1) / Codewords - InfoOfCodeword);
}
