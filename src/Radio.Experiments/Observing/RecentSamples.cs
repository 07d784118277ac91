namespace Radio.Experiments;

/// <summary>The latest samples of a stream, by their numbers in it. One thread adds while another reads.</summary>
internal sealed class RecentSamples(int capacity)
{
    private readonly Lock gate = new();
    private readonly Iq[] ring = new Iq[capacity];
    private long unbrokenFrom;
    private long end;

    /// <summary><paramref name="lostBefore"/> is null if the samples follow on from the last.</summary>
    public void Add(ReadOnlySpan<Iq> samples, long? lostBefore)
    {
        lock (gate)
        {
            if (lostBefore is long lost)
            {
                unbrokenFrom = end += lost;
            }

            while (!samples.IsEmpty)
            {
                int at = (int)(end % capacity);
                int count = Math.Min(samples.Length, capacity - at);
                samples[..count].CopyTo(ring.AsSpan(at));
                samples = samples[count..];
                end += count;
            }
        }
    }

    /// <summary>Null if any of them was lost, has not come, or is no longer held.</summary>
    public Iq[]? Copy(long first, int count)
    {
        lock (gate)
        {
            if (first < Math.Max(unbrokenFrom, end - capacity) || first + count > end)
            {
                return null;
            }

            int at = (int)(first % capacity);
            int beforeWrap = Math.Min(count, capacity - at);
            return [.. ring.AsSpan(at, beforeWrap), .. ring.AsSpan(0, count - beforeWrap)];
        }
    }
}
