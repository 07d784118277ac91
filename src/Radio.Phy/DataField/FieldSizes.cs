using Radio.Coding;
using Radio.Pas;

namespace Radio.Phy;

/// <summary>How many OFDM symbols a data field takes, and how many it may.</summary>
internal static class FieldSizes
{
    public const int ServiceBits = 16;
    public const int TailBits = ConvolutionalCode.Memory;

    // What L-SIG's largest LENGTH, 4095, announces at 6 Mbit/s.
    private const int MaxSymbolsAfterLegacySignal = 1366;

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
    public static int MaxSymbols(Mode mode) => mode.Format switch
    {
        FrameFormat.Legacy => MaxSymbolsAfterLegacySignal,
        FrameFormat.Ht => (MaxSymbolsAfterLegacySignal - HtPreambleSymbols) * 10 / (mode.ShortGuard ? 9 : 10),
        _ => MaxSymbolsAfterLegacySignal - PasSignal.SymbolsPerBlock * PasSignal.BlockCount(mode) - (mode.Layout == Layout.Legacy ? 0 : 1),
    };

    public static LdpcFraming HtFraming(Mode mode, int length) =>
        LdpcFraming.ForHt(ServiceBits + 8 * length, mode.DataSubcarriers * mode.BitsPerSubcarrier, mode.CodeRate);
}
