namespace Radio.Pas;

/// <summary>
/// PAS over the systematic 802.11n LDPC codes. A codeword's information is its shaped bits, then data bits that
/// become signs and unshaped amplitude bits.
/// </summary>
internal sealed class LdpcPasCodec : PasCodec
{
    private readonly LdpcModem modem;
    private readonly AmplitudePriors? priors;

    public LdpcPasCodec(CodingScheme scheme, Workspace work)
        : base(scheme, work)
    {
        modem = new(scheme.Subcarriers, scheme.BitsPerSubcarrier, scheme.ShapedBits, work);
        priors = Shaper is null
            ? null
            : new(Shaper.Pmf, scheme.SymbolDimensions, Enumerable.Range(0, scheme.SymbolDimensions));
    }

    public override int DataBits(int dimensions) =>
        Framing(dimensions).InfoBits
        + (Shaper is null ? 0 : Blocks(dimensions).DataBits - dimensions * Scheme.ShapedBits);

    public override void Encode(ReadOnlySpan<byte> data, int dimensions, Span<Iq> points)
    {
        LdpcFraming framing = Framing(dimensions);
        if (Shaper is null)
        {
            modem.Modulate(data, framing, Scale(dimensions), points[..PointCount(dimensions)]);
            return;
        }

        BlockPlan plan = Blocks(dimensions);
        ReadOnlySpan<byte> amplitudeBits = Shaper.Shape(data, plan);
        Span<byte> info = Work.EncoderInput.TakeBits(framing.SentBits);
        for (int i = 0, amplitudeBit = 0, dataBit = plan.DataBits, infoBit = 0; i < framing.Count; i++)
        {
            (int amplitudes, int extra) = InfoOf(framing.Share(i));
            PackedBits.Copy(amplitudeBits, amplitudeBit, info, infoBit, amplitudes);
            PackedBits.Copy(data, dataBit, info, infoBit + amplitudes, extra);
            amplitudeBit += amplitudes;
            dataBit += extra;
            infoBit += amplitudes + extra;
        }

        modem.Modulate(info, framing, Scale(dimensions), points[..PointCount(dimensions)]);
    }

    public override void Decode(
        ReadOnlySpan<Iq> points,
        ReadOnlySpan<float> snr,
        int dimensions,
        Span<byte> data,
        Scratch<byte> decisions
    )
    {
        LdpcFraming framing = Framing(dimensions);
        var received = new ReceivedSymbols(points[..PointCount(dimensions)], snr, Scale(dimensions));
        if (Shaper is null)
        {
            modem.Demodulate(received, null, framing, data, decisions);
            return;
        }

        BlockPlan plan = Blocks(dimensions);
        Span<byte> info = Work.EncoderInput.TakeBits(framing.SentBits);
        Span<byte> amplitudeBits = Shaper.AmplitudeBits(plan);
        Span<byte> extraBits = Work.UniformBits.TakeBits(dimensions * (1 + Scheme.UnshapedBits));
        modem.Demodulate(received, priors, framing, info, decisions);
        int extraBit = 0;
        for (int i = 0, amplitudeBit = 0; i < framing.Count; i++)
        {
            (int amplitudes, int extra) = InfoOf(framing.Share(i));
            PackedBits.Copy(info, amplitudeBit + extraBit, amplitudeBits, amplitudeBit, amplitudes);
            amplitudeBit += amplitudes;
            PackedBits.Copy(info, amplitudeBit + extraBit, extraBits, extraBit, extra);
            extraBit += extra;
        }

        Shaper.Deshape(plan, data);
        PackedBits.Copy(extraBits, 0, data, plan.DataBits, extraBit);
    }

    public override void Remodulate(ReadOnlySpan<byte> decisions, int dimensions, Span<Iq> points) =>
        modem.MapCodewords(decisions, Framing(dimensions), Scale(dimensions), points[..PointCount(dimensions)]);

    protected override BlockPlan Blocks(int dimensions) => BlockPlan.Of(Scheme, dimensions);

    private (int AmplitudeBits, int ExtraBits) InfoOf(in CodewordShare share)
    {
        int amplitudeBits = share.SentBits - modem.UniformBitsOf(share);
        return (amplitudeBits, share.InfoBits - amplitudeBits);
    }

    private LdpcFraming Framing(int dimensions) =>
        LdpcFraming.ForPas(dimensions, Scheme.BitsPerDimension, Scheme.CodeLength, Scheme.CodeRate);

    private int PointCount(int dimensions) =>
        (dimensions + Scheme.SymbolDimensions - 1) / Scheme.SymbolDimensions * Scheme.Subcarriers;
}
