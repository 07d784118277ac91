using Radio.Phy.Formats;
using Radio.Phy.Kernels;
using Radio.Phy.Ofdm;
using Radio.Phy.Search;

namespace Radio.Phy.Measuring;

/// <summary>
/// Measures the quality of the frames in a stream, mode by mode. The receiver only tells it where each frame lies and
/// what was sent; the figures come from the samples as they were pushed. For one thread, in bounded memory.
/// </summary>
internal sealed class TransmitterMeter
{
    /// <summary>A channel fitted to fewer data symbols would take up most of their errors.</summary>
    public const int FewestSymbols = 4;

    public const int MostModes = 32;

    // Failed frames of a mode that never decoded count from this many, since a false header can name any mode once.
    private const int FewestUndecoded = 3;

    private const int LongestFrame = Timing.LegacyPreamble + Timing.MaxSymbolsAfterLegacySignal * Timing.Symbol;

    private readonly ReceiverOptions options;
    private readonly EvmRule rule;
    private readonly FrameSearch search;
    private readonly FrameDecoder decoder;
    private readonly SampleHistory history;
    private readonly Scratch<Iq> frameSamples = new();
    private readonly Dictionary<(ToneMap Map, int Guard, double Width), FrameReading> readings = [];
    private readonly OrderedDictionary<(Mode Mode, double Width), ModeMeasurement> good = [];
    private readonly OrderedDictionary<(Mode Mode, double Width), ModeMeasurement> failed = [];

    /// <exception cref="BadInputException">The sample rate and bandwidth do not fit together.</exception>
    public TransmitterMeter(ReceiverOptions options, EvmRule rule = EvmRule.Rate)
    {
        (this.options, this.rule) = (options, rule);
        double clock = Math.Min(options.Bandwidths()[0], Timing.SampleRate);
        int kept = (int)(1.01 * LongestFrame * options.SampleRate / clock) + 2 * ChannelSearch.LargestBlock;
        history = new SampleHistory(kept, kept / 4);
        decoder = new FrameDecoder(Counters);
        search = new FrameSearch(options, Counters, Decode);
    }

    public ReceiverCounters Counters { get; } = new();

    /// <summary>The frames measured so far, decoded or not.</summary>
    public long Frames { get; private set; }

    /// <summary>Good frames that were too short, duplicated across bands, loaded, damaged, or of one mode too many.</summary>
    public long LeftOut { get; private set; }

    /// <summary>No more frames than this are measured.</summary>
    public long MostFrames { get; init; } = long.MaxValue;

    public void Push(ReadOnlySpan<Iq> samples)
    {
        while (!samples.IsEmpty)
        {
            ReadOnlySpan<Iq> block = samples[..Math.Min(samples.Length, ChannelSearch.LargestBlock)];
            samples = samples[block.Length..];
            history.Append(block);
            search.Push(block);
        }
    }

    /// <summary>Marks a gap, or the end of the stream.</summary>
    public void Skip() => search.Flush();

    /// <summary>One for each mode, in the order first heard.</summary>
    public IReadOnlyList<ModeQuality> Results() => [.. Details().Select(mode => mode.Quality)];

    /// <summary>The results with the sums behind them, for plots.</summary>
    public IEnumerable<(ModeQuality Quality, ModeMeasurement Sums)> Details()
    {
        foreach (var (key, sums) in good)
        {
            yield return (sums.Summarise(rule, failed.GetValueOrDefault(key)?.Frames ?? 0, noneDecoded: false), sums);
        }

        foreach (var (key, sums) in failed)
        {
            if (!good.ContainsKey(key) && sums.Frames >= FewestUndecoded)
            {
                yield return (sums.Summarise(rule, sums.Frames, noneDecoded: true), sums);
            }
        }
    }

    private void Decode(FrameJob job)
    {
        using (job)
        {
            // A frame in a part of the channel lies elsewhere in the spectrum than the masks.
            if (Frames >= MostFrames || job.Offset != options.Offset)
            {
                return;
            }

            var parts = new List<ReceivedFrame>();
            ReceiveChain.Decode(decoder, job, includeBadFcs: true, measureDetail: false, parts.Add);
            if (parts.Count > 0)
            {
                bool decoded = parts.TrueForAll(part => part.FcsOk);
                bool measured = TryMeasure(job, parts[0], decoded ? good : failed);
                Frames += measured ? 1 : 0;
                LeftOut += decoded && !measured ? 1 : 0;
            }
        }
    }

    private bool TryMeasure(FrameJob job, ReceivedFrame frame, OrderedDictionary<(Mode, double), ModeMeasurement> modes)
    {
        FrameGeometry geometry = job.Sync.Geometry;
        (Mode, double) key = (frame.Mode, job.ChannelRate);
        bool hasRoom = modes.Count < MostModes || modes.ContainsKey(key);
        if (
            geometry.Symbols < FewestSymbols
            || geometry.Map != frame.Mode.Layout.Tones
            || !hasRoom
            || frame.Mode.Spec.Load?.Ladder is not null
        )
        {
            return false;
        }

        bool oversampled = options.NeedsResampling(job.ChannelRate);
        Span<Iq> samples = CopySamples(job, oversampled ? job.SampleCount : job.Samples.Length);
        if (!float.IsNormal(IqKernels.Best.Energy(samples, default)))
        {
            return false;
        }

        // An oversampled symbol has windowed edges, from which the middle of the guard is farthest.
        var timing = new FrameTiming(
            geometry,
            Advance: oversampled ? geometry.Guard / 2 : job.Sync.DataWindowAdvance,
            Frequency: Math.Tau * (frame.CfoHz + options.Offset) / options.SampleRate,
            SamplingOffset: frame.SamplingOffsetPpm * 1e-6
        );
        FrameReading reading = ReadingFor(geometry, job.ChannelRate);
        decoder.Remodulate();
        reading.Read(samples, timing, decoder.Decided, centred: options.Offset == 0);
        if (!IsUsable(reading.Symbols.Channel[..geometry.Map.Tones]))
        {
            return false;
        }

        if (!modes.TryGetValue(key, out ModeMeasurement? sums))
        {
            modes[key] = sums = new(frame.Mode, job.ChannelRate, options);
        }

        sums.Add(samples, reading, frame.CfoHz);
        return true;
    }

    private static bool IsUsable(ReadOnlySpan<Iq> channel)
    {
        foreach (Iq gain in channel)
        {
            if (!float.IsNormal(gain.Power))
            {
                return false;
            }
        }

        return true;
    }

    // The last few samples may be missing at the end of a stream.
    private Span<Iq> CopySamples(FrameJob job, int count)
    {
        Span<Iq> samples = frameSamples.Take(count);
        ReadOnlySpan<Iq> arrived = history.From(job.Sample);
        samples.Clear();
        arrived[..Math.Min(count, arrived.Length)].CopyTo(samples);
        return samples;
    }

    private FrameReading ReadingFor(in FrameGeometry geometry, double width)
    {
        (ToneMap, int, double) key = (geometry.Map, geometry.Guard, width);
        if (!readings.TryGetValue(key, out FrameReading? reading))
        {
            double ratio = options.NeedsResampling(width) ? options.SampleRate / width : 1;
            readings[key] = reading = new(geometry.Map, geometry.Guard, ratio);
        }

        return reading;
    }
}
