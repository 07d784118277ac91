namespace Radio.Link;

/// <summary>A count that any thread may raise or read.</summary>
internal sealed class Tally
{
    private long count;

    public long Value => Volatile.Read(ref count);

    public void Add(long amount = 1) => Interlocked.Add(ref count, amount);
}
