namespace Radio.Pas;

/// <summary>
/// The run of a frame's encoder inputs that the input selector chooses: from a fixed bit to a fixed distance before the
/// frame's end. Its first and last symbols are only partly chosen, so each has a selector of its own. Immutable.
/// </summary>
internal sealed class ShapedStretch
{
    private readonly CodedSymbol symbol;
    private readonly int firstSymbol;
    private readonly InputSelector? head;
    private readonly InputSelector body;
    private readonly InputSelector tail;

    /// <param name="symbol">The bit order of each symbol.</param>
    /// <param name="bitsBefore">Inputs at the start of the frame that are given.</param>
    /// <param name="bitsAfter">Inputs at the end that are not chosen; fewer than a symbol has.</param>
    /// <param name="zerosAfter">Whether those are known to be zero.</param>
    public ShapedStretch(CodedSymbol symbol, int bitsBefore, int bitsAfter, bool zerosAfter)
    {
        this.symbol = symbol;
        (firstSymbol, int offset) = Math.DivRem(bitsBefore, symbol.Steps);
        head = offset == 0 ? null : InputSelector.Get(symbol, new(offset, symbol.Steps, false));
        body = InputSelector.Get(symbol, new(0, symbol.Steps, false));
        tail = InputSelector.Get(symbol, new(0, symbol.Steps - bitsAfter, zerosAfter));
    }

    /// <summary>The fewest symbols that a frame can have.</summary>
    public int FewestSymbols => FirstBodySymbol + 1;

    private int FirstBodySymbol => firstSymbol + (head is null ? 0 : 1);

    public int ShapedDimensions(int symbols) =>
        (head?.ShapedDimensions.Count ?? 0)
        + BodySymbols(symbols) * body.ShapedDimensions.Count
        + tail.ShapedDimensions.Count;

    public int FreeBits(int symbols) => (head?.FreeBits ?? 0) + BodySymbols(symbols) * body.FreeBits + tail.FreeBits;

    /// <summary>
    /// Fills the stretch of <paramref name="input"/>, taking the extra bits from <paramref name="data"/> at
    /// <paramref name="position"/>.
    /// </summary>
    public void Select(
        ReadOnlySpan<byte> amplitudeBits,
        ReadOnlySpan<byte> data,
        int position,
        int symbols,
        Span<byte> input
    )
    {
        var cursor = new SelectorCursor(0, position);
        head?.Select(firstSymbol, 1, amplitudeBits, data, ref cursor, input);
        body.Select(FirstBodySymbol, BodySymbols(symbols), amplitudeBits, data, ref cursor, input);
        tail.Select(symbols - 1, 1, amplitudeBits, data, ref cursor, input);
    }

    public void ReadAmplitudeBits(ReadOnlySpan<byte> input, int symbols, Span<byte> amplitudeBits, Workspace work)
    {
        int position = 0;
        head?.ReadAmplitudeBits(input, firstSymbol, 1, amplitudeBits, ref position, work);
        body.ReadAmplitudeBits(input, FirstBodySymbol, BodySymbols(symbols), amplitudeBits, ref position, work);
        tail.ReadAmplitudeBits(input, symbols - 1, 1, amplitudeBits, ref position, work);
    }

    public void ReadFreeBits(ReadOnlySpan<byte> input, int symbols, Span<byte> data, int position, Workspace work)
    {
        head?.ReadFreeBits(input, firstSymbol, 1, data, ref position, work);
        body.ReadFreeBits(input, FirstBodySymbol, BodySymbols(symbols), data, ref position, work);
        tail.ReadFreeBits(input, symbols - 1, 1, data, ref position, work);
    }

    /// <summary>The priors of the shortest frame. <see cref="Lengthen"/> fits them to another.</summary>
    public PriorRun[] Priors(IReadOnlyList<double> pmf) =>
        [
            new(firstSymbol, null),
            head is null ? default : new(1, new(pmf, symbol.Dimensions, head.ShapedDimensions)),
            new(0, new(pmf, symbol.Dimensions, body.ShapedDimensions)),
            new(1, new(pmf, symbol.Dimensions, tail.ShapedDimensions)),
        ];

    public PriorRun[] Lengthen(PriorRun[] priors, int symbols)
    {
        priors[^2] = priors[^2] with { Symbols = BodySymbols(symbols) };
        return priors;
    }

    private int BodySymbols(int symbols) => symbols - FewestSymbols;
}
