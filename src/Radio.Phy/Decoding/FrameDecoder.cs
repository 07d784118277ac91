using Radio.Phy.Decoding;
using Radio.Phy.Formats;
using Radio.Phy.Imbalance;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy;

/// <summary>
/// The steps from a frame's samples to its bytes and measurements, which <see cref="ReceiveChain.Decode"/> puts in
/// order. It holds one frame at a time, so use one a thread.
/// </summary>
internal sealed class FrameDecoder(ReceiverCounters counters)
{
    // A data field this much noisier than its preamble may have met a changing channel. The preamble's noise rests on
    // 104 values or more, so chance alone makes it this much too low in about 1 frame of 1000.
    private const float DriftNoiseRatio = 1.4f;

    // The channel follower lags by about five symbols, so a shorter frame has nothing to gain from it.
    private const int FewestDriftSymbols = 8;

    // Samples 80 dB above the preamble are damage, not signal.
    private const float WildestPower = 1e8f;

    // With more noise than this, 6 dB under the tones, the image of any usable mixer is lost in it.
    private const float MostNoiseForImages = 0.2f;

    private readonly DataFieldCodec codec = new();
    private readonly PerMap<FieldEqualiser> equalisers = new(map => new FieldEqualiser(map));
    private readonly PerMap<NoiseMeter> meters = new(map => new NoiseMeter(map));
    private readonly PerMap<ImbalanceCorrector> correctors = new(map => new ImbalanceCorrector(map));
    private readonly MpduList mpdus = new();
    private readonly Scratch<Iq> decidedPoints = new();

    // Of the frame in hand, from Start on.
    private FrameJob job = null!;
    private FieldEqualiser equaliser = null!;
    private NoiseMeter meter = null!;
    private PointGrid grid;
    private float level;

    /// <summary>See <see cref="ReceiverOptions.RawChannel"/>.</summary>
    public bool RawChannel { get; init; }

    /// <summary>Whether the decisions show a data field that is much noisier than its preamble.</summary>
    public bool ChannelMayHaveMoved =>
        Header.Symbols >= FewestDriftSymbols && meter.Noise > DriftNoiseRatio * meter.TrainingNoise;

    /// <summary>The points of the last <see cref="Remodulate"/>.</summary>
    public ReadOnlySpan<Iq> Decided => decidedPoints.Items[..equaliser.Points.Length];

    private FieldHeader Header => job.Sync.Field;

    /// <summary>
    /// Takes up a frame, finds its map and builds its shaper if need be. If that cannot be built, the frame counts as failed.
    /// </summary>
    public bool Start(FrameJob frame)
    {
        FrameSync sync = frame.Sync;
        if ((frame.Maps is null ? sync.Field.Mode : frame.Maps.Complete(sync.Field.Mode)) is not Mode mode)
        {
            counters.CountMissingMap();
            return false;
        }

        sync.Field = sync.Field with { Mode = mode };
        if (!mode.ShaperHoldsItsBits || !mode.Format.IsSound(sync.Field))
        {
            counters.CountFrame(fcsOk: false);
            return false;
        }

        job = frame;
        equaliser = equalisers[sync.Geometry.Map];
        meter = meters[sync.Geometry.Map];
        grid = codec.Grid(Header);
        level = MeasureLevel(frame);
        meter.Start(sync);
        mpdus.Clear();
        return true;
    }

    public void EqualiseByTrainingAndPilots()
    {
        equaliser.Demodulate(job.Samples, job.Sync, grid, meter.Noise);
        meter.MeasureToNearest(equaliser, grid);
    }

    /// <summary>False, with nothing changed, unless the preamble shows IQ imbalance.</summary>
    public bool CorrectImbalance()
    {
        FrameSync sync = job.Sync;
        if (meter.TrainingNoise > MostNoiseForImages || !correctors[sync.PreambleMap].TryCorrect(job.Samples, sync))
        {
            return false;
        }

        meter.Start(sync);
        return true;
    }

    public void EqualiseFollowingChannel()
    {
        equaliser.FollowChannel(grid, meter.TrainingNoise);
        meter.MeasureToNearest(equaliser, grid);
    }

    /// <summary>Takes the last <see cref="Remodulate"/> as training.</summary>
    public void EqualiseByDecisions()
    {
        equaliser.Refine(Decided, meter.Noise);
        MeasureNoiseByDecisions();
    }

    /// <summary>
    /// Demaps, decodes, deshapes and descrambles. True if nothing is left to gain from another attempt.
    /// </summary>
    public bool DecodeAndCheck() => mpdus.Add(codec.Decode(Header, equaliser.Points, meter.Snr), Header.Aggregate);

    /// <summary>Turns the last decisions back into points.</summary>
    public void Remodulate() => codec.Remodulate(decidedPoints.Take(equaliser.Points.Length));

    public void MeasureNoiseByDecisions() => meter.MeasureToDecided(equaliser, Decided, certain: false);

    /// <summary>Past the channel's capacity no estimate can help, so no time is spent on one.</summary>
    public bool IsWithinCapacity()
    {
        double bitsPerSymbol = 0;
        foreach (float gain in equaliser.Gains)
        {
            bitsPerSymbol += MathF.Log2(1 + gain / meter.TrainingNoise);
        }

        return bitsPerSymbol * Header.Symbols > 8.0 * Header.Length;
    }

    /// <summary>Counts the frame, or each part of its A-MPDU, and delivers it with its measurements.</summary>
    public void Report(bool decoded, bool includeBadFcs, bool measureDetail, Action<ReceivedFrame> deliver)
    {
        bool adaptive = Header.Mode.Spec.Load is not null;
        if (decoded && (adaptive || !meter.IsUnbiased))
        {
            Remodulate();

            // Feedback should tell what a retry would reach, without the first estimate's errors.
            if (adaptive)
            {
                equaliser.FitGains(Decided);
            }

            meter.MeasureToDecided(equaliser, Decided, certain: true);
        }

        job.Maps?.Close(decoded ? mpdus.Parts[0].Mode.Spec.Load?.Announced : null);
        var report = new FrameReport(job, equaliser, meter, level, measureDetail)
        {
            Quality = adaptive ? MeasureQuality(decoded) : null,
            RawChannel = RawChannel,
        };
        for (int i = 0; i < mpdus.Parts.Count; i++)
        {
            Mpdu part = mpdus.Parts[i];
            counters.CountFrame(part.FcsOk);
            if (part.FcsOk || includeBadFcs)
            {
                deliver(report.For(part));
            }
        }
    }

    private ToneQuality MeasureQuality(bool decoded) =>
        decoded
            ? ToneQuality.FromData(meter, job.Sync.DataGain)
            : ToneQuality.FromTraining(equaliser, meter, job.Sync.DataGain);

    // The mean sample power. NaN and other wild samples are blanked first, so that they cost only their own symbols.
    private static float MeasureLevel(FrameJob job)
    {
        Span<Iq> samples = job.Samples;
        Iq dc = job.Sync.Dc;
        float energy = IqKernels.Best.Energy(samples, dc);
        float wildest = WildestPower * job.Sync.TrainingPower;
        if (energy < wildest)
        {
            return energy / samples.Length;
        }

        foreach (ref Iq sample in samples)
        {
            sample = (sample - dc).Power < wildest ? sample : dc;
        }

        return IqKernels.Best.Energy(samples, dc) / samples.Length;
    }
}
