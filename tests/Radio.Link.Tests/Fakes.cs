using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;
using Radio.Phy;
using Radio.Streaming;

namespace Radio.Link.Tests;

/// <summary>Frames with known bytes at known places in a stream.</summary>
internal sealed class TestStream
{
    public const int Gap = 400;

    public TestStream(int frames, params (string Mode, int Length)[] kinds)
    {
        var random = new SeededRandom(1);
        var transmitter = new Transmitter();
        var samples = new List<Iq>(new Iq[Gap]);
        for (int i = 0; i < frames; i++)
        {
            byte[] payload = new byte[kinds[i % kinds.Length].Length];
            random.Fill(payload);
            Iq[] frame = transmitter.Transmit(Mode.Parse(kinds[i % kinds.Length].Mode), Fcs.Append(payload));
            Frames.Add((samples.Count, samples.Count + frame.Length, Convert.ToHexString(Fcs.Append(payload))));
            samples.AddRange(frame);
            samples.AddRange(new Iq[Gap]);
        }

        Samples = [.. samples];
        random.AddGaussian(Iq.AsFloats(Samples.AsSpan()), 0.01f);
    }

    public Iq[] Samples { get; }

    public List<(int Start, int End, string Psdu)> Frames { get; } = [];

    public void AssertIsFrame(int index, ReceivedFrame frame)
    {
        Assert.Equal(Frames[index].Psdu, Convert.ToHexString(frame.Psdu.Span));
        Assert.InRange(frame.Sample, Frames[index].Start - 2, Frames[index].Start + 2);
    }
}

/// <summary>Plays samples in reads of one size. <see cref="BeforeRead"/> may wait, throw, or return a number of samples to lose.</summary>
internal sealed class ArraySource(Iq[] stream, int readLength = 4000) : ISampleSource
{
    private int position;

    public Func<int, int> BeforeRead { get; init; } = _ => 0;

    public int Position => Volatile.Read(ref position);

    public SampleRead Read(Span<Iq> samples, TimeSpan timeout)
    {
        int lost = BeforeRead(position);
        int count = Math.Min(Math.Min(readLength, samples.Length), stream.Length - position - lost);
        stream.AsSpan(position + lost, count).CopyTo(samples);
        Volatile.Write(ref position, position + lost + count);
        return new(count, lost, lost > 0, position == stream.Length);
    }

    public void Dispose() { }
}

internal sealed class BurstList : ISampleSink
{
    public ConcurrentQueue<Iq[]> Bursts { get; } = [];

    public int Ends { get; private set; }

    public void Write(ReadOnlySpan<Iq> samples, bool endOfBurst, CancellationToken cancel)
    {
        Ends += endOfBurst ? 1 : 0;
        if (!samples.IsEmpty)
        {
            Bursts.Enqueue(samples.ToArray());
        }
    }

    public void Flush(CancellationToken cancel) { }

    public void Dispose() { }
}

internal sealed class PacketList(params IEnumerable<Packet> waiting) : IPacketSource, IPacketSink
{
    public static WarningLog NoLog { get; } = new(NullLogger.Instance, "test");

    public ConcurrentQueue<Packet> Packets { get; } = new(waiting);

    public int Capacity { get; init; } = int.MaxValue;

    public long Rejected => 0;

    public Packet? Read(TimeSpan timeout)
    {
        Thread.Sleep(Packets.IsEmpty ? 1 : 0);
        return Packets.TryDequeue(out Packet? packet) ? packet : null;
    }

    public bool TryWrite(Packet packet)
    {
        if (Packets.Count >= Capacity)
        {
            return false;
        }

        Packets.Enqueue(packet);
        return true;
    }

    public void Dispose() { }
}
