using Radio.Pas;
using Radio.Phy.Decoding;

namespace Radio.Phy.Formats;

/// <summary>The data field of an HT frame with LDPC, which has no tail, no padding and no interleaver.</summary>
internal sealed class HtLdpcField(Mode mode, Workspace work) : IFieldCodec
{
    private readonly LdpcModem modem = new(mode.DataSubcarriers, mode.BitsPerSubcarrier, shapedBits: 0, work);
    private readonly float scale = Mapper.UniformScale(mode.BitsPerSubcarrier);

    public static int Symbols(Mode mode, int length) => Framing(mode, length).SentBits / mode.CodedBitsPerSymbol;

    public PointGrid Grid(in FieldHeader header) => PointGrid.Of(mode, scale);

    public void Encode(in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points)
    {
        int bits = FieldSizes.ServiceBits + 8 * psdu.Length;
        Span<byte> info = work.EncoderInput.TakeBits(bits);
        StandardBits.Scramble(psdu, header.ScramblerState, bits, info);
        modem.Modulate(info, Framing(mode, psdu.Length), scale, points);
    }

    public void Decode(
        in FieldHeader header,
        ReadOnlySpan<Iq> equalised,
        ReadOnlySpan<float> snr,
        Span<byte> psdu,
        Scratch<byte> decisions
    )
    {
        Span<byte> info = work.EncoderInput.TakeBits(FieldSizes.ServiceBits + 8 * header.Length);
        modem.Demodulate(new(equalised, snr, scale), null, Framing(mode, header.Length), info, decisions);
        StandardBits.Descramble(info, psdu);
    }

    public void Remodulate(in FieldHeader header, ReadOnlySpan<byte> decisions, Span<Iq> points) =>
        modem.MapCodewords(decisions, Framing(mode, header.Length), scale, points);

    private static LdpcFraming Framing(Mode mode, int length) =>
        LdpcFraming.ForHt(FieldSizes.ServiceBits + 8 * length, mode.CodedBitsPerSymbol, mode.CodeRate);
}
