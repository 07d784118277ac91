using Radio.Pas;
using Radio.Phy.Decoding;

namespace Radio.Phy.Formats;

/// <summary>The data field of a pas frame, shaped or uniform.</summary>
internal sealed class PasField(Mode mode, Workspace work) : IFieldCodec
{
    private readonly PasCodec codec = PasCodec.Create(mode.Scheme, work);
    private readonly PaddedData data = new();

    public PointGrid Grid(in FieldHeader header) => PointGrid.Of(mode, codec.Scale(Dimensions(header)));

    public void Encode(in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points) =>
        codec.Encode(
            data.Fill(psdu, codec.DataBits(Dimensions(header)), header.ScramblerState),
            Dimensions(header),
            points
        );

    public void Decode(
        in FieldHeader header,
        ReadOnlySpan<Iq> equalised,
        ReadOnlySpan<float> snr,
        Span<byte> psdu,
        Scratch<byte> decisions
    )
    {
        int bits = codec.DataBits(Dimensions(header));
        codec.Decode(equalised, snr, Dimensions(header), data.Buffer(bits), decisions);
        data.Read(psdu, header.ScramblerState);
    }

    public void Remodulate(in FieldHeader header, ReadOnlySpan<byte> decisions, Span<Iq> points) =>
        codec.Remodulate(decisions, Dimensions(header), points);

    private int Dimensions(in FieldHeader header) => header.Symbols * mode.Scheme.SymbolDimensions;
}
