using Radio.Phy.Ofdm;

namespace Radio.Phy.Headers;

/// <summary>Writes the fields that have the timing of the common preamble, for one channel width.</summary>
internal sealed class PreambleWriter(ToneMap map)
{
    private readonly PerMap<SymbolModulator> modulators = new(tones => new SymbolModulator(tones));
    private readonly Iq[] legacyTraining = CommonPreamble.TrainingFields(map);

    private int SymbolLength => Timing.Symbol * map.WidthFactor;

    /// <summary>Writes L-STF, L-LTF and L-SIG.</summary>
    public void WriteLegacyFields(LegacySignal signal, Span<Iq> frame)
    {
        Span<byte> bits = stackalloc byte[SignalBits.PerSymbol];
        signal.Write(bits);
        legacyTraining.CopyTo(frame);
        WriteSignal(bits, SignalCodec.InPhase, 0, frame);
    }

    /// <summary>Writes one symbol's length of the short training field. L-SIG is symbol 0.</summary>
    public void WriteShortTraining(int symbol, Span<Iq> frame) =>
        legacyTraining.AsSpan(0, SymbolLength).CopyTo(Symbol(symbol, frame));

    /// <summary>
    /// Writes a coded signal field, whose symbols from <paramref name="firstRotated"/> on are turned by 90 degrees. L-SIG
    /// is symbol 0.
    /// </summary>
    public void WriteSignal(
        ReadOnlySpan<byte> bits,
        Iq axis,
        int firstSymbol,
        Span<Iq> frame,
        int firstRotated = int.MaxValue
    )
    {
        Span<Iq> points = stackalloc Iq[2 * bits.Length];
        SignalCodec.Encode(bits, axis, points);
        SignalCodec.Rotate(points, firstRotated);
        for (int symbol = firstSymbol; !points.IsEmpty; symbol++, points = points[SignalCodec.PointsPerSymbol..])
        {
            WriteSymbol(map, points[..SignalCodec.PointsPerSymbol], ToneMap.PilotPolarity(symbol), symbol, frame);
        }
    }

    /// <summary>Writes a 4 µs symbol on any tones of this width, with the pilots of a first data symbol.</summary>
    public void WriteSymbol(ToneMap tones, ReadOnlySpan<Iq> points, float polarity, int symbol, Span<Iq> frame) =>
        modulators[tones].Write(points, 0, polarity, Symbol(symbol, frame));

    private Span<Iq> Symbol(int symbol, Span<Iq> frame) =>
        frame.Slice(legacyTraining.Length + symbol * SymbolLength, SymbolLength);
}
