using Radio.Phy.Estimation;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;

namespace Radio.Phy.Search;

/// <summary>Gets DC, carrier offset, timing, channel and noise from the legacy training fields.</summary>
internal sealed class Synchroniser
{
    // DC is the tapered mean of this part of the short training, which has no tone within 1 MHz of it.
    // The first 2 µs are left out: a radio's gain and phase may still be settling.
    private const int DcStart = 44;
    private const int DcLength = 112;

    // A short training with this many times the power of the long one lies under another frame or a gain step. DC is then
    // taken from this part of the long training, whose subcarriers fall on the nulls of the taper.
    private const float CoveredPower = 2;
    private const int LateDcStart = 176;
    private const int LateDcLength = 128;

    // A carrier offset of one subcarrier would move this share of the long training's power into that estimate.
    private const float LateDcLeakage = 0.03f;

    // An estimate with less than this many times its own variance would add more error than it removes.
    // Without any DC, exp(-4) or 2 % of the estimates pass.
    private const float DcSignificance = 4;

    // Inside the long training's double guard interval for any channel that data could survive.
    private const int TrialAdvance = 12;

    // Per tone. No mode works within 1 dB of this, and chance matches fall below it.
    private const float LeastSnr = 0.5f;

    // Of all that repeats, this share must match the training. The training of another channel width reaches about 0.4.
    private const float LeastExplained = 0.52f;

    // Above this SNR the tones give a better carrier offset than the correlation does.
    private const float CleanSnr = 10;

    private readonly ToneMap map;
    private readonly ImpulseProfile profile;
    private readonly ChannelSmoother smoother;
    private readonly Iq[] dcTaper;
    private readonly Iq[] lateDcTaper;
    private readonly Iq[][] symbols;
    private readonly Iq[] raw;
    private int firstPath;
    private float profileNoise;

    public Synchroniser(ToneMap map)
    {
        this.map = map;
        (profile, smoother, Demodulator) = (new(map), new(map), new(map));
        (symbols, raw, Channel) = ([new Iq[map.Stride], new Iq[map.Stride]], new Iq[map.Stride], new Iq[map.Stride]);
        (dcTaper, lateDcTaper) = (Hann.Taper(DcLength * map.WidthFactor), Hann.Taper(LateDcLength * map.WidthFactor));
    }

    /// <summary>Tuned to the last frame.</summary>
    public SymbolDemodulator Demodulator { get; }

    /// <summary>The last frame's smoothed channel.</summary>
    public Iq[] Channel { get; }

    /// <summary>The last frame's noise variance on one tone.</summary>
    public float Noise { get; private set; }

    /// <summary>
    /// Fills <paramref name="sync"/> and returns the frame's first sample, or null if the training is no frame's.
    /// </summary>
    public long? Synchronise(SampleHistory history, in LongTraining found, FrameSync sync)
    {
        IqKernels kernels = IqKernels.Best;
        int step = map.WidthFactor,
            size = map.FftSize,
            trial = TrialAdvance * step;
        long start = found.Position - Timing.LongTrainingStart * step;
        double carrierOffset = found.CarrierOffset;
        MeasureDc(history.From(start), found, sync);
        sync.TrainingPower = found.Power;

        // A first look, with a window that is safe but not the best.
        ReadTraining(history.From(start), trial, carrierOffset, sync);
        float snr = kernels.Energy(raw, default) / map.Tones / Noise - 0.5f;
        if (!(snr > LeastSnr && found.Match > LeastExplained * snr / (1 + snr)))
        {
            return null;
        }

        if (snr > CleanSnr)
        {
            carrierOffset += Angles.Wrap(kernels.Dot(symbols[1], symbols[0]).Phase - carrierOffset * size) / size;
        }

        if (sync.Dc.Power < DcSignificance * DcVariance(found, sync))
        {
            sync.Dc = default;
        }

        profile.Measure(raw);
        profileNoise = Noise / 2;
        firstPath = profile.FirstPath(trial, profileNoise);
        start += firstPath - trial;
        sync.WindowAdvance = BestAdvance(Timing.Guard * step);

        // Again through the window that the signal fields and data will use.
        ReadTraining(history.From(start), sync.WindowAdvance, carrierOffset, sync);
        smoother.Smooth(raw, Noise / 2, Channel);
        StartCarrierFilter(carrierOffset, sync);
        return start;
    }

    /// <summary>
    /// Where in a guard interval of this length the last frame's echoes interfere least, counted back from its end.
    /// </summary>
    public int BestAdvance(int guard) => profile.BestAdvance(firstPath, guard, profileNoise);

    /// <summary>The variance of a phase measured on tones whose channel has so much energy.</summary>
    public double PhaseVariance(float channelEnergy) => Noise / (2 * channelEnergy + 1e-3 * Noise);

    private void MeasureDc(ReadOnlySpan<Iq> frame, in LongTraining found, FrameSync sync)
    {
        IqKernels kernels = IqKernels.Best;
        ReadOnlySpan<Iq> early = frame.Slice(DcStart * map.WidthFactor, dcTaper.Length);
        sync.Dc = kernels.Dot(early, dcTaper);
        sync.StartIsCovered =
            found.StandsAlone || !(kernels.Energy(early, sync.Dc) < CoveredPower * found.Power * early.Length);
        if (sync.StartIsCovered)
        {
            sync.Dc = kernels.Dot(frame.Slice(LateDcStart * map.WidthFactor, lateDcTaper.Length), lateDcTaper);
        }
    }

    private float DcVariance(in LongTraining found, FrameSync sync)
    {
        float tapered = Hann.NoiseBandwidth * Noise / (sync.Gain * sync.Gain * map.FftSize);
        float subcarriers = (float)(found.CarrierOffset * map.FftSize / Math.Tau);
        return sync.StartIsCovered
            ? tapered / lateDcTaper.Length + LateDcLeakage * subcarriers * subcarriers * found.Power
            : tapered / dcTaper.Length;
    }

    private int WindowStart(int symbol, int advance) =>
        Timing.LongTrainingStart * map.WidthFactor + symbol * map.FftSize - advance;

    private void ReadTraining(ReadOnlySpan<Iq> frame, int advance, double carrierOffset, FrameSync sync)
    {
        Demodulator.Tune(sync.Dc, carrierOffset, sync.Gain);
        sync.Training.Clear();
        for (int symbol = 0; symbol < symbols.Length; symbol++)
        {
            int time = WindowStart(symbol, advance);
            Demodulator.Read(frame[time..], symbols[symbol]);
            IqKernels.Best.Multiply(symbols[symbol], map.LongTraining, new Iq(1, 0), symbols[symbol]);
            sync.Training.Add(symbols[symbol], carrierOffset * symbol * map.FftSize, time);
        }

        sync.Training.GetMean(raw);
        Noise = sync.Training.MeasureNoise();
    }

    private void StartCarrierFilter(double carrierOffset, FrameSync sync)
    {
        // A loose prior, half a radian a symbol, so that the two symbols are not counted twice.
        double spread = 0.5 / map.FftSize;
        var carrier = new PhaseFilter(WindowStart(0, sync.WindowAdvance), carrierOffset, spread * spread);
        double variance = PhaseVariance(IqKernels.Best.Energy(Channel, default));
        for (int symbol = 0; symbol < symbols.Length; symbol++)
        {
            carrier.Update(
                WindowStart(symbol, sync.WindowAdvance),
                Angles.Of(IqKernels.Best.Dot(symbols[symbol], Channel)),
                variance
            );
        }

        sync.Carrier = carrier;
    }
}
