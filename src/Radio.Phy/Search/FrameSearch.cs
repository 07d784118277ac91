using Radio.Phy.Formats;
using Radio.Phy.Search;

namespace Radio.Phy;

/// <summary>
/// The streaming half of the receiver: cancels steady tones, and runs <see cref="ReceiveChain.Search"/> on each channel.
/// It hands each frame to <c>found</c>, which must dispose it, as soon as its last sample arrives.
/// </summary>
internal sealed class FrameSearch
{
    // At the end of a stream a frame may lack this much, in samples of its channel, and still be tried.
    private const int FlushPadding = 96;

    private static readonly Comparison<FrameJob> ByLastSample = (a, b) =>
        (a.End / a.ChannelRate, a.Offset).CompareTo((b.End / b.ChannelRate, b.Offset));

    private readonly ReceiverCounters counters;
    private readonly Action<FrameJob> found;
    private readonly MapMemory maps;
    private readonly InputStream input;
    private readonly List<ChannelSearch> channels = [];
    private readonly List<FrameJob> complete = [];
    private readonly Iq[] padding;
    private long streamStart;
    private long position;

    public FrameSearch(ReceiverOptions options, ReceiverCounters counters, Action<FrameJob> found)
    {
        (this.counters, this.found) = (counters, found);
        maps = options.Maps ?? new();
        PlannedChannel[] plan = ChannelPlan.Of(options);
        double oversampling = options.SampleRate / plan[^1].Band.Width;
        input = new InputStream(oversampling, offCentre: plan.Any(channel => channel.Band.Offset != 0));
        padding = new Iq[Math.Min((int)(FlushPadding * oversampling), InputStream.LargestBlock)];
        foreach (IGrouping<double, PlannedChannel> ofWidth in plan.GroupBy(channel => channel.Band.Width))
        {
            Resampler? resampler = options.NeedsResampling(ofWidth.Key) ? new(options.SampleRate / ofWidth.Key) : null;
            foreach ((Band band, bool onCall) in ofWidth)
            {
                var tuner = new Tuner(input, band.Offset / options.SampleRate, resampler);
                Claims[] around =
                [
                    .. channels.Where(other => other.Band.Contains(band)).Select(other => other.Claims!),
                ];
                bool hasRivals = ofWidth.Any(other => other.Band.IsRivalOf(band));
                channels.Add(new(band, tuner, new(around, onCall), counters) { HasRivals = hasRivals });
            }
        }
    }

    public void Push(ReadOnlySpan<Iq> samples)
    {
        counters.CountSamples(samples.Length);
        position += samples.Length;
        while (!samples.IsEmpty)
        {
            samples = samples[input.Append(samples)..];
            SearchChannels();
            if (input.ReviseTones() is long changedFrom)
            {
                foreach (ChannelSearch channel in channels)
                {
                    channel.Rewind(changedFrom);
                }

                SearchChannels();
            }
        }
    }

    /// <summary>Marks a gap. Frames that it cuts are counted as truncated.</summary>
    public void Skip(long lostSamples)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(lostSamples);
        input.AppendSilence(padding);
        SearchChannels();
        streamStart = position += lostSamples;
        input.Restart();
        foreach (ChannelSearch channel in channels)
        {
            channel.Restart();
        }
    }

    public void Flush() => Skip(0);

    private void SearchChannels()
    {
        foreach (ChannelSearch channel in channels)
        {
            int before = complete.Count;
            channel.Claims?.Forget(before: input.Oldest);
            ReceiveChain.Search(channel, complete);
            for (int i = before; i < complete.Count; i++)
            {
                Place(complete[i], channel.Ratio);
            }
        }

        complete.Sort(ByLastSample);
        while (complete.Count > 0)
        {
            FrameJob job = complete[0];
            complete.RemoveAt(0);
            job.Maps = maps.Enter(job.Sync.Field.Mode);
            found(job);
        }
    }

    private void Place(FrameJob job, double inputPerChannelSample)
    {
        job.Sample = streamStart + Math.Max(0, (long)Math.Round(job.Start * inputPerChannelSample));
        job.SampleCount = (int)Math.Round(job.Sync.Geometry.Length * inputPerChannelSample);
    }
}
