namespace Radio.Pas;

/// <summary>
/// PAS over the 802.11 convolutional code: shaper, input selector, and then the standard's chain. Frames are whole
/// symbols.
/// </summary>
internal sealed class ConvolutionalPasCodec : PasCodec
{
    private readonly ConvolutionalModem modem;
    private readonly ShapedStretch? stretch;
    private readonly PriorRun[] priors = [];

    public ConvolutionalPasCodec(CodingScheme scheme, Workspace work)
        : base(scheme, work)
    {
        modem = new(CodedSymbol.For(scheme), work);
        if (Shaper is not null)
        {
            stretch = new(modem.Symbol, 0, OverheadBits, zerosAfter: true);
            priors = stretch.Priors(Shaper.Pmf);
        }
    }

    public override int DataBits(int dimensions) =>
        stretch is null
            ? Steps(dimensions) - OverheadBits
            : Blocks(dimensions).DataBits + stretch.FreeBits(Symbols(dimensions));

    public override void Encode(ReadOnlySpan<byte> data, int dimensions, Span<Iq> points)
    {
        int tail = Steps(dimensions) - OverheadBits;
        Span<byte> input = Work.EncoderInput.TakeBits(Steps(dimensions));
        if (stretch is null)
        {
            PackedBits.Copy(data, 0, input, 0, tail);
        }
        else
        {
            BlockPlan plan = Blocks(dimensions);
            stretch.Select(Shaper!.Shape(data, plan), data, plan.DataBits, Symbols(dimensions), input);
        }

        PackedBits.Write(input, tail, 0);
        modem.Modulate(input, Symbols(dimensions), Scale(dimensions), points);
    }

    public override void Decode(
        ReadOnlySpan<Iq> points,
        ReadOnlySpan<float> snr,
        int dimensions,
        Span<byte> data,
        Scratch<byte> decisions
    )
    {
        int symbols = Symbols(dimensions);
        var received = new ReceivedSymbols(points[..(symbols * Scheme.Subcarriers)], snr, Scale(dimensions));
        Span<byte> input = decisions.TakeBits(Steps(dimensions));
        if (stretch is null)
        {
            modem.Demodulate(received, [new(symbols, null)], Steps(dimensions), input);
            PackedBits.Copy(input, 0, data, 0, DataBits(dimensions));
            return;
        }

        BlockPlan plan = Blocks(dimensions);
        modem.Demodulate(received, stretch.Lengthen(priors, symbols), Steps(dimensions), input);
        stretch.ReadAmplitudeBits(input, symbols, Shaper!.AmplitudeBits(plan), Work);
        Shaper.Deshape(plan, data);
        stretch.ReadFreeBits(input, symbols, data, plan.DataBits, Work);
    }

    public override void Remodulate(ReadOnlySpan<byte> decisions, int dimensions, Span<Iq> points) =>
        modem.Modulate(decisions, Symbols(dimensions), Scale(dimensions), points);

    protected override BlockPlan Blocks(int dimensions)
    {
        int shaped = stretch!.ShapedDimensions(Symbols(dimensions));
        return BlockPlan.Of(Scheme, shaped, dimensions - shaped);
    }

    private int Symbols(int dimensions) => dimensions / Scheme.SymbolDimensions;

    private int Steps(int dimensions) => Symbols(dimensions) * modem.Symbol.Steps;
}
