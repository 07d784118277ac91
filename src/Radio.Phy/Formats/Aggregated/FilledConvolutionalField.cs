using Radio.Pas;
using Radio.Phy.Decoding;

namespace Radio.Phy.Formats;

/// <summary>
/// A data field with the convolutional code whose tail comes after all padding (802.11-2016, 21.3.10.5.2). Where it
/// ends within a symbol, the encoder runs on over scrambled zeros to fill the rest.
/// </summary>
internal sealed class FilledConvolutionalField(AggregateFormat format, Mode mode, Workspace work) : ICarrierCodec
{
    private readonly ConvolutionalModem modem = new(
        CodedSymbol.Get(mode.DataSubcarriers, mode.BitsPerSubcarrier, mode.CodeRate),
        work
    );
    private readonly FieldSegments segments = format.SegmentsOf(mode);
    private readonly float scale = Mapper.UniformScale(mode.BitsPerSubcarrier);

    public PointGrid Grid(in FieldHeader header) => PointGrid.Of(mode, scale);

    public void Encode(in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points)
    {
        int bits = header.Symbols * modem.Symbol.Steps;
        Span<byte> input = work.EncoderInput.TakeBits(bits);
        StandardBits.Scramble(psdu, header.ScramblerState, bits, input);
        format.AddOwnBits(header, input);
        int end = BitsUpToTail(header);
        for (int bit = end - FieldSizes.TailBits; bit < end; bit++)
        {
            input[bit / 8] &= (byte)~(1 << (bit % 8));
        }

        modem.Modulate(input, header.Symbols, scale, points);
    }

    public void Decode(
        in FieldHeader header,
        ReadOnlySpan<Iq> equalised,
        ReadOnlySpan<float> snr,
        Span<byte> psdu,
        Scratch<byte> decisions
    ) => Decode(header, new ReceivedSymbols(equalised, snr, scale), [new(header.Symbols, null)], psdu, decisions);

    public void Decode(
        in FieldHeader header,
        in ReceivedSymbols received,
        ReadOnlySpan<PriorRun> priors,
        Span<byte> psdu,
        Scratch<byte> decisions
    )
    {
        Span<byte> input = decisions.TakeBits(header.Symbols * modem.Symbol.Steps);
        modem.Demodulate(received, priors, BitsUpToTail(header), input);
        StandardBits.Descramble(input, psdu);
    }

    public void Remodulate(in FieldHeader header, ReadOnlySpan<byte> decisions, Span<Iq> points) =>
        modem.Modulate(decisions, header.Symbols, scale, points);

    private int BitsUpToTail(in FieldHeader header) => segments.DataBits(segments.Sent(header));
}
