using Radio.Pas;

namespace Radio.Phy;

/// <summary>A standard data field that can carry a compatible shaped frame.</summary>
internal interface ICarrierCodec : IFieldCodec
{
    /// <summary>Decodes with what is known beforehand of each symbol's amplitudes.</summary>
    void Decode(
        in FieldHeader header,
        in ReceivedSymbols received,
        ReadOnlySpan<PriorRun> priors,
        Span<byte> psdu,
        Scratch<byte> decisions
    );
}
