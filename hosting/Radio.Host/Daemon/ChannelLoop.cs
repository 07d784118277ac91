using System.Buffers;
using System.Collections.Concurrent;
using System.Diagnostics;
using Radio.Channels;
using Radio.Phy.Waveform;
using Radio.Streaming;

namespace Radio.Host.Daemon;

/// <summary>
/// Stands in for a radio: each frame written comes back through the built-in channel. Samples come only while there are
/// frames, but fading with Doppler moves by the wall clock.
/// </summary>
internal sealed class ChannelLoop : ISampleSink, ISampleSource
{
    // Noise before and after each burst, which also holds the channel's delay.
    private const int Margin = 256;

    // Without Doppler the fading holds still for this many frames, so that a person can see the channel response.
    private const int FramesPerDraw = 250;

    private readonly BuiltInChannel channel;
    private readonly BlockingCollection<ArraySegment<Iq>> bursts = new(boundedCapacity: 8);
    private readonly Iq[] silence = new Iq[Margin];
    private readonly Stopwatch? moving;
    private ArraySegment<Iq> unread = [];
    private long frame;

    public ChannelLoop(ChannelSettings settings, Sampling sampling, double signalDb, double snrDb)
    {
        settings.Fading?.RequireWidth(sampling.Width);
        moving = settings.DopplerHz > 0 ? Stopwatch.StartNew() : null;
        channel = new(settings, sampling.SampleRate, seed: 1)
        {
            SignalPower = Decibels.ToPower(signalDb),
            NoisePower = Decibels.ToPower(signalDb - snrDb) * sampling.Ratio,
        };
    }

    public void Write(ReadOnlySpan<Iq> samples, bool endOfBurst, CancellationToken cancel)
    {
        if (samples.IsEmpty)
        {
            return;
        }

        Iq[] output = ArrayPool<Iq>.Shared.Rent(BuiltInChannel.MaxOutputLength(samples.Length + 3 * Margin));
        channel.BeginFrame(frame, moving is null ? frame / FramesPerDraw : 0, moving?.Elapsed.TotalSeconds ?? 0);
        frame++;
        int count = channel.Process(silence, output);
        count += channel.Process(samples, output.AsSpan(count));
        count += channel.Process(silence, output.AsSpan(count));
        bursts.Add(new(output, 0, count), cancel);
    }

    public SampleRead Read(Span<Iq> samples, TimeSpan timeout)
    {
        if (unread.Count == 0 && !bursts.TryTake(out unread, timeout))
        {
            return default;
        }

        int count = Math.Min(unread.Count, samples.Length);
        unread.AsSpan(0, count).CopyTo(samples);
        unread = unread[count..];
        if (unread.Count == 0)
        {
            ArrayPool<Iq>.Shared.Return(unread.Array!);
        }

        return new(count);
    }

    public void Flush(CancellationToken cancel) { }

    // Each end is disposed while the other may still be in use, and there is only memory to free.
    public void Dispose() { }
}
