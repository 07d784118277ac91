using Radio.Phy.Estimation;
using Radio.Phy.Headers;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Imbalance;

/// <summary>
/// Finds the IQ imbalance of both ends in one frame's long training and signal symbols. Two numbers fitted to 150 or
/// more tones add about 0.1 dB to the noise, however short the data field is. So nothing is kept between frames, and
/// neither another sender nor the order of decoding can change a result.
/// </summary>
internal sealed class ImbalanceCorrector
{
    private const int TrainingSymbols = 2;

    // Without imbalance, the evidence is a sum of two exponential terms, and passes this in 3 frames of 1000.
    private const double Significance = 8;

    private readonly ToneMap map;
    private readonly SymbolDemodulator demodulator;
    private readonly KnownSymbols symbols;
    private readonly ImageFit fit;
    private readonly Iq[] window;
    private readonly Iq[] view;

    public ImbalanceCorrector(ToneMap map)
    {
        this.map = map;
        demodulator = new(map);
        symbols = new(map);
        fit = new(symbols);
        window = new Iq[map.FftSize];
        view = new Iq[map.Stride];
    }

    /// <summary>
    /// If the preamble shows an imbalance, takes the receiver's image out of the samples, notes the transmitter's in
    /// <paramref name="sync"/>, and makes its training and carrier anew without both.
    /// </summary>
    public bool TryCorrect(Span<Iq> frame, FrameSync sync)
    {
        ReadPreamble(frame, sync);
        symbols.Align();
        if (!(fit.Step() > Significance))
        {
            return false;
        }

        fit.Converge();
        RemoveReceiverImage(frame, sync.Dc, symbols.Images.Receiver);
        sync.TransmitterImage = symbols.Images.Transmitter;
        Retrain(sync);
        return true;
    }

    // In time, since a carrier offset puts the receiver's image between the subcarriers.
    private static void RemoveReceiverImage(Span<Iq> frame, Iq dc, Iq image)
    {
        foreach (ref Iq sample in frame)
        {
            sample -= image * (sample - dc).Conjugate;
        }
    }

    private void ReadPreamble(ReadOnlySpan<Iq> frame, FrameSync sync)
    {
        Span<Iq> points = stackalloc Iq[SignalCodec.PointsPerSymbol];
        demodulator.Tune(sync.Dc, sync.Carrier.Frequency, sync.Gain);
        symbols.Start(TrainingSymbols + sync.Signals.Count);
        for (int symbol = 0; symbol < symbols.Count; symbol++)
        {
            ReadOnlySpan<Iq> samples = frame[WindowStart(symbol, sync)..];
            for (int n = 0; n < window.Length; n++)
            {
                window[n] = (samples[n] - sync.Dc).Conjugate + sync.Dc;
            }

            demodulator.Read(samples, symbols.Received(symbol));
            demodulator.Read(window, symbols.Conjugated(symbol));
            if (symbol < TrainingSymbols)
            {
                map.LongTraining.CopyTo(symbols.Sent(symbol));
            }
            else
            {
                SignalSymbol signal = sync.Signals[symbol - TrainingSymbols];
                signal.GetPoints(points);
                map.FillRow(points, 0, ToneMap.PilotPolarity(signal.Place), symbols.Sent(symbol));
            }
        }
    }

    private void Retrain(FrameSync sync)
    {
        // A loose prior, half a radian a symbol, since the old estimate came from these very symbols.
        double spread = 0.5 / map.FftSize;
        var carrier = new PhaseFilter(WindowStart(0, sync), sync.Carrier.Frequency, spread * spread);
        float energy = IqKernels.Best.Energy(symbols.Channel, default);
        double phaseVariance = Math.Max(fit.Noise / (2 * energy), 1e-9);
        sync.Training.Clear();
        for (int symbol = 0; symbol < symbols.Count; symbol++)
        {
            ReadOnlySpan<Iq> received = symbols.Corrected(symbol);
            ReadOnlySpan<Iq> sent = symbols.Distorted(symbol);
            for (int tone = 0; tone < map.Tones; tone++)
            {
                view[tone] = received[tone] * sent[tone].Conjugate * (1 / sent[tone].Power);
            }

            int time = WindowStart(symbol, sync);
            sync.Training.Add(view, 0, time);
            carrier.Update(time, symbols.Phases[symbol], phaseVariance);
        }

        sync.Carrier = carrier;
    }

    private int WindowStart(int symbol, FrameSync sync)
    {
        // The legacy preamble ends with L-SIG.
        int start =
            symbol < TrainingSymbols
                ? Timing.LongTrainingStart + symbol * Timing.FftSize
                : Timing.LegacyPreamble + sync.Signals[symbol - TrainingSymbols].Place * Timing.Symbol - Timing.FftSize;
        return start * map.WidthFactor - sync.WindowAdvance;
    }
}
