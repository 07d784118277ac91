using Radio.Phy.Ofdm;
using Radio.Phy.Waveform;

namespace Radio.Phy.Headers;

/// <summary>Where the fields of a frame lie, in samples from its first.</summary>
/// <param name="Map">The tones of the data field.</param>
/// <param name="SignalSymbols">HT-SIG or `pas` signal symbols after L-SIG.</param>
/// <param name="HtTrainingStart">The start of the HT-LTF, or 0 if the legacy training serves the data field.</param>
/// <param name="DataStart">The start of the first data symbol.</param>
/// <param name="Guard">The guard interval of a data symbol.</param>
/// <param name="Symbols">Data symbols.</param>
internal readonly record struct FrameGeometry(
    ToneMap Map,
    int SignalSymbols,
    int HtTrainingStart,
    int DataStart,
    int Guard,
    int Symbols
)
{
    public int SymbolLength => Map.FftSize + Guard;

    public int Length => DataStart + Symbols * SymbolLength;

    /// <summary>The airtime that L-SIG announces, in whole 4 µs symbols.</summary>
    public int SymbolsAfterLegacySignal =>
        (Length / Map.Oversampling - Timing.LegacyPreamble + Timing.Symbol - 1) / Timing.Symbol;

    /// <summary>The frame at its mode's own sample rate.</summary>
    public static FrameGeometry Of(in FieldHeader field) => Of(field, ToneMap.Of(field.Mode.Layout).Oversampling);

    public static FrameGeometry Of(in FieldHeader field, int oversampling, int extensionTrainingSymbols = 0)
    {
        Mode mode = field.Mode;
        int signalSymbols = mode.Format switch
        {
            FrameFormat.Ht => HtSignal.Symbols,
            FrameFormat.Pas => PasSignal.SymbolsPerBlock * PasSignal.BlockCount(mode),
            _ => 0,
        };
        int symbol = Timing.Symbol * oversampling;
        int guard = (mode.ShortGuard ? Timing.ShortGuard : Timing.Guard) * oversampling;
        int afterSignal = Timing.LegacyPreamble * oversampling + signalSymbols * symbol;
        if (mode.Layout == Layout.Legacy)
        {
            return new(ToneMap.OfPreamble(oversampling), signalSymbols, 0, afterSignal, guard, field.Symbols);
        }

        // Only standard frames have an HT-STF before the HT-LTF.
        int training = afterSignal + (mode.Format == FrameFormat.Ht ? symbol : 0);
        return new(
            ToneMap.Of(mode.Layout),
            signalSymbols,
            training,
            training + (1 + extensionTrainingSymbols) * symbol,
            guard,
            field.Symbols
        );
    }

    public void ListSegments(List<CyclicSegment> segments)
    {
        var training = new CyclicSegment(Timing.ShortTraining * Map.Oversampling, Map.FftSize);
        var preambleSymbol = new CyclicSegment(Timing.Symbol * Map.Oversampling, Map.FftSize);
        segments.Clear();
        segments.AddRange(training, training);
        for (int start = 2 * training.Length; start < DataStart; start += preambleSymbol.Length)
        {
            segments.Add(preambleSymbol);
        }

        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            segments.Add(new(SymbolLength, Map.FftSize));
        }
    }

    public float PilotPolarity(int dataSymbol) => ToneMap.PilotPolarity(1 + SignalSymbols + dataSymbol);
}
