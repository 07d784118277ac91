namespace Radio.Phy;

/// <summary>A decoded data field. The spans belong to the codec and last until its next Decode.</summary>
internal readonly ref struct DecodedField(Mode mode, ReadOnlySpan<byte> psdu, ReadOnlySpan<byte> onAirPsdu, bool fcsOk)
{
    /// <summary>With its shaper, if a compatible shaped frame was recognised.</summary>
    public Mode Mode { get; } = mode;

    /// <summary>The PSDU as it was given to the transmitter; of a VHT or HE frame, the first MPDU.</summary>
    public ReadOnlySpan<byte> Psdu { get; } = psdu;

    /// <summary>The carrier PSDU of a compatible shaped frame; otherwise the whole PSDU.</summary>
    public ReadOnlySpan<byte> OnAirPsdu { get; } = onAirPsdu;

    public bool FcsOk { get; } = fcsOk;
}
