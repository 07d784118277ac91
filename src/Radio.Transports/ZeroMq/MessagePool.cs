using System.Buffers;
using System.Runtime.CompilerServices;
using NetMQ;

namespace Radio.Transports.ZeroMq;

/// <summary>
/// Pools NetMQ's message buffers, which would otherwise fill the large-object heap. A buffer comes back when NetMQ has
/// written it out, so the pool is also the one place that can tell whether a socket still has messages queued.
/// </summary>
internal sealed class MessagePool : IBufferPool
{
    private const int LargestKept = 1 << 20;

    // The shared pool keeps too few arrays of one size for a full queue, and the rest would become garbage.
    private readonly ArrayPool<byte> arrays = ArrayPool<byte>.Create(LargestKept, maxArraysPerBucket: 256);
    private readonly Dictionary<byte[], StrongBox<int>> watched = [];

    private MessagePool() => BufferPool.SetCustomBufferPool(this);

    /// <summary>NetMQ has one pool for the process; first use installs this one.</summary>
    public static MessagePool Shared { get; } = new();

    public byte[] Take(int size) => PoolFor(size).Rent(Math.Max(size, 1));

    public void Return(byte[] buffer)
    {
        lock (watched)
        {
            if (watched.Remove(buffer, out StrongBox<int>? queued))
            {
                queued.Value--;
            }
        }

        PoolFor(buffer.Length).Return(buffer);
    }

    /// <summary>Counts the buffer in <paramref name="queued"/> until it is returned.</summary>
    public void Watch(byte[] buffer, StrongBox<int> queued)
    {
        lock (watched)
        {
            watched.Add(buffer, queued);
            queued.Value++;
        }
    }

    /// <summary>Stops counting: a broken connection never returns the buffer it was writing.</summary>
    public void Forget(StrongBox<int> queued)
    {
        lock (watched)
        {
            foreach (
                byte[] buffer in watched.Where(entry => entry.Value == queued).Select(entry => entry.Key).ToArray()
            )
            {
                watched.Remove(buffer);
            }

            queued.Value = 0;
        }
    }

    public void Dispose() { }

    private ArrayPool<byte> PoolFor(int size) => size <= LargestKept ? arrays : ArrayPool<byte>.Shared;
}
