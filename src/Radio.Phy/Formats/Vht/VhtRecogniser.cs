using Radio.Phy.Search;

namespace Radio.Phy.Formats;

/// <summary>
/// Counts 802.11ac frames, which are not decoded. VHT-SIG-A has the size and CRC of HT-SIG, but turns only its second
/// symbol.
/// </summary>
internal sealed class VhtRecogniser : IHeaderReader
{
    // After L-SIG: VHT-SIG-A, VHT-STF and VHT-LTF.
    private const int FewestSymbols = HtSignal.Symbols + 2;

    public HeaderOutcome? ReadHeader(in SignalFields signal)
    {
        if (signal.AnnouncedSymbols < FewestSymbols)
        {
            return null;
        }

        if (!signal.TryRead(first: 1, HtSignal.Symbols))
        {
            return HeaderOutcome.Incomplete;
        }

        if (!signal.IsRotated(1) || signal.IsRotated(0))
        {
            return null;
        }

        Span<byte> bits = stackalloc byte[HtSignal.Bits];
        signal.Decode(bits, firstRotated: 1);
        return HtSignal.CrcHolds(bits) ? HeaderOutcome.Vht : null;
    }
}
