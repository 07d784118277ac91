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
        Span<byte> sequence = work.OnAir.Take(size.CodedBits);
        int shaped = shaper.Shape(planes, data, sequence);
        PackedBits.Unpack(data, shaped, sequence.Slice(size.ShapedBits, size.ExtraBits));

        Span<byte> codewords = work.Coded.Take(size.Codewords * code.Length);
        CodewordDealer.DealInfo(size, sequence, (byte)0, codewords);
        for (int start = 0; start < codewords.Length; start += code.Length)
        {
            code.Encode(codewords.Slice(start, code.InfoLength), codewords.Slice(start, code.Length));
        }

        CodewordDealer.CollectParity(size, codewords, sequence);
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
        Span<sbyte> soft = work.Quantised.Stream.Take(size.CodedBits);
        modem.Demap(planes, points, snr, soft);

        Span<sbyte> llrs = work.Quantised.DecoderInput.Take(size.Codewords * code.Length);
        Span<byte> codewords = decisions.Take(llrs.Length);
        CodewordDealer.DealInfo(size, soft, (sbyte)LayeredDecoder.MaxLlr, llrs);
        CodewordDealer.DealParity(size, soft, llrs);
        work.Layered(code).DecodeBatch(llrs, codewords);

        Span<byte> sequence = work.OnAir.Take(size.CodedBits);
        CodewordDealer.CollectInfo(size, codewords, sequence);
        int shaped = shaper.Deshape(planes, sequence, data);
        PackedBits.Pack(sequence.Slice(size.ShapedBits, size.ExtraBits), data, shaped);
    }

    /// <summary>The points that the decisions of a <see cref="Decode"/> stand for.</summary>
    public void Remodulate(BitPlanes planes, ReadOnlySpan<byte> decisions, Span<Iq> points)
    {
        Span<byte> sequence = work.OnAir.Take(planes.Size.CodedBits);
        CodewordDealer.CollectInfo(planes.Size, decisions, sequence);
        CodewordDealer.CollectParity(planes.Size, decisions, sequence);
        modem.Map(planes, sequence, points);
    }
}
