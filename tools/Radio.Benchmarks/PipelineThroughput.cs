using System.Diagnostics;
using Radio.Host.Speed;
using Radio.Link;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Benchmarks;

/// <summary>The daemon's receive pipeline on a busy channel, fed from memory as fast as it takes the samples.</summary>
internal static class PipelineThroughput
{
    private const long Samples = 300_000_000;

    public static void Print(string modeText)
    {
        Mode mode = Mode.Parse(modeText);
        var options = new ReceiverOptions { SampleRate = mode.Bandwidth, Bandwidth = mode.Bandwidth };
        var stream = new FrameStream(mode);
        long rounds = Samples / stream.Samples.Length;
        ReceiverWarmUp.Run(options, [mode]);

        TimeSpan cpuBefore = Environment.CpuUsage.TotalTime;
        var clock = Stopwatch.StartNew();
        using var source = new RepeatingSource(stream.Samples, rounds);
        using var pipeline = new ReceivePipeline(source, options, _ => { }, new() { DropWhenFull = false });
        pipeline.Completion.Wait();

        double millions = pipeline.Counters.Samples / 1e6;
        double cpuSeconds = (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds;
        Console.WriteLine(Machine.Current);
        Console.WriteLine(
            $"{mode}: {pipeline.Counters.Frames} of {rounds * stream.Frames} frames; "
                + $"{millions / clock.Elapsed.TotalSeconds:0} MS a second on {Environment.ProcessorCount} cores, "
                + $"{millions / cpuSeconds:0} MS a CPU-second"
        );
    }

    private sealed class RepeatingSource(Iq[] samples, long rounds) : ISampleSource
    {
        private long position;

        public SampleRead Read(Span<Iq> block, TimeSpan timeout)
        {
            int first = (int)(position % samples.Length);
            int count = Math.Min(block.Length, samples.Length - first);
            samples.AsSpan(first, count).CopyTo(block);
            position += count;
            return new SampleRead(count, EndOfStream: position >= rounds * samples.Length);
        }

        public void Dispose() { }
    }
}
