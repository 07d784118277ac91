using Radio.Phy.Decoding;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy;

/// <summary>
/// The second half of the receiver: from a frame's samples to its bytes and measurements. When the FCS fails, the decoder's
/// decisions are still mostly right, so they serve as training for further attempts. One instance a thread.
/// </summary>
internal sealed class FrameDecoder(ReceiverCounters counters)
{
    private const int MostRefinements = 2;

    // A data field this much noisier than its preamble, and this long, may have met a changing channel.
    private const float DriftNoiseRatio = 1.4f;
    private const int FewestDriftSymbols = 8;

    // Samples 80 dB above the preamble are damage, not signal.
    private const float WildestPower = 1e8f;

    private readonly DataFieldCodec codec = new();
    private readonly PerMap<FieldEqualiser> equalisers = new(map => new FieldEqualiser(map));
    private readonly PerMap<NoiseMeter> meters = new(map => new NoiseMeter(map));
    private readonly Harvest harvest = new();
    private readonly Scratch<Iq> decisions = new();

    public void Decode(FrameJob job, bool includeBadFcs, bool measureDetail, Action<ReceivedFrame> deliver)
    {
        FrameSync sync = job.Sync;
        FieldEqualiser field = equalisers[sync.Geometry.Map];
        NoiseMeter meter = meters[sync.Geometry.Map];
        float level = MeasureLevel(job);

        PointGrid grid = GridOf(sync.Field);
        meter.Start(sync);
        field.Demodulate(job.Samples, sync, grid, meter.Noise);
        meter.MeasureToNearest(field, grid);
        harvest.Clear();
        bool decoded =
            Attempt(sync.Field, field, meter)
            || (CouldCarry(sync.Field, field, meter) && Retry(sync.Field, field, meter));
        if (decoded && !meter.IsUnbiased)
        {
            meter.MeasureToDecided(field, Remodulate(field), certain: true);
        }

        var report = new FrameReport(job, field, meter, level, measureDetail);
        for (int i = 0; i < harvest.Parts.Count; i++)
        {
            Mpdu part = harvest.Parts[i];
            counters.CountFrame(part.FcsOk);
            if (part.FcsOk || includeBadFcs)
            {
                deliver(report.For(part));
            }
        }
    }

    // The mean sample power. NaN and other wild samples are blanked first, so that they cost only their own symbols.
    private static float MeasureLevel(FrameJob job)
    {
        Span<Iq> samples = job.Samples;
        Iq dc = job.Sync.Dc;
        float energy = IqKernels.Best.Energy(samples, dc),
            wildest = WildestPower * job.Sync.TrainingPower;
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

    // Past the channel's capacity no estimate can help, so no time is spent on one.
    private static bool CouldCarry(in FieldHeader header, FieldEqualiser field, NoiseMeter meter)
    {
        double bitsPerSymbol = 0;
        foreach (float gain in field.Gains)
        {
            bitsPerSymbol += MathF.Log2(1 + gain / meter.TrainingNoise);
        }

        return bitsPerSymbol * header.Symbols > 8.0 * header.Length;
    }

    private PointGrid GridOf(in FieldHeader header) => PointGrid.Of(header.Mode, codec.PointScale(header));

    private bool Attempt(in FieldHeader header, FieldEqualiser field, NoiseMeter meter) =>
        harvest.Add(codec.Decode(header, field.Points, meter.Snr), header.Aggregate);

    private bool Retry(in FieldHeader header, FieldEqualiser field, NoiseMeter meter)
    {
        PointGrid grid = GridOf(header);
        ReadOnlySpan<Iq> decided = Remodulate(field);
        meter.MeasureToDecided(field, decided, certain: false);
        if (header.Symbols >= FewestDriftSymbols && meter.Noise > DriftNoiseRatio * meter.TrainingNoise)
        {
            field.FollowChannel(grid, meter.TrainingNoise);
            meter.MeasureToNearest(field, grid);
            if (Attempt(header, field, meter))
            {
                return true;
            }
        }

        for (int round = 1; ; round++)
        {
            field.Refine(decided, meter.Noise);
            meter.MeasureToDecided(field, decided, certain: false);
            if (Attempt(header, field, meter))
            {
                return true;
            }

            if (round == MostRefinements)
            {
                return false;
            }

            decided = Remodulate(field);
        }
    }

    private Span<Iq> Remodulate(FieldEqualiser field)
    {
        Span<Iq> decided = decisions.Take(field.Points.Length);
        codec.Remodulate(decided);
        return decided;
    }
}
