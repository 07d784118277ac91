using System.Diagnostics.CodeAnalysis;
using Radio.Streaming;

namespace Radio.Transports.ZeroMq.Wire;

/// <summary>A bounded queue between threads. The framework's spin before they sleep, which takes cores from decoding.</summary>
internal sealed class MessageQueue<T>(int capacity)
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);
    private readonly Queue<T> items = new();
    private volatile bool closed;

    public bool IsClosed => closed;

    public bool TryAdd(T item, TimeSpan timeout)
    {
        var deadline = new Deadline(timeout);
        lock (items)
        {
            while (items.Count >= capacity && !closed && !deadline.HasPassed)
            {
                Monitor.Wait(items, deadline.NextWait(LongestWait));
            }

            if (items.Count >= capacity || closed)
            {
                return false;
            }

            items.Enqueue(item);
            Monitor.PulseAll(items);
            return true;
        }
    }

    public bool TryTake([MaybeNullWhen(false)] out T item, TimeSpan timeout)
    {
        var deadline = new Deadline(timeout);
        lock (items)
        {
            while (items.Count == 0 && !closed && !deadline.HasPassed)
            {
                Monitor.Wait(items, deadline.NextWait(LongestWait));
            }

            Monitor.PulseAll(items);
            return items.TryDequeue(out item);
        }
    }

    /// <summary>Drops what is queued and ends every wait.</summary>
    public void Close()
    {
        lock (items)
        {
            closed = true;
            items.Clear();
            Monitor.PulseAll(items);
        }
    }
}
