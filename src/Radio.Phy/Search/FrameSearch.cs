using Radio.Phy.Formats;
using Radio.Phy.Search;

namespace Radio.Phy;

/// <summary>
/// The streaming half of the receiver: runs <see cref="ReceiveChain.Search"/> on each channel width. It hands each
/// frame to <c>found</c>, which must dispose it, as soon as its last sample arrives.
/// </summary>
internal sealed class FrameSearch
{
    // At the end of a stream a frame may lack this much, in samples of its channel, and still be tried.
    private const int FlushPadding = 96;

    private static readonly Comparison<FrameJob> ByLastSample = (a, b) =>
        (a.End / a.ChannelRate).CompareTo(b.End / b.ChannelRate);

    private readonly ReceiverCounters counters;
    private readonly Action<FrameJob> found;
    private readonly MapMemory maps;
    private readonly Downconverter? downconverter;
    private readonly ChannelSearch[] channels;
    private readonly List<FrameJob> complete = [];
    private readonly Iq[] padding;
    private long streamStart;
    private long position;

    public FrameSearch(ReceiverOptions options, ReceiverCounters counters, Action<FrameJob> found)
    {
        (this.counters, this.found) = (counters, found);
        maps = options.Maps ?? new();
        double[] bandwidths = options.Bandwidths();
        downconverter =
            options.Offset == 0 ? null : new(options.Offset / options.SampleRate, ChannelSearch.LargestBlock);
        channels = [.. bandwidths.Select(bandwidth => new ChannelSearch(options, bandwidth, counters))];
        padding = new Iq[(int)(FlushPadding * options.SampleRate / bandwidths.Min())];
    }

    public void Push(ReadOnlySpan<Iq> samples)
    {
        counters.CountSamples(samples.Length);
        position += samples.Length;
        Search(samples);
    }

    /// <summary>Marks a gap. Frames that it cuts are counted as truncated.</summary>
    public void Skip(long lostSamples)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(lostSamples);
        Search(padding);
        streamStart = position += lostSamples;
        foreach (ChannelSearch channel in channels)
        {
            channel.Restart();
        }
    }

    public void Flush() => Skip(0);

    private void Search(ReadOnlySpan<Iq> samples)
    {
        while (!samples.IsEmpty)
        {
            ReadOnlySpan<Iq> block = samples[..Math.Min(samples.Length, ChannelSearch.LargestBlock)];
            samples = samples[block.Length..];
            block = downconverter is null ? block : downconverter.Process(block);
            foreach (ChannelSearch channel in channels)
            {
                int before = complete.Count;
                ReceiveChain.Search(channel, block, complete);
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
    }

    private void Place(FrameJob job, double inputPerChannelSample)
    {
        job.Sample = streamStart + Math.Max(0, (long)Math.Round(job.Start * inputPerChannelSample));
        job.SampleCount = (int)Math.Round(job.Sync.Geometry.Length * inputPerChannelSample);
    }
}
