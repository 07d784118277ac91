using Radio.Phy.Formats;
using Radio.Phy.Headers;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>
/// Reads signal fields as 802.11ax sends them: L-SIG again, then two symbols that also use the <see cref="EdgeTones"/>.
/// The <paramref name="reader"/> must hold those three symbols.
/// </summary>
internal sealed class SignalRepeatReader(SignalReader reader)
{
    private const int Wide = SignalCodec.WidePointsPerSymbol;
    private const int WideSymbols = 2;

    // A repeat agrees to 0.95 at 0 dB. The nearest other codewords reach 0.58, and random ones 0 with a deviation of 0.17.
    private const float LeastAgreement = 0.7f;

    // The gain of an edge tone rests on one symbol, which doubles the noise.
    private const float EdgeWeight = 0.5f;

    private static readonly ToneMap WideTones = HtLayout.Ht20.Tones;

    private readonly SignalCodec codec = new();
    private readonly SymbolDemodulator demodulator = new(WideTones);

    public bool RepeatsLegacySignal(FrameSync sync)
    {
        Span<Iq> sent = stackalloc Iq[SignalCodec.PointsPerSymbol];
        sync.Signals[0].GetPoints(sent);
        ReadOnlySpan<Iq> received = reader.Points(0);
        (float agreeing, float all) = (0, 0);
        for (int i = 0; i < sent.Length; i++)
        {
            agreeing += received[i].I * sent[i].I;
            all += Math.Abs(received[i].I);
        }

        return agreeing > LeastAgreement * all;
    }

    public void Decode(ReadOnlySpan<Iq> frame, FrameSync sync, Span<byte> bits)
    {
        Span<float> levels = stackalloc float[WideSymbols * Wide];
        for (int symbol = 0; symbol < WideSymbols; symbol++)
        {
            ReadOnlySpan<Iq> points = reader.Points(1 + symbol);
            for (int i = 0; i < points.Length; i++)
            {
                levels[symbol * Wide + EdgeTones.EachSide + i] = points[i].I;
            }
        }

        // In a wider channel the frame is only counted, for which the other tones are enough.
        if (sync.PreambleMap.WidthFactor == 1)
        {
            ReadEdges(frame, sync, levels);
        }

        codec.Decode(levels, bits, Wide);
    }

    /// <summary>Takes all three symbols as known, as <see cref="SignalReader.Learn"/> does.</summary>
    public void Learn(ReadOnlySpan<byte> bits, FrameSync sync)
    {
        Span<Iq> sent = stackalloc Iq[WideSymbols * Wide];
        SignalCodec.Encode(bits, SignalCodec.InPhase, sent, Wide);
        sync.Signals[0].GetPoints(reader.Points(0));
        for (int symbol = 0; symbol < WideSymbols; symbol++)
        {
            sent.Slice(symbol * Wide + EdgeTones.EachSide, SignalCodec.PointsPerSymbol)
                .CopyTo(reader.Points(1 + symbol));
        }

        reader.LearnPoints(1 + WideSymbols, sync);
    }

    private void ReadEdges(ReadOnlySpan<Iq> frame, FrameSync sync, Span<float> levels)
    {
        Span<Iq> repeat = stackalloc Iq[WideTones.Stride];
        Span<Iq> row = stackalloc Iq[WideTones.Stride];
        demodulator.Tune(sync.Dc, sync.Carrier.Frequency, sync.Gain);
        (int repeatStart, double repeatPhase) = reader.Window(0, sync);
        demodulator.Read(frame[repeatStart..], repeat);
        for (int symbol = 0; symbol < WideSymbols; symbol++)
        {
            (int start, double phase) = reader.Window(1 + symbol, sync);
            demodulator.Read(frame[start..], row);
            Iq turnBack = Iq.Rotation(repeatPhase - phase);
            for (int edge = 0; edge < EdgeTones.Places.Length; edge++)
            {
                int tone = EdgeTones.Places[edge];
                Iq gain = repeat[tone] * EdgeTones.Training[edge];
                levels[symbol * Wide + tone] = EdgeWeight * (row[tone] * turnBack * gain.Conjugate).I;
            }
        }
    }
}
