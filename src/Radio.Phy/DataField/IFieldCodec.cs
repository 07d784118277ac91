using Radio.Phy.Decoding;

namespace Radio.Phy;

/// <summary>
/// The data field of one signalled mode: PSDU bytes to points and back. It keeps nothing of a frame between calls.
/// </summary>
internal interface IFieldCodec
{
    /// <summary>The points that this frame can have.</summary>
    PointGrid Grid(in FieldHeader header);

    void Encode(in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points);

    /// <summary>
    /// Fills <paramref name="psdu"/>, and leaves the channel decoder's output in <paramref name="decisions"/>.
    /// </summary>
    void Decode(
        in FieldHeader header,
        ReadOnlySpan<Iq> equalised,
        ReadOnlySpan<float> snr,
        Span<byte> psdu,
        Scratch<byte> decisions
    );

    /// <summary>Directly after <see cref="Decode"/>: the mode, with whatever the data field adds to the header's.</summary>
    Mode Reveal(in FieldHeader header) => header.Mode;

    /// <summary>The points that the decisions of a <see cref="Decode"/> stand for.</summary>
    void Remodulate(in FieldHeader header, ReadOnlySpan<byte> decisions, Span<Iq> points);
}
