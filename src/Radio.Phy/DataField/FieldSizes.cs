using Radio.Coding;
using Radio.Phy.Formats;
using Radio.Phy.Ofdm;

namespace Radio.Phy;

/// <summary>What a standard data field adds to its PSDU, and how long any data field may be.</summary>
internal static class FieldSizes
{
    public const int ServiceBits = 16;
    public const int TailBits = ConvolutionalCode.Memory;

    /// <summary>The most data symbols whose airtime L-SIG can announce.</summary>
    public static int MaxSymbols(Mode mode)
    {
        FrameGeometry empty = FrameGeometry.Of(new FieldHeader(mode.Carrier, Length: 0, Symbols: 0, ScramblerState: 1));
        int longestFrame = Timing.LegacyPreamble + Timing.MaxSymbolsAfterLegacySignal * Timing.Symbol;
        return (longestFrame * empty.Map.WidthFactor - empty.Length) / empty.SymbolLength;
    }
}
