using Radio.Coding;
using Radio.Pas;
using Radio.Phy.Ofdm;

namespace Radio.Phy;

/// <summary>How many OFDM symbols a data field takes, and how many it may.</summary>
internal static class FieldSizes
{
    public const int ServiceBits = 16;
    public const int TailBits = ConvolutionalCode.Memory;

    // HT-SIG, HT-STF and HT-LTF.
    private const int HtPreambleSymbols = 4;

    /// <summary>For a mode and a PSDU length as they are signalled.</summary>
    public static int Symbols(Mode mode, int length)
    {
        int codedBits = mode.DataSubcarriers * mode.BitsPerSubcarrier;
        if (mode.Format == FrameFormat.Pas)
        {
            return (int)PasCodec.SymbolsFor(mode.Scheme, 8 * length);
        }

        if (mode.Ldpc)
        {
            return length == 0 ? 0 : HtFraming(mode, length).SentBits / codedBits;
        }

        int steps = codedBits * mode.CodeRate.Numerator() / mode.CodeRate.Denominator();
        return (ServiceBits + 8 * length + TailBits + steps - 1) / steps;
    }

    /// <summary>The most data symbols whose airtime L-SIG can announce.</summary>
    public static int MaxSymbols(Mode mode) =>
        mode.Format switch
        {
            FrameFormat.Legacy => Timing.MaxSymbolsAfterLegacySignal,
            FrameFormat.Ht => (Timing.MaxSymbolsAfterLegacySignal - HtPreambleSymbols)
                * 10
                / (mode.ShortGuard ? 9 : 10),
            _ => Timing.MaxSymbolsAfterLegacySignal
                - PasSignal.SymbolsPerBlock * PasSignal.BlockCount(mode)
                - (mode.Layout == Layout.Legacy ? 0 : 1),
        };

    public static LdpcFraming HtFraming(Mode mode, int length) =>
        LdpcFraming.ForHt(ServiceBits + 8 * length, mode.DataSubcarriers * mode.BitsPerSubcarrier, mode.CodeRate);
}
