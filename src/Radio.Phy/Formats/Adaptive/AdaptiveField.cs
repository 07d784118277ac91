using Radio.Pas;
using Radio.Pas.Loading;
using Radio.Phy.Decoding;

namespace Radio.Phy.Formats;

/// <summary>The data field of an adaptive frame: the PSDU, perhaps the announcement of a map, and padding.</summary>
internal sealed class AdaptiveField(Mode mode, Workspace work) : IFieldCodec
{
    private readonly PaddedData data = new(work.Data);
    private BitPlanes? planes;

    public PointGrid Grid(in FieldHeader header) =>
        mode.Spec.Load!.Ladder is null ? PointGrid.Of(mode, mode.Load.Tones[0].Scale) : PointGrid.Of(mode.Load);

    public void Encode(in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points)
    {
        BitPlanes layout = PlanesOf(header);
        ToneProfile? announced = header.Mode.Spec.Load!.Announced;
        Span<byte> message = work.EncoderInput.TakeBits(8 * psdu.Length + (announced?.Bits ?? 0));
        psdu.CopyTo(message);
        announced?.Write(message, 8 * psdu.Length);
        message = message[..(psdu.Length + PackedBits.BytesFor(announced?.Bits ?? 0))];
        work.Loaded.Encode(layout, data.Fill(message, layout.Size.DataBits, header.ScramblerState), points);
    }

    public void Decode(
        in FieldHeader header,
        ReadOnlySpan<Iq> equalised,
        ReadOnlySpan<float> snr,
        Span<byte> psdu,
        Scratch<byte> decisions
    )
    {
        BitPlanes layout = PlanesOf(header);
        work.Loaded.Decode(layout, equalised, snr, data.Buffer(layout.Size.DataBits), decisions);
        data.Read(psdu, header.ScramblerState);
    }

    public Mode Reveal(in FieldHeader header)
    {
        ModeSpec spec = header.Mode.Spec;
        if (!spec.Load!.AnnouncesUnread)
        {
            return header.Mode;
        }

        int end = PlanesOf(header).Size.DataBits;
        Span<byte> message = work.EncoderInput.TakeBits(end);
        data.Read(message[..PackedBits.BytesFor(end)], header.ScramblerState);
        ToneProfile? map = ToneProfile.Read(message, 8 * header.Length, end, spec.Subcarriers);
        return Mode.Of(spec with { Load = spec.Load with { Announced = map, AnnouncesUnread = false } });
    }

    public void Remodulate(in FieldHeader header, ReadOnlySpan<byte> decisions, Span<Iq> points) =>
        work.Loaded.Remodulate(PlanesOf(header), decisions, points);

    private BitPlanes PlanesOf(in FieldHeader header) =>
        planes?.Size.Symbols == header.Symbols
            ? planes
            : planes = new(mode.Load, new(mode.Load.Groups, header.Symbols, mode.Spec.CodeLength, mode.CodeRate));
}
