using Radio.Phy.Ofdm;

namespace Radio.Phy.Headers;

/// <summary>Writes everything before the data field, for one channel width.</summary>
internal sealed class PreambleWriter(ToneMap map, ToneMap htMap)
{
    private readonly SymbolModulator modulator = new(map);
    private readonly Iq[] legacyTraining = SymbolModulator.LegacyTrainingFields(map);
    private readonly Iq[] htTraining = HtTrainingField(htMap);

    private int SymbolLength => Timing.Symbol * map.Oversampling;

    public void Write(in FieldHeader field, in FrameGeometry geometry, Span<Iq> frame)
    {
        legacyTraining.CopyTo(frame);

        Span<byte> bits = stackalloc byte[SignalCodec.MaxSymbols * SignalBits.PerSymbol];
        FrameFormat format = field.Mode.Format;
        LegacySignal legacy =
            format == FrameFormat.Legacy
                ? new(field.Mode.Mcs, field.Length)
                : LegacySignal.Covering(geometry.SymbolsAfterLegacySignal);
        legacy.Write(bits);
        WriteSignal(bits[..SignalBits.PerSymbol], new Iq(1, 0), 0, frame);

        if (format == FrameFormat.Ht)
        {
            HtSignal.Of(field).Write(bits);
            WriteSignal(bits[..HtSignal.Bits], new Iq(0, 1), 1, frame);

            // The HT-STF is one symbol of the legacy short training field.
            legacyTraining.AsSpan(0, SymbolLength).CopyTo(frame[(geometry.HtTrainingStart - SymbolLength)..]);
        }
        else if (format == FrameFormat.Pas)
        {
            int blocks = PasSignal.BlockCount(field.Mode);
            Span<byte> signal = stackalloc byte[blocks * PasSignal.BlockBits];
            PasSignal.Write(field, signal);
            for (int block = 0; block < blocks; block++)
            {
                bits.Clear();
                signal.Slice(block * PasSignal.BlockBits, PasSignal.BlockBits).CopyTo(bits);
                WriteSignal(bits, new Iq(1, 0), 1 + block * PasSignal.SymbolsPerBlock, frame);
            }
        }

        if (geometry.HtTrainingStart > 0)
        {
            htTraining.CopyTo(frame[geometry.HtTrainingStart..]);
        }
    }

    /// <summary>Writes a coded signal field. L-SIG is symbol 0.</summary>
    public void WriteSignal(ReadOnlySpan<byte> bits, Iq axis, int firstSymbol, Span<Iq> frame)
    {
        Span<Iq> points = stackalloc Iq[2 * bits.Length];
        SignalCodec.Encode(bits, axis, points);
        for (int symbol = firstSymbol; !points.IsEmpty; symbol++, points = points[SignalCodec.PointsPerSymbol..])
        {
            Span<Iq> samples = frame.Slice(legacyTraining.Length + symbol * SymbolLength, SymbolLength);
            modulator.Write(points[..SignalCodec.PointsPerSymbol], 0, ToneMap.PilotPolarity(symbol), samples);
        }
    }

    private static Iq[] HtTrainingField(ToneMap htMap)
    {
        var samples = new Iq[Timing.Symbol * htMap.Oversampling];
        new SymbolModulator(htMap).WriteRow(htMap.LongTraining, samples);
        return samples;
    }
}
