using Radio.Pas;

namespace Radio.Phy;

/// <summary>The data field of a pas frame, shaped or uniform.</summary>
internal sealed class PasField(Mode mode, Workspace work) : IFieldCodec
{
    private readonly PasCodec codec = PasCodec.Create(mode.Scheme, work);
    private readonly PaddedData data = new();

    public float Scale(in FieldHeader header) => codec.Scale(Dimensions(header));

    public void Encode(in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points) =>
        codec.Encode(data.Fill(psdu, codec.DataBits(Dimensions(header)), header.ScramblerState), Dimensions(header), points);

    // An error in the padding fails the frame. A shaped block mixes padding with data, so forgiving it would favour the uniform arm.
    public bool Decode(in FieldHeader header, ReadOnlySpan<Iq> equalised, ReadOnlySpan<float> snr, Span<byte> psdu)
    {
        int bits = codec.DataBits(Dimensions(header));
        bool inCodebook = codec.Decode(equalised, snr, Dimensions(header), data.Buffer(bits));
        return data.Read(psdu, bits, header.ScramblerState) && inCodebook;
    }

    public void Remodulate(in FieldHeader header, Span<Iq> points) => codec.Remodulate(Dimensions(header), points);

    private int Dimensions(in FieldHeader header) => header.Symbols * mode.Scheme.SymbolDimensions;
}
