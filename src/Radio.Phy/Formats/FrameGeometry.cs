using Radio.Phy.Ofdm;

namespace Radio.Phy.Formats;

/// <summary>Where the fields of a frame lie, in samples from its first.</summary>
/// <param name="Map">The tones of the data field.</param>
/// <param name="Guard">The guard interval of a data symbol.</param>
/// <param name="Symbols">Data symbols.</param>
internal readonly record struct FrameGeometry(ToneMap Map, int Guard, int Symbols)
{
    /// <summary>The start of the layout's own training field, which may be empty.</summary>
    public int TrainingStart { get; init; }

    public int TrainingEnd { get; init; }

    public int DataStart { get; init; }

    /// <summary>The first data symbol's place in the sequence of pilot polarities, where L-SIG has place 0.</summary>
    public int FirstPolarity { get; init; }

    /// <summary>A packet extension: samples that continue the last symbol and carry nothing.</summary>
    public int Extension { get; init; }

    public int SymbolLength => Map.FftSize + Guard;

    public int DataEnd => DataStart + Symbols * SymbolLength;

    public int Length => DataEnd + Extension;

    /// <summary>The airtime that L-SIG announces, in whole 4 µs symbols.</summary>
    public int SymbolsAfterLegacySignal =>
        (Length / Map.WidthFactor - Timing.LegacyPreamble + Timing.Symbol - 1) / Timing.Symbol;

    public bool FitsLegacySignal => SymbolsAfterLegacySignal <= Timing.MaxSymbolsAfterLegacySignal;

    /// <summary>The frame at its mode's own sample rate.</summary>
    public static FrameGeometry Of(in FieldHeader field) =>
        field.Mode.Format.Geometry(field, field.Mode.Layout.Tones.WidthFactor);

    /// <summary>
    /// The usual order after L-SIG: signal symbols, short training symbols, the layout's training, the data.
    /// </summary>
    public static FrameGeometry InOrder(
        in FieldHeader field,
        int widthFactor,
        int signalSymbols,
        int shortTrainingSymbols
    )
    {
        Mode mode = field.Mode;
        int trainingStart = Timing.LegacyPreamble + (signalSymbols + shortTrainingSymbols) * Timing.Symbol;
        int trainingEnd = trainingStart + mode.Layout.Training(mode).Length;
        return new(mode.Layout.TonesIn(widthFactor), mode.Guard * widthFactor, field.Symbols)
        {
            TrainingStart = trainingStart * widthFactor,
            TrainingEnd = trainingEnd * widthFactor,
            DataStart = trainingEnd * widthFactor,
            FirstPolarity = 1 + signalSymbols,
        };
    }

    public float PilotPolarity(int dataSymbol) => ToneMap.PilotPolarity(FirstPolarity + dataSymbol);
}
