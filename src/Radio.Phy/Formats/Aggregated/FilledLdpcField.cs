using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Decoding;

namespace Radio.Phy.Formats;

/// <summary>
/// A data field with LDPC whose codewords carry the padding too, and whose points are spread over the tones
/// (802.11-2016, 21.3.10.5.4 and 21.3.10.9.2).
/// </summary>
internal sealed class FilledLdpcField(AggregateFormat format, Mode mode, Workspace work) : IFieldCodec
{
    private readonly LdpcModem modem = new(mode.DataSubcarriers, mode.BitsPerSubcarrier, shapedBits: 0, work);
    private readonly FieldSegments segments = format.SegmentsOf(mode);
    private readonly float scale = Mapper.UniformScale(mode.BitsPerSubcarrier);
    private readonly int[] toneOfPoint = Interleaver.LdpcTones(mode.DataSubcarriers);
    private readonly Iq[] filler = Filler(mode);
    private readonly float[] pointSnr = new float[mode.DataSubcarriers];

    public PointGrid Grid(in FieldHeader header) => PointGrid.Of(mode, scale);

    public void Encode(in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points)
    {
        int bits = InfoBits(header);
        Span<byte> info = work.EncoderInput.TakeBits(bits);
        StandardBits.Scramble(psdu, header.ScramblerState, bits, info);
        format.AddOwnBits(header, info);
        Span<Iq> inOrder = work.Points.Take(points.Length);
        modem.Modulate(info, segments.Framing(header), scale, inOrder);
        Spread(header, inOrder, points);
    }

    public void Decode(
        in FieldHeader header,
        ReadOnlySpan<Iq> equalised,
        ReadOnlySpan<float> snr,
        Span<byte> psdu,
        Scratch<byte> decisions
    )
    {
        Span<Iq> inOrder = work.Points.Take(equalised.Length);
        Collect(equalised, inOrder);
        Collect(snr, pointSnr);
        Span<byte> info = work.EncoderInput.TakeBits(InfoBits(header));
        modem.Demodulate(new(inOrder, pointSnr, scale), null, segments.Framing(header), info, decisions);
        StandardBits.Descramble(info, psdu);
    }

    public void Remodulate(in FieldHeader header, ReadOnlySpan<byte> decisions, Span<Iq> points)
    {
        Span<Iq> inOrder = work.Points.Take(points.Length);
        modem.MapCodewords(decisions, segments.Framing(header), scale, inOrder);
        Spread(header, inOrder, points);
    }

    // What follows the last codeword may be anything. Equal points would add up to an impulse.
    private static Iq[] Filler(Mode mode)
    {
        Span<byte> bits = new Scratch<byte>().TakeBits(mode.CodedBitsPerSymbol);
        Whitening.Apply(bits);
        var points = new Iq[mode.DataSubcarriers];
        new Mapper(mode.BitsPerSubcarrier).Map(bits, Mapper.UniformScale(mode.BitsPerSubcarrier), points);
        return points;
    }

    private int InfoBits(in FieldHeader header) => segments.DataBits(segments.Holding(header.Length));

    private void Spread(in FieldHeader header, Span<Iq> inOrder, Span<Iq> points)
    {
        Span<Iq> unused = inOrder[segments.Subcarriers(segments.Sent(header))..];
        filler.AsSpan(0, unused.Length).CopyTo(unused);
        int[] tones = toneOfPoint;
        for (int start = 0; start < points.Length; start += tones.Length)
        {
            Span<Iq> symbol = points.Slice(start, tones.Length);
            ReadOnlySpan<Iq> values = inOrder.Slice(start, tones.Length);
            for (int point = 0; point < tones.Length; point++)
            {
                symbol[tones[point]] = values[point];
            }
        }
    }

    private void Collect<T>(ReadOnlySpan<T> byTone, Span<T> inOrder)
    {
        int[] tones = toneOfPoint;
        for (int start = 0; start < byTone.Length; start += tones.Length)
        {
            ReadOnlySpan<T> symbol = byTone.Slice(start, tones.Length);
            Span<T> values = inOrder.Slice(start, tones.Length);
            for (int point = 0; point < tones.Length; point++)
            {
                values[point] = symbol[tones[point]];
            }
        }
    }
}
