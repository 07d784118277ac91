using System.Collections.Concurrent;
using Radio.Channels;
using Radio.Streaming;

namespace Radio.Experiments.Tests;

/// <summary>An outside channel in memory, with a loss and a noise that the experiment is not told. It may drop writes.</summary>
internal sealed class AirLink(double lossDb, double noiseDb) : ISampleSink, ISampleSource
{
    private readonly BlockingCollection<Iq[]> writes = new(boundedCapacity: 16);
    private SeededRandom random = new(1);
    private Memory<Iq> unread;
    private int writeCount;

    /// <summary>Says by its number whether a write is lost without a word.</summary>
    public Func<int, bool> Drops { get; init; } = _ => false;

    /// <summary>Says by its number whether a write meets 10 dB more noise.</summary>
    public Func<int, bool> Jams { get; init; } = _ => false;

    /// <summary>What the samples pass first. It fades anew with each write.</summary>
    public BuiltInChannel? Through { get; init; }

    public long Dropped { get; private set; }

    public void Write(ReadOnlySpan<Iq> samples, bool endOfBurst, CancellationToken cancel)
    {
        if (Drops(writeCount++))
        {
            Dropped += samples.Length;
            return;
        }

        float gain = (float)Decibels.ToAmplitude(-lossDb);
        Iq[] received = samples.ToArray();
        Through?.BeginFrame(writeCount);
        Through?.Process(received, received);
        foreach (ref Iq sample in received.AsSpan())
        {
            sample *= gain;
        }

        WhiteNoise.Add(received, Decibels.ToPower(Jams(writeCount) ? noiseDb + 10 : noiseDb), ref random);
        writes.Add(received, cancel);
    }

    public SampleRead Read(Span<Iq> samples, TimeSpan timeout)
    {
        if (unread.IsEmpty && writes.TryTake(out Iq[]? next, timeout))
        {
            unread = next;
        }

        int count = Math.Min(samples.Length, unread.Length);
        unread.Span[..count].CopyTo(samples);
        unread = unread[count..];
        return new(count);
    }

    public void Flush(CancellationToken cancel) { }

    public void Dispose() => writes.Dispose();
}
