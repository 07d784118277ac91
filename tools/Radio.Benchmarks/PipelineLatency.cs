using System.Diagnostics;
using Radio.Host.Speed;
using Radio.Link;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Benchmarks;

/// <summary>
/// The daemon's receive pipeline at half load, fed from memory on the sample clock, so that no socket is in the figure.
/// </summary>
internal static class PipelineLatency
{
    private const int Seconds = 10;

    public static void Print(string modeText)
    {
        Mode mode = Mode.Parse(modeText);
        var options = new ReceiverOptions { SampleRate = mode.Bandwidth, Bandwidth = mode.Bandwidth };
        var stream = new FrameStream(mode, gap: Transmitter.SampleCount(mode, FrameStream.DefaultPsduLength));
        ReceiverWarmUp.Run(options, [mode]);

        var delaysMs = new List<double>(capacity: 1 << 18);
        using var source = new PacedSource(stream.Samples, mode.Bandwidth);
        using var pipeline = new ReceivePipeline(
            source,
            options,
            frame => delaysMs.Add(1e3 * source.SecondsSince(frame.Sample + frame.SampleCount)),
            new() { DropWhenFull = true }
        );
        pipeline.Completion.Wait();

        delaysMs.Sort();
        Console.WriteLine(
            $"{mode}: {delaysMs.Count} frames, {pipeline.DroppedSamples} samples dropped; "
                + $"median {delaysMs[delaysMs.Count / 2]:0.00} ms, "
                + $"99 % within {delaysMs[delaysMs.Count * 99 / 100]:0.00} ms, longest {delaysMs[^1]:0.00} ms"
        );
    }

    // Like a radio's driver: it sleeps a millisecond, and then has the samples of that time. The delay is counted from
    // when a sample could first be read, so a late reader counts and the driver's own buffering does not.
    private sealed class PacedSource(Iq[] samples, double rate) : ISampleSource
    {
        private readonly Stopwatch clock = new();
        private readonly long[] availableTo = new long[2000 * Seconds];
        private readonly double[] availableAt = new double[2000 * Seconds];
        private volatile int wakes = 1;
        private long position;

        public double SecondsSince(long sample)
        {
            int found = Array.BinarySearch(availableTo, 0, wakes, sample);
            return clock.Elapsed.TotalSeconds - availableAt[Math.Min(found < 0 ? ~found : found, wakes - 1)];
        }

        public SampleRead Read(Span<Iq> block, TimeSpan timeout)
        {
            clock.Start();
            if (position == availableTo[wakes - 1])
            {
                Thread.Sleep(1);
                availableAt[wakes] = clock.Elapsed.TotalSeconds;
                availableTo[wakes] = (long)(availableAt[wakes] * rate);
                wakes++;
            }

            int first = (int)(position % samples.Length);
            int count = (int)
                Math.Min(Math.Min(block.Length, samples.Length - first), availableTo[wakes - 1] - position);
            samples.AsSpan(first, count).CopyTo(block);
            position += count;
            return new SampleRead(count, EndOfStream: position >= Seconds * rate);
        }

        public void Dispose() { }
    }
}
