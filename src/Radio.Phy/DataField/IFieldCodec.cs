namespace Radio.Phy;

/// <summary>The data field of one signalled mode: PSDU bytes to points and back.</summary>
internal interface IFieldCodec
{
    /// <summary>Points are odd integers times this.</summary>
    float Scale(in FieldHeader header);

    void Encode(in FieldHeader header, ReadOnlySpan<byte> psdu, Span<Iq> points);

    void Decode(in FieldHeader header, ReadOnlySpan<Iq> equalised, ReadOnlySpan<float> snr, Span<byte> psdu);

    /// <summary>The points that the last <see cref="Decode"/> decided on.</summary>
    void Remodulate(in FieldHeader header, Span<Iq> points);
}
