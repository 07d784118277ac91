using Radio.Pas;

namespace Radio.Phy;

/// <summary>The data field of an HT frame with LDPC, which has no tail, no padding and no interleaver.</summary>
internal sealed class HtLdpcField(Mode mode, Workspace work) : IFieldCodec
{
    private readonly LdpcModem modem = new(mode.DataSubcarriers, mode.BitsPerSubcarrier, shaped: false, work);
    private readonly float scale = Mapper.UniformScale(mode.BitsPerSubcarrier);

    public float Scale(in FieldHeader header) => scale;

    public void Encode(in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points)
    {
        int bits = FieldSizes.ServiceBits + 8 * psdu.Length;
        Span<byte> info = work.EncoderInput.TakeBits(bits);
        StandardBits.Scramble(psdu, header.ScramblerState, bits, info);
        modem.Modulate(info, FieldSizes.HtFraming(mode, psdu.Length), scale, points);
    }

    public void Decode(in FieldHeader header, ReadOnlySpan<Iq> equalised, ReadOnlySpan<float> snr, Span<byte> psdu)
    {
        Span<byte> info = work.EncoderInput.TakeBits(FieldSizes.ServiceBits + 8 * header.Length);
        modem.Demodulate(new(equalised, snr, scale), null, FieldSizes.HtFraming(mode, header.Length), info);
        StandardBits.Descramble(info, psdu);
    }

    public void Remodulate(in FieldHeader header, Span<Iq> points) =>
        modem.Remodulate(FieldSizes.HtFraming(mode, header.Length), scale, points);
}
