using Radio.Pas;

namespace Radio.Phy.Formats;

/// <summary>
/// Between a PSDU and the standard PSDU that carries it. The carrier is chosen, through the scrambler and the input
/// selector, so that any 802.11 transmitter with that scrambler state sends shaped amplitudes.
/// </summary>
internal sealed class CompatibleCodec
{
    private readonly Mode mode;
    private readonly Workspace work;
    private readonly CompatibleLayout layout;
    private readonly BlockShaper shaper;
    private readonly PriorRun[] priors;
    private readonly PaddedData data = new();

    public CompatibleCodec(Mode mode, Workspace work)
    {
        (this.mode, this.work) = (mode, work);
        layout = CompatibleLayout.Of(mode);
        shaper = new(mode.Scheme, work);
        priors = layout.Stretch.Priors(shaper.Pmf);
    }

    public ReadOnlySpan<PriorRun> Priors(int symbols) => layout.Stretch.Lengthen(priors, symbols);

    /// <summary>Fills <paramref name="carrier"/>, whose length the layout gives.</summary>
    public void Wrap(ReadOnlySpan<byte> psdu, in FieldHeader header, Span<byte> carrier)
    {
        int symbols = header.Symbols;
        Span<byte> input = work.EncoderInput.TakeBits(symbols * layout.Steps);
        new CompatibleHeader(mode, psdu.Length, header.ScramblerState).Write(carrier);
        StandardBits.Scramble(
            carrier[..CompatibleHeader.Size],
            header.ScramblerState,
            layout.StretchStart,
            input,
            layout.Offset
        );

        BlockPlan plan = layout.Blocks(mode, symbols);
        Span<byte> bits = data.Fill(psdu, layout.DataBits(mode, symbols), header.ScramblerState);
        layout.Stretch.Select(shaper.Shape(bits, plan), bits, plan.DataBits, symbols, input);
        PackedBits.Write(input, layout.StretchEnd(symbols), 0);
        StandardBits.Descramble(input, carrier, layout.Offset);
        Fcs.Write(carrier);
    }

    /// <summary>Fills <paramref name="psdu"/> from a carrier, whose FCS is not needed.</summary>
    public void Unwrap(ReadOnlySpan<byte> carrier, in CompatibleHeader header, Span<byte> psdu)
    {
        int symbols = layout.Symbols(mode, header.Length);
        Span<byte> input = work.EncoderInput.TakeBits(symbols * layout.Steps);
        StandardBits.Scramble(
            carrier[..(layout.CarrierLength(symbols) - Fcs.Length)],
            header.ScramblerState,
            symbols * layout.Steps,
            input,
            layout.Offset
        );

        BlockPlan plan = layout.Blocks(mode, symbols);
        int bits = layout.DataBits(mode, symbols);
        layout.Stretch.ReadAmplitudeBits(input, symbols, shaper.AmplitudeBits(plan), work);
        shaper.Deshape(plan, data.Buffer(bits));
        layout.Stretch.ReadFreeBits(input, symbols, data.Buffer(bits), plan.DataBits, work);
        data.Read(psdu, header.ScramblerState);
    }
}
