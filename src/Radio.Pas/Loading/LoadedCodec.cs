using System.Runtime.InteropServices;
using Radio.Coding;

namespace Radio.Pas.Loading;

/// <summary>
/// PAS with one LDPC code over subcarriers that each have their own constellation and distribution. It holds nothing of
/// a load, so a new one for every frame costs no tables. Data buffers are packed and need <see cref="Scratch{T}.Slack"/>.
/// </summary>
internal sealed class LoadedCodec(Workspace work)
{
    private readonly PlaneShaper shaper = new(work);
    private readonly PlaneModem modem = new(work);

    public void Encode(BitPlanes planes, ReadOnlySpan<byte> data, Span<Iq> points)
    {
        LoadSize size = planes.Size;
        LdpcCode code = size.Framing.Code;
        Span<byte> sequence = work.OnAir.Take(size.Room);
        int shaped = shaper.Shape(planes, data, sequence);
        PackedBits.Unpack(data, shaped, sequence.Slice(size.ShapedBits, size.ExtraBits));

        Span<byte> codewords = work.Coded.Take(size.Codewords * code.Length);
        CodewordDealer.Deal(size, sequence, shortened: 0, codewords);
        for (int start = 0; start < codewords.Length; start += code.Length)
        {
            code.Encode(codewords.Slice(start, code.InfoLength), codewords.Slice(start, code.Length));
        }

        CodewordDealer.Collect(size, codewords, codewords, sequence);
        modem.Map(planes, sequence, points);
    }

    /// <summary>Fills <paramref name="data"/>, and leaves the whole codewords in <paramref name="decisions"/>.</summary>
    public void Decode(
        BitPlanes planes,
        ReadOnlySpan<Iq> points,
        ReadOnlySpan<float> snr,
        Span<byte> data,
        Scratch<byte> decisions
    )
    {
        LoadSize size = planes.Size;
        LdpcCode code = size.Framing.Code;
        Span<sbyte> soft = work.Quantised.Stream.Take(size.Room);
        modem.Demap(planes, points, snr, soft);

        Span<sbyte> llrs = work.Quantised.DecoderInput.Take(size.Codewords * code.Length);
        Span<byte> codewords = decisions.Take(llrs.Length);
        CodewordDealer.Deal(size, MemoryMarshal.AsBytes(soft), LayeredDecoder.MaxLlr, MemoryMarshal.AsBytes(llrs));
        work.Layered(code).DecodeBatch(llrs, codewords);

        Span<byte> sequence = Collect(size, codewords);
        int shaped = shaper.Deshape(planes, sequence, data);
        PackedBits.Pack(sequence.Slice(size.ShapedBits, size.ExtraBits), data, shaped);
    }

    /// <summary>The points that the decisions of a <see cref="Decode"/> stand for.</summary>
    public void Remodulate(BitPlanes planes, ReadOnlySpan<byte> decisions, Span<Iq> points) =>
        modem.Map(planes, Collect(planes.Size, decisions), points);

    private Span<byte> Collect(in LoadSize size, ReadOnlySpan<byte> codewords)
    {
        Span<byte> sequence = work.OnAir.Take(size.Room);
        CodewordDealer.Collect(size, codewords, work.Coded.Take(size.Codewords * size.Framing.Code.Length), sequence);
        return sequence;
    }
}
